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


def draw(level: Level, sheet: TileSet) -> Image.Image:
    """`sheet` gives the palette and the size of a tile, which all of a level's sheets share."""
    side = sheet.side
    layers = [layer for layer in level.layers if layer.sheets]
    stacks = list(zip(*(layer.values for layer in layers), strict=True))
    cells = {}
    for stack in set(stacks):
        cell = Image.new("P", (side, side))
        for source, number in filter(None, map(find_tile, layers, stack)):
            tile = source.tile(number)
            shown = bytearray(b"\xff" * 256)
            if "transparency" in tile.info:
                shown[tile.info["transparency"]] = 0
            cell.paste(tile, mask=Image.frombytes("L", tile.size, tile.tobytes().translate(shown)))
        cells[stack] = cell.tobytes()
    picture = Image.new("P", (level.width * side, level.height * side))
    for x in range(level.width):  # cells laid end to end already form a column
        column = b"".join([cells[stack] for stack in stacks[x :: level.width]])
        picture.paste(Image.frombytes("P", (side, picture.height), column), (x * side, 0))
    palette = sheet.image.getpalette() or []
    # Without the sheet's spare entry for transparency, sixteen colours take half the bits.
    picture.putpalette(palette[:48] if len(palette) == 51 else palette)
    return picture
