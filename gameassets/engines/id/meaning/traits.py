"""Keen's tile properties as animations, collision shapes and words."""

from functools import cache

from formats.id.maps import SLOTS
from formats.id.tile_info import IN_FRONT, TICKS_A_SECOND, TileInfo, read_tile_info, signed
from gameassets.assets import TileTraits
from gameassets.engines.id.tile_ranges import MASKED_PROPERTIES, PLAIN_PROPERTIES, properties_fit

Outline = tuple[tuple[int, int], ...]

SIDE = 16
LONGEST_ANIMATION = 64  # frames
SHAPE = 7  # the bits of a top or a bottom that say how it runs
# How far a surface lies inside its tile, at the left and at the right.
DEPTHS = {1: (0, 0), 2: (0, 8), 3: (8, 16), 4: (0, 16), 5: (8, 0), 6: (16, 8), 7: (16, 0)}
SURFACES = {9: "deadly", 17: "hole for a pole"}
KINDS = {
    1: "pole",
    2: "door",
    3: "deadly",
    4: "drop",
    5: "platform switch",
    6: "platform switch",
    **dict.fromkeys(range(7, 11), "gem holder"),
    15: "bridge switch",
    18: "bridge",
    20: "teleporter",
    **dict.fromkeys(range(21, 29), "item"),
    32: "keycard door",
}


def find_tile_info(properties: bytes, unmasked: int, masked: int, *, sized_records: bool) -> TileInfo | None:
    """In Keen Dreams a byte for each level, the size of its record, comes first. A TLI file has no such bytes."""
    for start in (SLOTS, 0) if sized_records else (0,):
        arrays = properties[start:]
        # A graphics file may have spare chunks after its tiles. Arrays that end sooner tell how many are real.
        stated = (len(arrays) - PLAIN_PROPERTIES * unmasked) // MASKED_PROPERTIES
        count = stated if properties_fit(len(arrays), unmasked, masked) else masked
        if info := read_tile_info(arrays, unmasked, count):
            return info
    return None


def _frames(first: int, delays: bytes, steps: bytes) -> tuple[tuple[int, int], ...]:
    """Tiled repeats an animation, so a chain that does not come back to its first tile is none."""
    frames: list[tuple[int, int]] = []
    tile = first
    while 0 <= tile < len(delays) and delays[tile] and len(frames) < LONGEST_ANIMATION:
        frames.append((tile, round(1000 * delays[tile] / TICKS_A_SECOND)))
        tile += signed(steps[tile])
        if tile == first:
            return tuple(frames) if len(frames) > 1 else ()
    return ()


def _outlines(top: int, right: int, bottom: int, left: int) -> tuple[Outline, ...]:
    """A slope or a block is an area. Otherwise each side that stops Keen is a line, as on a ledge."""
    top, bottom = top & SHAPE, bottom & SHAPE
    if top > 1 or bottom > 1 or (top and right and bottom and left):
        above, below = DEPTHS[top or 1], DEPTHS[bottom or 1]
        corners = (0, above[0]), (SIDE, above[1]), (SIDE, SIDE - below[1]), (0, SIDE - below[0])
        return (tuple(dict.fromkeys(corners)),)
    square = (0, 0), (SIDE, 0), (SIDE, SIDE), (0, SIDE), (0, 0)
    return tuple(square[side : side + 2] for side, solid in enumerate((top, right, bottom, left)) if solid)


@cache
def _behaviour(top: int, right: int, bottom: int, left: int, kind: int) -> TileTraits:
    values = {"top": top, "right": right, "bottom": bottom, "left": left, "in_front": bool(kind & IN_FRONT)}
    words = {"surface": SURFACES.get(top, ""), "kind": kind_name(kind)}
    properties: dict[str, int | str | bool] = {**values, **words}
    return TileTraits((), _outlines(top, right, bottom, left), {key: one for key, one in properties.items() if one})


def kind_name(kind: int) -> str:
    kind &= ~IN_FRONT
    return KINDS.get(kind, f"kind {kind}") if kind else ""


def background(info: TileInfo) -> dict[int, TileTraits]:
    animations = {tile: _frames(tile, info.delays, info.steps) for tile, delay in enumerate(info.delays) if delay}
    return {tile: TileTraits(frames) for tile, frames in animations.items() if frames}


def foreground(info: TileInfo) -> dict[int, TileTraits]:
    found = {}
    rows = zip(info.tops, info.rights, info.bottoms, info.lefts, info.kinds, strict=True)
    for tile, traits in enumerate(_behaviour(*row) for row in rows):
        if info.masked_delays[tile]:
            traits = traits._replace(frames=_frames(tile, info.masked_delays, info.masked_steps))
        elif step := signed(info.masked_steps[tile]):
            traits = traits._replace(properties={**traits.properties, "becomes": tile + step})
        if any(traits):
            found[tile] = traits
    return found
