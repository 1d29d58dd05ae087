"""Makes Sierra's interpreter look for patch files in the game's own folder."""

import re

_PATCH_FOLDERS = re.compile(rb"^([ \t]*patchDir[ \t]*=[ \t]*)([^\r\n\x1a]*)", re.MULTILINE | re.IGNORECASE)


def with_own_folder(settings: bytes, *, sci32: bool) -> bytes:
    """Without a `patchDir`, SCI1.1 looks there unasked, and SCI2 looks nowhere."""
    found = _PATCH_FOLDERS.search(settings)
    if not found:
        return b"patchDir=.\r\n" + settings if sci32 else settings
    folders = [folder.strip().rstrip(b"\\") for folder in found[2].split(b";")]
    if b"." in folders:
        return settings
    return settings[: found.start(2)] + (b".;" if found[2].strip() else b".") + settings[found.start(2) :]
