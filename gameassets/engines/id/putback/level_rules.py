"""What the engines ask of a level. A rule holds only if the level kept it before: a mod may have lifted it."""

from collections.abc import Container

from gameassets.assets import Layer, Level
from gameassets.engines.id.meaning.wolfenstein import values_without_art
from gameassets.engines.id.putback.draft import Draft
from gameassets.errors import FormatError

WOLFENSTEIN_SIZE = (64, 64)
WOLFENSTEIN_WALLS = range(1, 64)
WOLFENSTEIN_STARTS, WOLFENSTEIN_STATICS = range(19, 23), range(23, 75)
MOST_DOORS, MOST_STATICS = 64, 399
CATACOMB_SIDE = 64
KEEN_HEIGHT = 200


def _count(layer: Layer, values: Container[int]) -> int:
    return sum(value in values for value in layer.values)


def _require_few(was: Layer, now: Layer, values: Container[int], most: int, what: str) -> None:
    if _count(was, values) <= most < (count := _count(now, values)):
        raise FormatError(f"it has {count} {what}, and the game has room for {most}")


def _require_art(level: Level, now: Layer, lacking: set[int], what: str) -> None:
    if lacking:
        place = min(map(now.values.index, lacking))
        y, x = divmod(place, level.width)
        raise FormatError(
            f"cell ({x}, {y}) of layer {now.name} holds {what} {now.values[place]:,}, which the game lacks"
        )


def _wolfenstein(before: Level, after: Level, draft: Draft) -> None:
    if (before.width, before.height) == WOLFENSTEIN_SIZE != (after.width, after.height):
        raise FormatError("the game plays only maps of 64 x 64 tiles")
    was, now = before.layers[0], after.layers[0]
    _require_few(was, now, draft.game.known.doors, MOST_DOORS, "doors")
    if draft.game.pages:
        vswap = draft.game.pages[0].vswap
        new = set(now.values).difference(was.values).intersection(WOLFENSTEIN_WALLS)
        lacking = {wall for wall in new if 2 * wall - 1 not in vswap.walls or not vswap.exists(2 * wall - 1)}
        _require_art(after, now, lacking, "wall")
    for was, now in zip(before.layers[1:2], after.layers[1:2], strict=True):
        _require_few(was, now, WOLFENSTEIN_STATICS, MOST_STATICS, "things that stand still")
        if new := set(now.values).difference(was.values):
            _require_art(after, now, new & values_without_art(draft.game), "object")
        if _count(was, WOLFENSTEIN_STARTS) and not _count(now, WOLFENSTEIN_STARTS):
            raise FormatError("it has no place for the player to start")


def _keen(before: Level, after: Level, draft: Draft) -> None:
    if before.height <= KEEN_HEIGHT < after.height:
        raise FormatError(f"it is {after.height} tiles high, and the game has room for {KEEN_HEIGHT}")
    for was, now in zip(before.layers, after.layers, strict=True):
        for _, sheet in now.sheets:
            art = next((one for one in draft.game.graphics if one.name == sheet.source.file), None)
            if art and isinstance(first := sheet.source.chunk, int):
                # The game's file leaves out the tiles that no level of its own uses.
                new = set(now.values).difference(was.values, [0])
                added = draft.new_chunks.get(art.name, ())
                lacking = {tile for tile in new if not art.chunks.exists(first + tile) and first + tile not in added}
                _require_art(after, now, lacking, "tile")


def check(before: Level, after: Level, draft: Draft) -> None:
    if draft.game.wolfenstein:
        _wolfenstein(before, after, draft)
    elif before.layers[0].name == "background":
        _keen(before, after, draft)
    elif max(before.width, before.height) <= CATACOMB_SIDE < max(after.width, after.height):
        raise FormatError(f"the game plays maps of {CATACOMB_SIDE} x {CATACOMB_SIDE} tiles at most")
