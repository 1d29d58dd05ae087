"""Keen 1-3's tile properties, as Tiled shows them."""

from collections.abc import Sequence

from formats.id.early.tile_table import TileRow, loops
from gameassets.assets import TileTraits

SIDE = 16
FRAME_TIME = 110  # milliseconds: 16 ticks
SWITCHES = (23, 25, 26)

BEHAVIOURS = {
    -2: "masked, in front", -1: "in front", 1: "deadly", 2: "door 1", 3: "door 2", 4: "door 3", 5: "door 4",
    **dict.fromkeys(range(6, 11), "points"), **dict.fromkeys(range(11, 15), "ship part"),
    15: "gun", 16: "pogo stick", 17: "exit", 18: "key 1", 19: "key 2", 20: "key 3", 21: "key 4", 22: "message",
    23: "light switch", 24: "teleporter", 25: "switch", 26: "switch", 27: "ankh", 28: "ammunition",
}  # fmt: skip
SURFACES = {2: "slippery", 3: "ice"}

_CORNERS = (0, 0), (SIDE, 0), (SIDE, SIDE), (0, SIDE)


def _outlines(row: TileRow) -> tuple[tuple[tuple[int, int], ...], ...]:
    """A square, or a line for each side that stops Keen."""
    sides = row.top, row.right, row.bottom, row.left
    if all(sides):
        return (_CORNERS,)
    return tuple((_CORNERS[index], _CORNERS[(index + 1) % 4]) for index, solid in enumerate(sides) if solid)


def _properties(row: TileRow) -> dict[str, int | str | bool]:
    found = {
        "behaviour": row.behaviour,
        "kind": BEHAVIOURS.get(row.behaviour, ""),
        "surface": SURFACES.get(row.top, ""),
        **{side: getattr(row, side) for side in ("top", "right", "bottom", "left")},
    }
    return {name: value for name, value in found.items() if value}


def traits(rows: Sequence[TileRow], tiles: int) -> dict[int, TileTraits]:
    """Each tile of a loop starts it at its own frame."""
    frames = {
        tile: tuple((loop[(place + step) % len(loop)], FRAME_TIME) for step in range(len(loop)))
        for loop in loops(rows)
        if loop.stop <= tiles
        for place, tile in enumerate(loop)
    }
    found = {n: TileTraits(frames.get(n, ()), _outlines(row), _properties(row)) for n, row in enumerate(rows[:tiles])}
    return {number: one for number, one in found.items() if any(one)}
