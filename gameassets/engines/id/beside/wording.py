"""Texts and text screens, wherever they lie."""

import re
from typing import Any

from formats import palettes
from formats.id import extras
from formats.id.linked import ROW_SIZE, is_text_screen
from formats.softdisk import manual
from gameassets.assets import Figure, Text, Words
from gameassets.engines.id import screens
from gameassets.engines.id.putback import texts
from gameassets.errors import FormatError


def _cells(data: bytes) -> bytes | None:
    """Of a screen, or of its top rows."""
    if data.startswith(extras.SAVED_SCREEN):
        return extras.read_screen(data)
    return data if is_text_screen(data) else extras.read_screen(data)


def screen(cells: bytes, codec: str, **fields: Any) -> Text:
    return Text(text=screens.text(cells, codec), image=screens.draw(cells), **fields)


def opening_words(text: str) -> str:
    """A name for a text that has none."""
    found = re.search(r"[A-Za-z][A-Za-z' ]*", text)
    return " ".join(found[0].split()[:4]) if found else ""


def _words(span: manual.Span) -> Words:
    return Words(span.text, None if span.colour is None else palettes.EGA[3 * span.colour :][:3])


def read(data: bytes, codec: str, **fields: Any) -> Text | None:
    """None if it is neither a text nor a screen."""
    if cells := _cells(data):
        return screen(cells, codec, **fields)
    body = data.rstrip(b"\0\x1a")
    if not is_plain(body):
        return None
    text = body.decode(codec, "replace").replace("\r\n", "\n")
    pages: list[list[Words | Figure]] = [list(map(_words, page)) for page in manual.read_pages(text)]
    return Text(text=text, pages=pages, **fields)


def is_plain(data: bytes) -> bool:
    """Text in any code page has few control characters, and some spacing unless it is one word."""
    controls = len(data) - len(data.translate(None, bytes([*range(9), *range(14, 26), *range(28, 31)])))
    spacing = data.count(b" ") + data.count(b"\n")
    return bool(data) and controls <= len(data) // 100 and (data.isascii() or 40 * spacing >= len(data))


def stored_screen(text: str, cells: bytes, codec: str) -> bytes:
    """`cells` may be only the top rows of a screen."""
    rows = len(cells) // ROW_SIZE
    if text.rstrip().count("\n") >= rows:
        raise FormatError(f"this text screen holds {rows} lines")
    whole = extras.SAVED_SCREEN + cells.ljust(extras.SCREEN_SIZE, b"\0")
    return texts.stored(text, whole, codec)[len(extras.SAVED_SCREEN) :][: len(cells)]


def stored(text: str, old: bytes, codec: str) -> bytes:
    """`old` with this text in it."""
    if cells := _cells(old):
        return old.replace(cells, stored_screen(text, cells, codec), 1)
    if not text.strip():
        raise FormatError("it is empty")
    return texts.stored(text, old, codec)
