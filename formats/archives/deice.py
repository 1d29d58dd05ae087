"""DEICE, which only joins files: NAME.1, NAME.2 and so on are one self-extractor, and NAME.DAT states its size."""

import re

from formats.archives.members import Files

NAME = "deice"
NOTE_EXTENSION, LONGEST_NOTE = "DAT", 4096
_SIZE = re.compile(rb"^SIZE=(\d{1,12})\s*$", re.MULTILINE | re.IGNORECASE)


def stated_size(note: bytes) -> int | None:
    """None unless this is DEICE's note."""
    found = _SIZE.search(note.rstrip(b"\x1a"))
    return int(found[1]) if found and b"PATH=" in note.upper() else None


def write(stem: str, data: bytes, part_size: int) -> Files:
    starts = range(0, len(data), part_size)
    parts = {f"{stem}.{number}": data[start : start + part_size] for number, start in enumerate(starts, 1)}
    return parts | {f"{stem}.{NOTE_EXTENSION}": f"PATH=\\{stem}\r\nSIZE={len(data)}\r\nLINE0={stem}\r\n".encode()}
