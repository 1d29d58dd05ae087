"""A level's own file as assets, and an edited level as that file."""

from collections.abc import Callable
from dataclasses import replace

from formats.id.early import levels
from formats.id.early.levels import LevelPlanes
from formats.schema import word_bytes, words
from gameassets.assets import Blob, Layer, Level, Source, TileSet
from gameassets.engines.base import Items, problem
from gameassets.errors import FormatError

LAYER_NAMES = ("tiles", "objects", "plane 2")
STAND_IN_TILES = 1024
LARGEST = 0xFFF0  # the games decode a level into one segment
SMALLEST = 24, 17  # a screen, and two tiles all round it that never show


def assets(
    data: bytes,
    tiles: TileSet,
    explain: Callable[[Level], Level] | None = None,
    *,
    number: int,
    name: str,
    source: Source,
) -> Items:
    found = levels.read_level(data)
    damaged = bool(found.fault)
    if damaged:
        yield problem(source, found.fault)
    layers = [Layer(layer, words(plane)) for layer, plane in zip(LAYER_NAMES, found.planes, strict=False)]
    layers[0] = replace(layers[0], sheets=((0, tiles),), empty=None)
    if (highest := max(layers[0].values)) >= tiles.count and not damaged:
        message = f"it uses tiles up to {highest:,} where the game has {tiles.count:,}; those places are left black"
        yield problem(source, message, damage=False)
    level = Level(
        number=number, name=name, source=source, width=found.width, height=found.height, layers=layers, damaged=damaged
    )
    yield explain(level) if explain else level
    for index, plane in enumerate(found.planes):
        place, plane_name = levels.MOST_PLANES * number + index, f"{name}-plane{index}"
        yield Blob(
            kind="raw", group="levels", number=place, name=plane_name, source=source, data=plane, damaged=damaged
        )


def _require_tiles(before: Level, after: Level) -> None:
    """What the level held before is no worse now, so it may stay."""
    sheet, values = before.layers[0].sheets[0][1], after.layers[0].values
    if strange := {value for value in set(values) - set(before.layers[0].values) if value >= sheet.count}:
        row, column = divmod(values.index(min(strange)), after.width)
        raise FormatError(f"tile {min(strange):,} at ({column}, {row}) does not exist: the game has {sheet.count:,}")


def stored(before: Level, after: Level) -> bytes:
    if before.damaged:
        raise FormatError("the level is damaged in the game, so part of it would be lost")
    if after.name != before.name:
        raise FormatError(f"the game keeps no name for a level, so it must stay {before.name}")
    width, height = min(SMALLEST[0], before.width), min(SMALLEST[1], before.height)
    if after.width < width or after.height < height:
        raise FormatError(f"it must be {width} x {height} tiles at least, to fill the screen")
    _require_tiles(before, after)
    level = LevelPlanes(after.width, after.height, [word_bytes(layer.values) for layer in after.layers])
    if (size := levels.decoded_size(level)) > LARGEST:
        raise FormatError(f"{after.width} x {after.height} tiles take {size:,} bytes, and the game has {LARGEST:,}")
    return levels.write_level(level)
