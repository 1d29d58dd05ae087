"""Finds the 16 x 16 tiles of a graphics file, and where the masked ones begin.

The file alone leaves that open when sparse or blank tiles lie between the two kinds. An error would shift the
foreground of every level, so other files are heard as witnesses.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from formats.errors import FormatError
from formats.id.chunks import ChunkFile
from formats.id.gfxinfo import TileChunks
from formats.id.graphics import Mode
from formats.id.maps import MapFile
from formats.schema import words

TILE_ROW = 18  # editors count tiles in whole rows
PLAIN_PROPERTIES, MASKED_PROPERTIES = 2, 7  # bytes for each tile
MOST_PLACES = 256  # that the levels are asked about
UNMASKED, MASKED, NEITHER = 1, -1, 0


class Witnesses(NamedTuple):
    """What a game's other files say of its tiles."""

    listed: Sequence[TileChunks] = ()  # by each GFXINFO file
    properties: Sequence[int] = ()  # sizes that the tile properties may have
    levels: MapFile | None = None


class Tiles(NamedTuple):
    unmasked: range
    masked: range
    guessed: bool = False


def kind_of(chunks: ChunkFile, mode: Mode, number: int) -> int:
    """Evidence: the size at which the chunk passes the fit test."""
    if chunks.tile(number, mode.tile_size(16, masked=False)).fits:
        return UNMASKED
    return MASKED if chunks.tile(number, mode.tile_size(16, masked=True)).fits else NEITHER


def is_filler(chunks: ChunkFile, mode: Mode, number: int) -> bool:
    """Modding tools write zeros for a tile that is not there, and not always of that kind's size."""
    tiles = (chunks.tile(number, mode.tile_size(16, masked=masked)) for masked in (True, False))
    return any(tile.fits and not any(tile.data) for tile in tiles)


def _end_of_tiles(chunks: ChunkFile, kinds: dict[int, int]) -> int:
    """Evidence: a run of chunks with a size field. One chunk can pass either test by chance."""
    numbers, found = list(kinds), list(kinds.values())

    def is_sized(index: int) -> bool:
        return index >= len(numbers) or chunks.has_size(numbers[index])

    count = next(
        (i for i, kind in enumerate(found) if not kind and is_sized(i) and (is_sized(i + 1) or not found[i + 1])),
        len(numbers),
    )
    while 0 < count < len(numbers) and is_sized(count - 1):
        count -= 1
    return numbers[count] if count < len(numbers) else len(chunks)


def _gap(chunks: ChunkFile, mode: Mode, kinds: dict[int, int], tiles: range) -> range:
    """The chunks at which the masked tiles could begin: after the last unmasked one, up to the first real masked one.

    Evidence: the place where unmasked tiles lead by most, which a stray verdict does not move.
    """
    lead = best = 0
    after = tiles.start
    for number in tiles:
        lead += kinds.get(number, NEITHER)
        if lead > best:
            best, after = lead, number + 1
    real = (n for n in range(after, tiles.stop) if kinds.get(n) == MASKED and not is_filler(chunks, mode, n))
    last = next(real, tiles.stop)
    # Fillers of the unmasked size may stand for the first masked tiles.
    first = after
    while first > max(tiles.start, after - TILE_ROW + 1) and (first - tiles.start) % TILE_ROW:
        if first - 1 in kinds and not is_filler(chunks, mode, first - 1):
            return range(after, last + 1)
        first -= 1
    return range(first, last + 1)


def properties_fit(size: int, unmasked: int, masked: int) -> bool:
    """Whether tile properties of this size are for so many tiles. A header may list spare chunks after the last row."""
    described, rest = divmod(size - PLAIN_PROPERTIES * unmasked, MASKED_PROPERTIES)
    return not rest and 0 < described <= masked and (described == masked or not described % TILE_ROW)


def _by_properties(places: list[int], tiles: range, size: int) -> list[int]:
    """Evidence: their size is twice the count of unmasked tiles, and seven times that of the masked ones."""
    counts = {place: (place - tiles.start, tiles.stop - place) for place in places}
    exact = [
        at for at, (plain, masked) in counts.items() if PLAIN_PROPERTIES * plain + MASKED_PROPERTIES * masked == size
    ]
    return exact or [place for place in places if properties_fit(size, *counts[place])]


def _foreground_values(maps: MapFile) -> set[int]:
    values: set[int] = set()
    for slot in maps.offsets:
        with suppress(FormatError):  # the level's own task reports it
            record = maps.record(slot)
            # The Catacomb games have no plane 1, and show the next one with masked tiles.
            values.update(words(maps.plane(record, 1 if record.plane_lengths[1] else 2).data))
    return values - {0}


def _by_levels(chunks: ChunkFile, mode: Mode, places: list[int], tiles: range, maps: MapFile) -> list[int]:
    """Evidence: levels use no tile that is sparse, blank or past the end."""
    values = _foreground_values(maps)
    numbers = range(places[0], tiles.stop)
    drawn = {number for number in numbers if chunks.readable(number) and not is_filler(chunks, mode, number)}
    hits = {place: len(drawn.intersection(map(place.__add__, values))) for place in places}
    most = max(hits.values())
    if 2 * most < sum(value < len(numbers) for value in values):  # they are not this file's levels
        return places
    return [place for place in places if hits[place] == most]


def find_tiles(chunks: ChunkFile, mode: Mode, first: int, witnesses: Witnesses) -> Tiles:
    kinds = {number: kind_of(chunks, mode, number) for number in range(first, len(chunks)) if chunks.readable(number)}
    tiles = range(first, _end_of_tiles(chunks, kinds))
    gap = _gap(chunks, mode, kinds, tiles)

    listed = [one.masked_tiles.start for one in witnesses.listed if one.tiles.start == first]
    places = [place for place in listed if place in gap][:1] or [p for p in gap if (p - first) % TILE_ROW == 0]
    places = places or list(gap if gap[-1] < tiles.stop else gap[-1:])  # not whole rows after all
    for size in witnesses.properties:
        places = _by_properties(places, tiles, size) or places
    if len(places) > 1 and witnesses.levels:
        places = _by_levels(chunks, mode, places[:MOST_PLACES], tiles, witnesses.levels)

    # With nothing to decide: masked tile 0 is sparse, and the editor's icons follow it.
    place = next((place for place in places if place == gap[-1] - 1), places[0])
    return Tiles(range(first, place), range(place, tiles.stop), guessed=len(places) > 1 and gap[-1] < tiles.stop)
