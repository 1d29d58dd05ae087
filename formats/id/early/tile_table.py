"""What Keen 1-3 do with each tile: six arrays of words, in the executable or in a mod's TLI file."""

import re
import struct
from collections.abc import Sequence
from typing import NamedTuple

from formats import limits
from formats.errors import FormatError

ARRAYS = 6
ROW_SIZE = 2 * ARRAYS  # bytes for each tile
FEWEST_UNKNOWN = 400  # tiles that a table must have, if nothing says how many there are
MOST_OVERRUN = 32  # how far the second array may begin like the first

_FRAME_COUNTS = re.compile(rb"(?:[\1\2\4]\0){16,}")
_RANGES = ({1, 2, 4}, set(range(-2, 32)), {0, 1, 2, 3}, {0, 1}, {0, 1}, {0, 1})


class TileRow(NamedTuple):
    frames: int  # 2 or 4 starts a loop of so many tiles
    behaviour: int
    top: int  # 1 is solid, 2 slippery, 3 ice
    right: int
    bottom: int
    left: int


def _arrays(data: bytes) -> list[tuple[int, ...]]:
    count = len(data) // ROW_SIZE
    return [struct.unpack_from(f"<{count}h", data, 2 * count * number) for number in range(ARRAYS)]


def read_table(data: bytes) -> list[TileRow]:
    """Lenient about the other arrays, to which mods add values of their own."""
    if not data or len(data) % ROW_SIZE:
        raise FormatError(f"it does not hold {ROW_SIZE} bytes for each tile")
    limits.ENTRIES.check(len(data) // ROW_SIZE)
    arrays = _arrays(data)
    if 2 * sum(frames in _RANGES[0] for frames in arrays[0]) < len(arrays[0]):
        raise FormatError("it does not hold tile properties")
    return list(map(TileRow, *arrays))


def write_table(rows: Sequence[TileRow]) -> bytes:
    return b"".join(struct.pack(f"<{len(rows)}h", *array) for array in zip(*rows, strict=True))


def _holds_table(image: bytes, start: int, count: int) -> bool:
    data = image[start : start + count * ROW_SIZE]
    if len(data) < count * ROW_SIZE:
        return False
    return all(allowed.issuperset(array) for allowed, array in zip(_RANGES, _arrays(data), strict=True))


def _blocks(data: bytes) -> int:
    """How many tiles are solid all round. Arrays of a wrong length are out of step, and agree less."""
    return sum(map(all, zip(*_arrays(data)[2:], strict=True)))


def find_table(image: bytes, tiles: int | None) -> range | None:
    """The first array is a run of frame counts. The others must keep to their ranges, which fixes their length.

    Among equal readings the number of tiles decides, but a table may have more rows.
    """
    fewest, windows = min(tiles or FEWEST_UNKNOWN, FEWEST_UNKNOWN), 0
    for run in _FRAME_COUNTS.finditer(image):
        start, length = run.start(), len(run[0]) // 2
        if not fewest <= length <= limits.ENTRIES.value:
            continue
        readings = [(start, count) for count in range(length, max(fewest, length - MOST_OVERRUN) - 1, -1)]
        if tiles and tiles <= length <= tiles + MOST_OVERRUN:
            readings[:0] = (run.end() - 2 * tiles, tiles), (start, tiles)
        windows = limits.WINDOWS.check(windows + len(readings))
        if places := [range(first, first + n * ROW_SIZE) for first, n in readings if _holds_table(image, first, n)]:
            return max(places, key=lambda place: _blocks(image[place.start : place.stop]))
    return None


def loops(rows: Sequence[TileRow]) -> list[range]:
    """The tiles of each animation."""
    found, number = [], 0
    while number < len(rows):
        length = rows[number].frames if rows[number].frames in (2, 4) else 1
        if length > 1:
            found.append(range(number, number + length))
        number += length
    return found
