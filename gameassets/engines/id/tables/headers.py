"""Chunk headers and map headers, read from a loose file or found inside a load image."""

import bisect
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from formats import limits
from formats.id.chunks import HeaderEntry, sparse_mark
from formats.id.maps import SLOTS, MapHeader
from formats.schema import parse_all

FEWEST_ENTRIES = 6
LONGEST_CHUNK = 1 << 18  # a longer step in an image is whatever follows the header

_STARTS = {
    width: re.compile(
        rb"\0(?=%b(?:(?:[^\0].|\0[^\0])%b|%b))" % (bytes(width - 1), bytes(width - 2), b"\xff" * width), re.DOTALL
    )
    for width in HeaderEntry
}
_MAP_HEADER = re.compile(rb"\xcd\xab(?=(?:...\0|\xff{4}){%d})" % SLOTS, re.DOTALL)


class ChunkHeader(NamedTuple):
    offset: int
    width: int
    offsets: tuple[int | None, ...]  # None: sparse, junk or broken
    broken: tuple[int, ...] = ()  # entries that are out of order

    @property
    def end(self) -> int:
        return next((offset for offset in reversed(self.offsets) if offset is not None), 0)

    def for_file(self, size: int) -> "ChunkHeader":
        """Without a stray entry that follows the file's length in the image by chance."""
        if size not in self.offsets:
            return self
        count = self.offsets.index(size) + 1
        return (
            self if len(set(self.offsets[count:]) - {None, size}) > 1 else self._replace(offsets=self.offsets[:count])
        )


def _drop_junk(offsets: list[int | None], following: int) -> bool:
    """Audio headers fill their unused third with one value that is too large. Clear it, if `offsets` ends so."""
    run = sum(1 for _ in itertools.takewhile(lambda offset: offset == offsets[-1], reversed(offsets)))
    before = offsets[-run - 1] if run < len(offsets) else None
    if run < 2 or before is None or before > following:
        return False
    offsets[-run:] = [None] * run
    return True


def _walk(image: bytes, start: int, width: int) -> list[int | None]:
    offsets: list[int | None] = []
    latest, sparse = 0, sparse_mark(width)
    for at in range(start, min(len(image) - width + 1, start + width * limits.ENTRIES.value), width):
        value = int.from_bytes(image[at : at + width], "little")
        if value == sparse:
            offsets.append(None)
            continue
        if value > latest + LONGEST_CHUNK or (offsets and not value):
            break
        if value < latest and not (width == 4 and _drop_junk(offsets, value)):
            break
        offsets.append(latest := value)
    while offsets[-1] is None:
        offsets.pop()
    return offsets


def find_chunk_headers(image: bytes) -> list[ChunkHeader]:
    """Each run of offsets that starts at 0 and never falls.

    Walking forwards, and not back from the file's length, also finds the header of a file that was cut short.
    """
    found: dict[tuple[int | None, ...], ChunkHeader] = {}
    for width, pattern in _STARTS.items():
        for start in pattern.finditer(image):
            offsets = tuple(_walk(image, start.start(), width))
            if len(offsets) >= FEWEST_ENTRIES and len(set(offsets) - {None}) > 2:
                found.setdefault(offsets, ChunkHeader(start.start(), width, offsets))
    return list(found.values())


def _in_order(offsets: list[int | None]) -> set[int]:
    """The indices of the longest run of entries that never falls, gaps allowed."""
    tails: list[int] = []
    ends: list[int] = []
    before: dict[int, int | None] = {}
    for index, offset in enumerate(offsets):
        if offset is None or (not offset and tails and tails[-1]):
            continue
        length = bisect.bisect_right(tails, offset)
        before[index] = ends[length - 1] if length else None
        tails[length : length + 1], ends[length : length + 1] = [offset], [index]
    kept, at = set(), ends[-1] if ends else None
    while at is not None:
        kept.add(at)
        at = before[at]
    return kept


def read_chunk_headers(data: bytes) -> Iterator[ChunkHeader]:
    """A loose file as a header of each width that it could have."""
    for width, entry in HeaderEntry.items():
        if len(data) // width > limits.ENTRIES.value:
            continue
        offsets: list[int | None] = []
        for value in parse_all(entry, data, "the header"):
            if width == 4 and offsets and value < (offsets[-1] or 0):
                _drop_junk(offsets, value)
            offsets.append(None if value == sparse_mark(width) else value)
        kept = _in_order(offsets)
        broken = tuple(index for index, offset in enumerate(offsets) if offset is not None and index not in kept)
        if len(kept) > max(1, len(broken)):
            yield ChunkHeader(0, width, tuple(offsets[i] if i in kept else None for i in range(len(offsets))), broken)


def find_map_headers(image: bytes) -> list[int]:
    """The offsets of the RLEW tag where 100 possible offsets follow, one for each different table."""
    found: dict[bytes, int] = {}
    for tag in _MAP_HEADER.finditer(image):
        found.setdefault(image[tag.start() : tag.start() + MapHeader.sizeof()], tag.start())
        limits.CANDIDATES.check(len(found))
    return list(found.values())
