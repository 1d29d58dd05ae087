"""A level as one picture: its drawn layers over each other."""

from PIL import Image

from gameassets.assets import Layer, Level, TileSet


def find_tile(layer: Layer, value: int) -> tuple[TileSet, int] | None:
    """The sheet that draws a value, and the tile's number on it."""
    for first, sheet in reversed(layer.sheets):
        if first <= value < first + sheet.count and value != layer.empty:
            return sheet, value - first
    return None


def first_sheet(level: Level) -> TileSet | None:
    return next((sheet for layer in level.layers for _, sheet in layer.sheets), None)


def _cut_tiles(layer: Layer) -> dict[int, tuple[int, int]]:
    """For each value, a mask of where its tile is transparent, and its other pixels.

    They are large integers, which lie over each other far quicker than small images do.
    """
    columns: dict[tuple[int, int], bytes] = {}
    tiles = dict.fromkeys(layer.values, (-1, 0))
    for value in tiles:
        if not (found := find_tile(layer, value)):
            continue
        sheet, number = found
        side, (row, column) = sheet.side, divmod(number, sheet.columns)
        if (key := (id(sheet), column)) not in columns:
            columns[key] = sheet.image.crop((column * side, 0, (column + 1) * side, sheet.image.height)).tobytes()
        pixels = columns[key][row * side * side : (row + 1) * side * side]
        clear = sheet.image.info.get("transparency")
        holes = 0 if clear is None else int.from_bytes(pixels.translate(bytes(clear) + b"\xff" + bytes(255 - clear)))
        tiles[value] = holes, int.from_bytes(pixels) & ~holes
    return tiles


def draw(level: Level, sheet: TileSet) -> Image.Image:
    """`sheet` gives the palette and the size of a tile, which all of a level's sheets share."""
    side = sheet.side
    layers = [layer for layer in level.layers if layer.sheets]
    stacks = list(zip(*(layer.values for layer in layers), strict=True))
    tiles, cells = list(map(_cut_tiles, layers)), {}
    for stack in set(stacks):
        cell = 0
        for layer_tiles, value in zip(tiles, stack, strict=True):
            holes, pixels = layer_tiles[value]
            cell = cell & holes | pixels
        cells[stack] = cell.to_bytes(side * side)
    picture = Image.new("P", (level.width * side, level.height * side), None)  # not cleared: all is drawn
    for x in range(level.width):  # cells laid end to end already form a column
        column = b"".join([cells[stack] for stack in stacks[x :: level.width]])
        picture.paste(Image.frombytes("P", (side, picture.height), column), (x * side, 0))
    palette = sheet.image.getpalette() or []
    # Without the sheet's spare entry for transparency, sixteen colours take half the bits.
    picture.putpalette(palette[:48] if len(palette) == 51 else palette)
    return picture
