"""Palettes of SCI1 and later, which often define only some entries, and those of the Amiga."""

from typing import NamedTuple

from construct import Int8ul, Int16ul, Padding, Struct

from formats.pixels import split
from formats.schema import parse, take

SCI1_SIZE = 1284
SCI1_ENTRIES = 260  # after 256 remap bytes and a time stamp
AMIGA_COLOURS = 32

Sci11Header = Struct(
    Padding(25),
    "first" / Int8ul,
    Padding(3),
    "count" / Int16ul,
    Padding(1),
    "format" / Int8ul,  # 0: each entry begins with a "used" flag
    Padding(4),
)

Colours = dict[int, bytes]


class _Entries(NamedTuple):
    start: int
    first: int
    number: int
    size: int


def _entries(data: bytes) -> _Entries:
    if len(data) < Sci11Header.sizeof():
        return _Entries(0, 0, 0, 4)
    header = parse(Sci11Header, data, "the palette")
    if data[:2] == b"\0\1" or (data[:2] == b"\0\0" and not header["count"]):
        return _Entries(SCI1_ENTRIES, 0, 256, 4)
    count = min(header["count"], 256 - header.first)
    return _Entries(Sci11Header.sizeof(), header.first, count, 3 if header.format else 4)


def palette_size(data: bytes) -> int:
    """Of the palette that `data` begins with."""
    start, _, count, size = _entries(data)
    return start + count * size


def read_palette(data: bytes) -> Colours:
    start, first, count, size = _entries(data)
    entries = split(take(data, start, count * size, "the palette"), size)
    return {index: entry[-3:] for index, entry in enumerate(entries, first) if size == 3 or entry[0]}


def read_amiga(data: bytes) -> Colours:
    """Big-endian words of four bits a component. Colours 32 to 63 are the first 32 at half their brightness."""
    words = enumerate(split(data[: 2 * AMIGA_COLOURS], 2))
    full = {index: bytes(17 * level for level in (red & 15, rest >> 4, rest & 15)) for index, (red, rest) in words}
    return full | {index + AMIGA_COLOURS: bytes(level // 2 for level in colour) for index, colour in full.items()}


def apply(base: bytes, colours: Colours) -> bytes:
    """Lay `colours` over a full palette."""
    return b"".join(colours.get(index) or base[3 * index : 3 * index + 3] for index in range(256))
