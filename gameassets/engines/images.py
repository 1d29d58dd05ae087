"""From bitmaps to Pillow images, sheets and fonts, and back."""

from collections.abc import Mapping
from typing import Any

from PIL import Image

from formats.font import BitmapFont
from formats.pixels import CLEAR, Bitmap
from gameassets.assets import UNUSED_COLOUR, Font, Glyph, TileSet
from gameassets.errors import FormatError

SHEET_COLUMNS = 18  # as in the level editors of the day
FONT_COLUMNS = 16
FONT_PALETTE = b"\0\0\0\xff\xff\xff"


def _coloured(image: Image.Image, palette: bytes, transparent: int | None) -> Image.Image:
    image.putpalette(palette + UNUSED_COLOUR * ((transparent or 0) + 1 - len(palette) // 3))
    if transparent is not None:
        image.info["transparency"] = transparent
    return image


def _indices(bitmap: Bitmap) -> Image.Image:
    return Image.frombytes("P", (bitmap.width, bitmap.height), bitmap.pixels)


def to_image(bitmap: Bitmap, palette: bytes) -> Image.Image:
    if not bitmap.pixels:
        raise FormatError("the picture has no pixels")
    return _coloured(_indices(bitmap), palette, bitmap.transparent)


def free_index(pixels: bytes) -> int | None:
    """The highest colour that `pixels` does not use."""
    unused = bytes(range(256)).translate(None, pixels)
    return unused[-1] if unused else None


def masked_image(bitmap: Bitmap, mask: bytes, palette: bytes) -> Image.Image:
    """Indexed, unless every colour is in use and none is left to be the transparent one."""
    shape = Image.frombytes("L", (bitmap.width, bitmap.height), mask)
    clear = free_index(bitmap.pixels)
    if clear is None:
        image = to_image(bitmap, palette).convert("RGBA")
        image.putalpha(shape)
        return image
    image = Image.new("P", shape.size, clear)
    image.paste(_indices(bitmap), mask=shape)
    return _coloured(image, palette, clear)


def tile_set(tiles: Mapping[int, Bitmap], count: int, side: int, palette: bytes, **fields: Any) -> TileSet:
    """Places with no tile are transparent."""
    clear = next((tile.transparent for tile in tiles.values() if tile.transparent is not None), None)
    if clear is None:
        clear = CLEAR if len(palette) <= 3 * CLEAR else free_index(b"".join(tile.pixels for tile in tiles.values()))
    rows = max(1, -(-count // SHEET_COLUMNS))
    sheet = Image.new("P", (SHEET_COLUMNS * side, rows * side))
    blank = bytes([clear or 0]) * side * side
    for column in range(SHEET_COLUMNS):  # tiles laid end to end already form a column
        numbers = range(column, rows * SHEET_COLUMNS, SHEET_COLUMNS)
        pixels = b"".join([tiles[number].pixels if number in tiles else blank for number in numbers])
        sheet.paste(_indices(Bitmap(side, sheet.height, pixels)), (column * side, 0))
    return TileSet(image=_coloured(sheet, palette, clear), side=side, count=count, **fields)


def font(bitmaps: BitmapFont, palette: bytes = FONT_PALETTE, **fields: Any) -> Font:
    """Each glyph in the cell of its code."""
    if not any(glyph.pixels for glyph in bitmaps.glyphs.values()):
        raise FormatError("the font has no glyphs")
    width = max(glyph.width for glyph in bitmaps.glyphs.values())
    height = max(glyph.height for glyph in bitmaps.glyphs.values())
    clear = 0 if palette == FONT_PALETTE else CLEAR
    sheet = Image.new("P", (FONT_COLUMNS * width, (max(bitmaps.glyphs) // FONT_COLUMNS + 1) * height), clear)
    glyphs = {}
    for code, bitmap in bitmaps.glyphs.items():
        glyph = glyphs[code] = Glyph(code % FONT_COLUMNS * width, code // FONT_COLUMNS * height, *bitmap[:2])
        if bitmap.pixels:
            sheet.paste(_indices(bitmap), glyph[:2])
    return Font(image=_coloured(sheet, palette, clear), line_height=bitmaps.line_height, glyphs=glyphs, **fields)


def stand_in_tiles(count: int, palette: bytes, **fields: Any) -> TileSet:
    """A flat colour for each value, so that a level whose tiles are lost still shows its shape."""
    colours = min(16, len(palette) // 3)
    tiles = {value: Bitmap(16, 16, bytes([value and 1 + value % (colours - 1)]) * 256) for value in range(count)}
    return tile_set(tiles, count, 16, palette, name="stand-in", group="drawn", **fields)


def to_bitmap(image: Image.Image) -> Bitmap:
    return Bitmap(image.width, image.height, image.tobytes(), image.info.get("transparency"))


def font_bitmaps(font: Font) -> BitmapFont:
    boxes = {code: (x, y, x + width, y + height) for code, (x, y, width, height) in font.glyphs.items()}
    return BitmapFont(font.line_height, {code: to_bitmap(font.image.crop(box)) for code, box in boxes.items()})


def shape_of(bitmap: Bitmap) -> bytes:
    """255 where it shows, 0 where it is transparent."""
    return bitmap.pixels.translate(bytes(255 * (index != bitmap.transparent) for index in range(256)))


def solid(bitmap: Bitmap, what: str = "it") -> Bitmap:
    """For a place where the game keeps no mask."""
    if (hole := shape_of(bitmap).find(0)) >= 0:
        y, x = divmod(hole, bitmap.width)
        raise FormatError(f"{what} is transparent at ({x}, {y}), where the game draws every pixel")
    return bitmap._replace(transparent=None)


def _shown(bitmap: Bitmap) -> list[int | None]:
    """Two sheets may differ in which index is the transparent one."""
    return [None if index == bitmap.transparent else index for index in bitmap.pixels]


def changed_tiles(before: TileSet, after: TileSet) -> dict[int, Bitmap]:
    """By number. A game has room for no more tiles than it came with."""
    if after.image.size != before.image.size:
        raise FormatError(f"the sheet must stay {before.image.width} x {before.image.height} pixels")
    changed = {}
    for number in range(before.columns * (before.image.height // before.side)):
        was, now = to_bitmap(before.tile(number)), to_bitmap(after.tile(number))
        if now != was and _shown(now) != _shown(was):
            if number >= before.count:
                raise FormatError(f"tile {number:,} does not exist: the game has {before.count:,}")
            changed[number] = now
    return changed
