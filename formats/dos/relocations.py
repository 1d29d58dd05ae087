"""The places in a load image to which DOS adds the segment that it was loaded at."""

from collections.abc import Sequence

from formats.errors import FormatError
from formats.schema import take, word_bytes, words

BLOCKS, BLOCK_SIZE = 16, 0x10000
WHAT = "the table of relocations"

Relocations = tuple[int, ...]


def word_at(data: bytes, offset: int) -> int:
    return int.from_bytes(take(data, offset, 2, WHAT), "little")


def read_run(data: bytes, offset: int, count: int, base: int) -> list[int]:
    return [base + place for place in words(take(data, offset, 2 * count, WHAT))]


def read_pairs(data: bytes, offset: int, count: int) -> Relocations:
    """As the MZ header has them: an offset and a segment each."""
    values = words(take(data, offset, 4 * count, WHAT))
    return tuple(place + 16 * segment for place, segment in zip(values[::2], values[1::2], strict=True))


def write_pairs(places: Sequence[int]) -> bytes:
    if len(places) > 0xFFFF or max(places, default=0) >= BLOCKS * BLOCK_SIZE:
        raise FormatError("its relocations do not fit in an MZ header")
    return word_bytes([value for place in places for value in (place % 16, place // 16)])


def read_blocks(data: bytes, offset: int) -> Relocations:
    """As LZEXE 0.90 and EXEPACK have them: a count and that many offsets for each 64 KiB."""
    places: list[int] = []
    for block in range(BLOCKS):
        count = word_at(data, offset)
        places += read_run(data, offset + 2, count, block * BLOCK_SIZE)
        offset += 2 + 2 * count
    return tuple(places)


def write_blocks(places: Sequence[int]) -> bytes:
    blocks = ([place % BLOCK_SIZE for place in places if place // BLOCK_SIZE == block] for block in range(BLOCKS))
    return b"".join(word_bytes([len(block), *block]) for block in blocks)
