"""The tables, pictures and fonts of a graphics file."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from construct import Int8ul, Int16sl, Int16ul, Struct

from formats import limits, pixels
from formats.errors import FormatError
from formats.font import BitmapFont
from formats.pixels import Bitmap
from formats.schema import parse, parse_all, take

PictureEntry = Struct(
    "width" / Int16ul,  # in bytes of one plane; in pixels for VGA
    "height" / Int16ul,
)

SpriteEntry = Struct(
    "width" / Int16ul,
    "height" / Int16ul,
    "origin" / Int16sl[2],  # this and the hit box count sixteenths of a pixel
    "hit_box" / Int16sl[4],
    "shifts" / Int16sl,
)

FontHeader = Struct(
    "height" / Int16ul,
    "offsets" / Int16ul[256],
    "widths" / Int8ul[256],
)
FONT_HEADER_SIZE: int = FontHeader.sizeof()


class PictureSize(NamedTuple):
    width: int  # in the mode's units
    height: int


class SpriteShape(NamedTuple):
    width: int
    height: int
    origin: tuple[int, ...]  # x, y
    hit_box: tuple[int, ...]  # left, top, right, bottom
    shifts: int


def read_picture_table(data: bytes) -> list[PictureSize]:
    return [PictureSize(entry.width, entry.height) for entry in parse_all(PictureEntry, data, "the table")]


def read_sprite_table(data: bytes) -> list[SpriteShape]:
    return [
        SpriteShape(entry.width, entry.height, tuple(entry.origin), tuple(entry.hit_box), entry.shifts)
        for entry in parse_all(SpriteEntry, data, "the table")
    ]


def write_picture_table(sizes: Iterable[PictureSize]) -> bytes:
    return b"".join(PictureEntry.build(size._asdict()) for size in sizes)


def write_sprite_table(shapes: Iterable[SpriteShape]) -> bytes:
    return b"".join(SpriteEntry.build(shape._asdict()) for shape in shapes)


class Mode(NamedTuple):
    name: str
    unit: int  # pixels in one unit of a table's width
    planes: int

    def size(self, width: int, height: int, *, masked: bool) -> int:
        """The bytes of a picture whose width is as the tables give it."""
        return width * height * (self.planes + masked)

    def tile_size(self, side: int, *, masked: bool) -> int:
        return self.size(side // self.unit, side, masked=masked)

    def bitmap(self, data: bytes, width: int, height: int, *, masked: bool) -> Bitmap:
        limits.check_picture(width * self.unit, height)
        data = take(data, 0, self.size(width, height, masked=masked), "the picture")
        if self == VGA:
            return pixels.vga(data, width, height)
        mask, colours = (data[: width * height], data[width * height :]) if masked else (None, data)
        return (pixels.ega if self == EGA else pixels.cga)(colours, width * self.unit, height, mask)

    def stored(self, bitmap: Bitmap, *, hidden: int = 0) -> bytes:
        """The reverse of `bitmap`. It has a mask if the bitmap has a transparent colour."""
        if self == VGA:
            return pixels.write_vga(bitmap)
        colours = pixels.gather(bitmap.pixels, 2) if self == CGA else pixels.write_ega(bitmap, hidden=hidden)
        return colours if bitmap.transparent is None else pixels.write_mask(bitmap, 8 // self.unit) + colours

    def tile(self, data: bytes, side: int, *, masked: bool) -> Bitmap:
        return self.bitmap(data, side // self.unit, side, masked=masked)

    def tiles(self, stored: Collection[bytes], side: int, *, masked: bool) -> list[Bitmap]:
        """Whole tiles in bulk: their planes are joined into those of one tall picture."""
        if self == VGA or not stored:
            return [self.tile(data, side, masked=masked) for data in stored]
        size = side // self.unit * side
        starts = range(0, self.tile_size(side, masked=masked), size)
        planes = [b"".join([data[start : start + size] for data in stored]) for start in starts]
        mask = planes.pop(0) if masked else None
        tall = (pixels.ega if self == EGA else pixels.cga)(b"".join(planes), side, side * len(stored), mask)
        return [Bitmap(side, side, tile, tall.transparent) for tile in pixels.split(tall.pixels, side * side)]


EGA, CGA, VGA = MODES = Mode("EGA", 8, 4), Mode("CGA", 4, 1), Mode("VGA", 1, 1)


def read_vga_tiles(tiles: Mapping[int, bytes], side: int, *, masked: bool) -> dict[int, Bitmap]:
    """An editor's tiles lie row by row, not in planes. A mask comes first, with 0 where the tile shows."""
    if not masked:
        return {number: Bitmap(side, side, data) for number, data in tiles.items()}
    area = side * side
    counts = Counter(b"".join(data[area:] for data in tiles.values()))
    clear = min(reversed(range(256)), key=counts.__getitem__)
    found = {}
    for number, data in tiles.items():
        pairs = zip(data[:area], data[area:], strict=True)
        found[number] = Bitmap(side, side, bytes(clear if hidden else colour for hidden, colour in pairs), clear)
    return found


_INK = b"\0" + b"\1" * 255


def read_font(data: bytes, mode: Mode) -> BitmapFont:
    header = parse(FontHeader, data, "the font's header")
    height = header.height
    if not 0 < height < 256:
        raise FormatError(f"a font cannot be {height} pixels high")
    glyphs = {}
    for code, (offset, width) in enumerate(zip(header.offsets, header.widths, strict=True)):
        if not width or not offset:
            continue
        if offset < FONT_HEADER_SIZE:
            raise FormatError("a glyph lies inside the font's header")
        if mode == VGA:
            glyphs[code] = Bitmap(width, height, take(data, offset, width * height, "a glyph").translate(_INK), 0)
        else:
            glyphs[code] = pixels.monochrome(take(data, offset, (width + 7) // 8 * height, "a glyph"), width, height)
    if not glyphs:
        raise FormatError("the font has no glyphs")
    return BitmapFont(height, glyphs)


def _write_glyph(glyph: Bitmap, mode: Mode) -> bytes:
    ink = glyph.pixels.translate(bytes(value != (glyph.transparent or 0) for value in range(256)))
    return ink if mode == VGA else b"".join(pixels.gather(row, 1) for row in pixels.split(ink, glyph.width))


def write_font(font: BitmapFont, mode: Mode) -> bytes:
    """Whatever is not transparent is ink."""
    offsets, widths, body = [0] * 256, [0] * 256, b""
    for code, glyph in font.glyphs.items():
        if not glyph.width:
            continue
        if not 0 <= code < 256 or glyph.width > 255 or glyph.height != font.line_height:
            raise FormatError(f"glyph {code} must have a code and a width below 256, and the font's height")
        offsets[code], widths[code] = FontHeader.sizeof() + len(body), glyph.width
        body += _write_glyph(glyph, mode)
    if FontHeader.sizeof() + len(body) > 0xFFFF:
        raise FormatError("the font is larger than 64 KiB")
    return bytes(FontHeader.build({"height": font.line_height, "offsets": offsets, "widths": widths})) + body
