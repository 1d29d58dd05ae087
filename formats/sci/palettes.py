"""SCI1 and SCI1.1 palettes, which often define only some entries."""

from construct import Int8ul, Int16ul, Padding, Struct

from formats.pixels import split
from formats.schema import parse, take

SCI1_SIZE = 1284
SCI1_ENTRIES = 260  # after 256 remap bytes and a time stamp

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


def read_palette(data: bytes) -> Colours:
    if len(data) < Sci11Header.sizeof():
        return {}
    header = parse(Sci11Header, data, "the palette")
    if data[:2] == b"\0\1" or (data[:2] == b"\0\0" and not header["count"]):
        start, first, count, size = SCI1_ENTRIES, 0, 256, 4
    else:
        start, first, size = Sci11Header.sizeof(), header.first, 3 if header.format else 4
        count = min(header["count"], 256 - first)
    entries = split(take(data, start, count * size, "the palette"), size)
    return {index: entry[-3:] for index, entry in enumerate(entries, first) if size == 3 or entry[0]}


def apply(base: bytes, colours: Colours) -> bytes:
    """Lay `colours` over a full palette. The interpreter keeps 0 black and 255 white."""
    middle = (colours.get(index) or base[3 * index : 3 * index + 3] for index in range(1, 255))
    return b"\0\0\0" + b"".join(middle) + b"\xff\xff\xff"
