"""Fonts and cursors."""

import itertools
from typing import NamedTuple

from construct import Int8ul, Int16ul, Padding, Struct, this

from formats import limits, pixels
from formats.errors import FormatError
from formats.font import BitmapFont
from formats.pixels import CLEAR, Bitmap
from formats.schema import parse, take
from formats.sci.types import check_size

CURSOR_SIDE = 16
LARGEST_GLYPH = 255

FontHeader = Struct(Padding(2), "glyphs" / Int16ul, "line_height" / Int16ul, "offsets" / Int16ul[this.glyphs])
GlyphHeader = Struct("width" / Int8ul, "height" / Int8ul)
Cursor = Struct("x" / Int16ul, "y" / Int16ul, "plane_a" / Int16ul[16], "plane_b" / Int16ul[16])

_CURSOR_COLOURS = (0, 15, CLEAR, 7)  # by the bits of planes A and B: black, white, transparent, grey


class StoredFont(NamedTuple):
    font: BitmapFont
    lost: list[int]  # the codes whose glyphs lie outside the resource


def _read_glyph(data: bytes, offset: int) -> Bitmap:
    size = parse(GlyphHeader, data, "a glyph", offset)
    rows = take(data, offset + GlyphHeader.sizeof(), (size.width + 7) // 8 * size.height, "a glyph")
    return pixels.monochrome(rows, size.width, size.height)


def read_font(data: bytes) -> StoredFont:
    header = parse(FontHeader, data, "the font's header")
    limits.check_picture(0, header.line_height)
    glyphs, lost = {}, []
    for code, offset in enumerate(header.offsets[:256]):
        try:
            glyphs[code] = _read_glyph(data, offset)
        except FormatError:
            lost.append(code)
    if lost and not glyphs:
        raise FormatError("its glyphs lie outside it")
    return StoredFont(BitmapFont(header.line_height, glyphs), lost)


def _write_glyph(code: int, glyph: Bitmap) -> bytes:
    if max(glyph.width, glyph.height) > LARGEST_GLYPH:
        raise FormatError(f"character {code} is over {LARGEST_GLYPH} pixels wide or high")
    header = GlyphHeader.build({"width": glyph.width, "height": glyph.height})
    return bytes(header) + b"".join(pixels.gather(row, 1) for row in pixels.split(glyph.pixels, glyph.width or 1))


def write_font(font: BitmapFont) -> bytes:
    """Ink is 1. A code below the last one that has no glyph gets an empty one."""
    stored = [_write_glyph(code, font.glyphs.get(code, Bitmap(0, 0, b""))) for code in range(max(font.glyphs) + 1)]
    *offsets, end = itertools.accumulate(map(len, stored), initial=6 + 2 * len(stored))
    check_size(end)
    limits.check_picture(0, font.line_height)
    header = FontHeader.build({"glyphs": len(stored), "line_height": font.line_height, "offsets": offsets})
    return bytes(header) + b"".join(stored)


def read_cursor(data: bytes, *, early: bool) -> tuple[Bitmap, tuple[int, int]]:
    """The cursor and its hot spot. Before SCI1 that is a flag for the centre."""
    cursor = parse(Cursor, data, "the cursor")
    colours = bytes(
        _CURSOR_COLOURS[2 * (a >> bit & 1) + (b >> bit & 1)]
        for a, b in zip(cursor.plane_a, cursor.plane_b, strict=True)
        for bit in reversed(range(CURSOR_SIDE))
    )
    hot_spot = ((8, 8) if cursor.y >> 8 else (0, 0)) if early else (cursor.x, cursor.y)
    return Bitmap(CURSOR_SIDE, CURSOR_SIDE, colours, CLEAR), hot_spot
