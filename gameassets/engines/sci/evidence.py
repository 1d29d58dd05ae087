"""The files that show a folder to hold an SCI game."""

import re

from formats.sci import messages, types
from gameassets.sources import File

_CONTAINER = re.compile(
    r"RESOURCE\.(MAP|MSG|ALT|[0-9P][0-9]{2})|(MESSAGE|ALT)\.MAP|ALTRES\.(MAP|000)|(RESMAP|RESSCI)\.([0-9]{3}|PAT)"
)


def is_container(file: File) -> bool:
    return bool(_CONTAINER.fullmatch(file.base_name.upper()))


def is_of_its_type(file: File) -> bool:
    key = types.key_of_patch(file.base_name)
    return key is not None and file.head[:1] in (bytes([key.type]), bytes([key.type | types.TYPE_FLAG]))


def is_surely_a_patch(file: File) -> bool:
    """SCI2.1 leaves out the flag in the first byte, and a small number alone is no evidence."""
    if not is_of_its_type(file):
        return False
    if file.head[0] & types.TYPE_FLAG or file.extension in ("V56", "P56", "HEP") or b"SOL\0" in file.head[:8]:
        return True
    if file.extension == "FON":
        return file.head[1:4] == bytes(3)
    return file.extension == "MSG" and file.head[1:2] == b"\0" and messages.version_of(file.head[2:]) is not None
