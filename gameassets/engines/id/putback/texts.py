"""Texts and text screens as chunks."""

import re

from formats.id import extras
from gameassets.engines.base import encoded
from gameassets.engines.id import screens
from gameassets.engines.id.cp437 import CHARACTERS
from gameassets.errors import FormatError

LONGEST_HELP = 30_000  # the games give up looking for its end after so many bytes

_END = re.compile(rb"\^E", re.IGNORECASE)


def _require_pages(data: bytes) -> None:
    if data[:2].upper() != b"^P":
        raise FormatError("it must begin with ^P, or the game stops with an error")
    if not _END.search(data, 0, LONGEST_HELP):
        raise FormatError(f"it needs a ^E within its first {LONGEST_HELP:,} bytes, or the game stops with an error")


def _cells(lines: list[str]) -> str:
    return "".join(line.rstrip().ljust(screens.COLUMNS) for line in lines)


def _screen(text: str, old: bytes, codec: str) -> bytes:
    """Each cell keeps its colours, and its code if it reads the same."""
    cells = bytearray(old)
    was, lines = screens.text(old, codec).splitlines(), text.rstrip().split("\n")
    if len(lines) > len(was) or any(len(line.rstrip()) > screens.COLUMNS for line in lines):
        raise FormatError(f"a text screen holds {len(was)} lines of {screens.COLUMNS} characters")
    lines += [""] * (len(was) - len(lines))
    for place, (before, after) in enumerate(zip(_cells(was), _cells(lines), strict=True)):
        if after != before:
            code = CHARACTERS.find(after, 1)
            cells[2 * place] = code if 0 < code < 128 else encoded(after, codec)[0]
    return bytes(cells)


def stored(text: str, old: bytes, codec: str) -> bytes:
    """The chunk `old` with this text in it."""
    if screen := extras.read_screen(old):
        return old.replace(screen, _screen(text, screen, codec), 1)
    data = encoded(text, codec)
    if b"\r\n" in old:
        data = data.replace(b"\n", b"\r\n")
    if old[:2].upper() == b"^P" and _END.search(old):
        _require_pages(data)
    return data + old[len(old.rstrip(b"\0\x1a")) :]
