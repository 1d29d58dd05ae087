"""WAV files as sound editors save them."""

from typing import NamedTuple

from construct import Bytes, Const, If, Int16ul, Int32ul, Padding, Struct, this

from formats import limits
from formats.errors import FormatError
from formats.schema import parse

INTEGER, FLOAT, EXTENSIBLE = 1, 3, 0xFFFE

Head = Struct(Const(b"RIFF"), Padding(4), Const(b"WAVE"))
ChunkHead = Struct("tag" / Bytes(4), "size" / Int32ul)
Format = Struct(
    "coding" / Int16ul,
    "channels" / Int16ul,
    "rate" / Int32ul,
    Padding(4),  # bytes a second
    "frame_size" / Int16ul,
    Padding(2),  # the bits that count, which are the top ones of a sample
    "extension" / If(this.coding == EXTENSIBLE, Struct(Padding(8), "coding" / Int16ul)),
)


class Wave(NamedTuple):
    samples: bytes  # whole frames, little-endian; unsigned if one byte wide
    rate: int
    width: int
    channels: int
    floating: bool = False

    @property
    def frames(self) -> int:
        return len(self.samples) // (self.width * self.channels)


def _chunks(data: bytes) -> dict[bytes, bytes]:
    """A program that writes to a pipe cannot know the last size, so one that is too large is taken to the end."""
    parse(Head, data, "the head of a WAV file")
    found: dict[bytes, bytes] = {}
    at, count = Head.sizeof(), 0
    while at + ChunkHead.sizeof() <= len(data):
        count = limits.ENTRIES.check(count + 1)
        head = parse(ChunkHead, data, "a chunk", at)
        at += ChunkHead.sizeof()
        found.setdefault(head.tag, data[at : at + head.size])
        at += head.size + head.size % 2
    return found


def read_wave(data: bytes) -> Wave:
    chunks = _chunks(data)
    if b"fmt " not in chunks or b"data" not in chunks:
        raise FormatError("it lacks its format or its samples")
    shape = parse(Format, chunks[b"fmt "], "its format")
    coding = shape.extension.coding if shape.extension else shape.coding
    if coding not in (INTEGER, FLOAT):
        raise FormatError("its samples are compressed; save it as PCM")
    width, spare = divmod(shape.frame_size, shape.channels or 1)
    if spare or not shape.channels or not shape.rate or width not in ((4, 8) if coding == FLOAT else (1, 2, 3, 4)):
        raise FormatError("its format is not valid")
    samples = chunks[b"data"]
    whole = samples[: len(samples) - len(samples) % shape.frame_size]
    return Wave(whole, shape.rate, width, shape.channels, floating=coding == FLOAT)
