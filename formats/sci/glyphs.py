"""Fonts and cursors."""

from construct import Int8ul, Int16ul, Padding, Struct, this

from formats import limits, pixels
from formats.font import BitmapFont
from formats.pixels import CLEAR, Bitmap
from formats.schema import parse, take

CURSOR_SIDE = 16

FontHeader = Struct(Padding(2), "glyphs" / Int16ul, "line_height" / Int16ul, "offsets" / Int16ul[this.glyphs])
GlyphHeader = Struct("width" / Int8ul, "height" / Int8ul)
Cursor = Struct("x" / Int16ul, "y" / Int16ul, "plane_a" / Int16ul[16], "plane_b" / Int16ul[16])

_CURSOR_COLOURS = (0, 15, CLEAR, 7)  # by the bits of planes A and B: black, white, transparent, grey


def read_font(data: bytes) -> BitmapFont:
    header = parse(FontHeader, data, "the font's header")
    limits.check_picture(0, header.line_height)
    glyphs = {}
    for code, offset in enumerate(header.offsets[:256]):
        size = parse(GlyphHeader, data, "a glyph", offset)
        rows = take(data, offset + GlyphHeader.sizeof(), (size.width + 7) // 8 * size.height, "a glyph")
        glyphs[code] = pixels.monochrome(rows, size.width, size.height)
    return BitmapFont(header.line_height, glyphs)


def read_cursor(data: bytes, early: bool) -> tuple[Bitmap, tuple[int, int]]:
    """The cursor and its hot spot. Before SCI1 that is a flag for the centre."""
    cursor = parse(Cursor, data, "the cursor")
    colours = bytes(
        _CURSOR_COLOURS[2 * (a >> bit & 1) + (b >> bit & 1)]
        for a, b in zip(cursor.plane_a, cursor.plane_b, strict=True)
        for bit in reversed(range(CURSOR_SIDE))
    )
    hot_spot = ((8, 8) if cursor.y >> 8 else (0, 0)) if early else (cursor.x, cursor.y)
    return Bitmap(CURSOR_SIDE, CURSOR_SIDE, colours, CLEAR), hot_spot
