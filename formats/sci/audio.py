"""SCI1.1 audio: SOL and RIFF clips, and the maps that say where they lie."""

import itertools
import re
import struct
from collections.abc import Iterable
from typing import NamedTuple

from construct import Bytes, Const, If, Int8ul, Int16ul, Int24ul, Int32ul, Struct, this

from formats import limits
from formats.errors import FormatError
from formats.pixels import spread
from formats.schema import parse, parse_all, take

DPCM, SIXTEEN_BIT, SIGNED = 1, 4, 8
EFFECTS_MAP = 65535
MARK = re.compile(rb"\x8d[\x07\x0b\x0c]SOL\0|RIFF....WAVE", re.DOTALL)

SolHeader = Struct(
    "type" / Int8ul,
    "header_size" / Int8ul,  # less 2
    Const(b"SOL\0"),
    "rate" / Int16ul,
    "flags" / Int8ul,
    "length" / If(this.header_size >= 11, Int32ul),
)
RiffChunk = Struct("id" / Bytes(4), "size" / Int32ul)
WaveFormat = Struct(
    "codec" / Int16ul,
    "channels" / Int16ul,
    "rate" / Int32ul,
    "byte_rate" / Int32ul,
    "frame_size" / Int16ul,
    "bits" / Int16ul,
)
EffectByOffset = Struct("number" / Int16ul, "offset" / Int32ul)
EffectByStep = Struct("number" / Int16ul, "offset" / Int24ul)  # from the one before

_STEPS_8 = (0, 1, 2, 3, 6, 10, 15, 21, -21, -15, -10, -6, -3, -2, -1, 0)
_RISES = (0, 8, *range(16, 513, 16), *range(520, 1025, 8), *range(1088, 2049, 64), *range(2304, 4097, 256))
_STEPS_16 = tuple(sign * rise for sign in (1, -1) for rise in (*_RISES, 5120, 6144, 7168, 8192, 12288, 16384))
_FLIP_SIGN = bytes(byte ^ 0x80 for byte in range(256))


class Clip(NamedTuple):
    """Samples as WAV has them: unsigned if one byte wide, signed if two."""

    rate: int
    width: int
    samples: bytes
    channels: int = 1


def _integrate(steps: Iterable[int], level: int, low: int, high: int) -> list[int]:
    levels = []
    for step in steps:
        level += step
        if not low <= level <= high:
            level = low if level < low else high
        levels.append(level)
    return levels


def _read_riff(data: bytes) -> Clip:
    position, shape = 12, None
    for _ in range(64):
        chunk = parse(RiffChunk, data, "the clip", position)
        position += RiffChunk.sizeof()
        if chunk.id == b"fmt ":
            shape = parse(WaveFormat, data, "the clip's format", position)
        elif chunk.id == b"data" and shape:
            if shape.codec != 1 or shape.bits not in (8, 16) or shape.channels not in (1, 2):
                break
            samples = take(data, position, limits.DECODED_SIZE.check(chunk.size), "the clip")
            return Clip(shape.rate, shape.bits // 8, samples, shape.channels)
        position += chunk.size + chunk.size % 2
    raise FormatError("the clip is not 8-bit or 16-bit PCM")


def read_clip(data: bytes) -> Clip:
    if data.startswith(b"RIFF"):
        return _read_riff(data)
    header = parse(SolHeader, data, "the clip's header")
    start = header.header_size + 2
    length = limits.DECODED_SIZE.check(len(data) - start if header.length is None else header.length)
    body = take(data, start, length, "the clip")
    wide = bool(header.flags & SIXTEEN_BIT)
    if header.flags & DPCM and wide:
        body = struct.pack(f"<{len(body)}h", *_integrate(map(_STEPS_16.__getitem__, body), 0, -32768, 32767))
    elif header.flags & DPCM:
        body = bytes(_integrate(map(_STEPS_8.__getitem__, spread(body, 4)), 128, 0, 255))
    elif wide != bool(header.flags & SIGNED):
        flipped = bytearray(body)
        flipped[wide :: 1 + wide] = body[wide :: 1 + wide].translate(_FLIP_SIGN)
        body = bytes(flipped)
    return Clip(header.rate, 1 + wide, body)


def read_effects_map(data: bytes) -> dict[int, int]:
    """The offset of each effect."""
    by_offset = data.endswith(b"\xff" * 6) and len(data) % EffectByOffset.sizeof() == 0
    records = parse_all(EffectByOffset if by_offset else EffectByStep, data, "the audio map")
    records = list(itertools.takewhile(lambda record: record.number != 0xFFFF, records))
    offsets = [record.offset for record in records]
    places = offsets if by_offset else itertools.accumulate(offsets)
    return {record.number: place for record, place in zip(records, places, strict=True)}
