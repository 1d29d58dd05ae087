"""Tile sheets for top-down plans of the 3-D games, which have no tiles of their own to draw a level with."""

from PIL import Image, ImageDraw

from formats.id.vswap import Vswap, read_wall
from formats.pixels import Bitmap
from gameassets.assets import Source, TileSet
from gameassets.engines import images
from gameassets.engines.id.titles import Known
from gameassets.engines.overviews import nearest
from gameassets.errors import FormatError

SIDE = 32
PLAN_VALUES, MARKER_VALUES = 256, 512
STARTS = range(19, 23)  # facing north, east, south, west

FLOOR, GRID, BLOCK, DOOR, START, THING = (
    (36, 36, 36),
    (52, 52, 52),
    (150, 150, 150),
    (255, 220, 0),
    (0, 255, 0),
    (220, 220, 220),
)


def _bitmap(image: Image.Image, transparent: int | None = None) -> Bitmap:
    return Bitmap(image.width, image.height, image.tobytes(), transparent)


def _texture(vswap: Vswap | None, page: int, palette: bytes) -> Image.Image | None:
    if not vswap or page not in vswap.walls or not vswap.readable(page):
        return None
    try:
        return images.to_image(read_wall(vswap.page(page)), palette).resize((SIDE, SIDE), Image.Resampling.NEAREST)
    except FormatError:  # the wall's own task reports it
        return None


def plan_tiles(vswap: Vswap | None, known: Known, palette: bytes, source: Source) -> TileSet:
    """For each value of the wall plane: its texture, a door, or floor."""
    floor = Image.new("P", (SIDE, SIDE), nearest(palette, GRID))
    floor.paste(nearest(palette, FLOOR), (1, 1, SIDE, SIDE))
    door = floor.copy()
    door.paste(nearest(palette, DOOR), (SIDE * 3 // 8, 0, SIDE * 5 // 8, SIDE))
    block = Image.new("P", (SIDE, SIDE), nearest(palette, BLOCK))
    tiles = {}
    for value in range(PLAN_VALUES):
        if value in known.doors:
            image = door.transpose(Image.Transpose.TRANSPOSE) if value % 2 else door
        elif not value or value >= known.first_floor:
            image = floor
        else:
            image = _texture(vswap, known.pages_per_wall * (value - 1), palette) or block
        tiles[value] = _bitmap(image)
    return images.tile_set(tiles, PLAN_VALUES, SIDE, palette, number=0, name="plan", group="drawn", source=source)


def marker_tiles(palette: bytes, source: Source) -> TileSet:
    """For each value of the object plane: an arrow for the start, a dot for anything else."""
    dot, arrow = (Image.new("P", (SIDE, SIDE), 255) for _ in range(2))
    ImageDraw.Draw(dot).ellipse((12, 12, SIDE - 12, SIDE - 12), nearest(palette, THING))
    corners = [(SIDE // 2, 1), (SIDE - 3, SIDE - 2), (SIDE // 2, SIDE - 10), (3, SIDE - 2)]
    ImageDraw.Draw(arrow).polygon(corners, nearest(palette, START))
    tiles = dict.fromkeys(range(1, MARKER_VALUES), _bitmap(dot, 255))
    tiles |= {value: _bitmap(arrow.rotate(-90 * turn), 255) for turn, value in enumerate(STARTS)}
    return images.tile_set(tiles, MARKER_VALUES, SIDE, palette, number=1, name="markers", group="drawn", source=source)
