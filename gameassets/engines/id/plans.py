"""Tile sheets for top-down plans of the 3-D games, which have no tiles of their own to draw a level with."""

from PIL import Image, ImageDraw

from formats.id.vswap import SIDE as WALL_SIDE
from formats.id.vswap import Vswap, read_wall
from formats.pixels import Bitmap, split
from gameassets.assets import Source, TileSet
from gameassets.engines import images

SIDE = 32
PLAN_VALUES, MARKER_VALUES = 256, 512
FIRST_FLOOR = 106
STARTS = range(19, 23)  # facing north, east, south, west

FLOOR, GRID, BLOCK, DOOR, START, THING = (
    (36, 36, 36),
    (52, 52, 52),
    (150, 150, 150),
    (255, 220, 0),
    (0, 255, 0),
    (220, 220, 220),
)


def _nearest(palette: bytes, wanted: tuple[int, int, int]) -> int:
    colours = split(palette, 3)[:255]  # the last is kept for transparency
    return min(range(len(colours)), key=lambda n: sum((a - b) ** 2 for a, b in zip(colours[n], wanted, strict=True)))


def _bitmap(image: Image.Image, transparent: int | None = None) -> Bitmap:
    return Bitmap(image.width, image.height, image.tobytes(), transparent)


def plan_tiles(vswap: Vswap | None, doors: range, palette: bytes, source: Source) -> TileSet:
    """For each value of the wall plane: its texture, a door, or floor."""
    floor = Image.new("P", (SIDE, SIDE), _nearest(palette, GRID))
    floor.paste(_nearest(palette, FLOOR), (1, 1, SIDE, SIDE))
    door = floor.copy()
    door.paste(_nearest(palette, DOOR), (SIDE * 3 // 8, 0, SIDE * 5 // 8, SIDE))
    block = Image.new("P", (SIDE, SIDE), _nearest(palette, BLOCK))
    tiles = {}
    for value in range(PLAN_VALUES):
        page = 2 * (value - 1)
        if value in doors:
            image = door.transpose(Image.Transpose.TRANSPOSE) if value % 2 else door
        elif not value or value >= FIRST_FLOOR:
            image = floor
        elif vswap and page in vswap.walls and vswap.readable(page) and len(vswap.page(page)) >= WALL_SIDE**2:
            image = images.to_image(read_wall(vswap.page(page)), palette).resize((SIDE, SIDE), Image.Resampling.NEAREST)
        else:
            image = block
        tiles[value] = _bitmap(image)
    return images.tile_set(tiles, PLAN_VALUES, SIDE, palette, number=0, name="plan", group="drawn", source=source)


def marker_tiles(palette: bytes, source: Source) -> TileSet:
    """For each value of the object plane: an arrow for the start, a dot for anything else."""
    dot, arrow = (Image.new("P", (SIDE, SIDE), 255) for _ in range(2))
    ImageDraw.Draw(dot).ellipse((12, 12, SIDE - 12, SIDE - 12), _nearest(palette, THING))
    corners = [(SIDE // 2, 1), (SIDE - 3, SIDE - 2), (SIDE // 2, SIDE - 10), (3, SIDE - 2)]
    ImageDraw.Draw(arrow).polygon(corners, _nearest(palette, START))
    tiles = dict.fromkeys(range(1, MARKER_VALUES), _bitmap(dot, 255))
    tiles |= {value: _bitmap(arrow.rotate(-90 * turn), 255) for turn, value in enumerate(STARTS)}
    return images.tile_set(tiles, MARKER_VALUES, SIDE, palette, number=1, name="markers", group="drawn", source=source)
