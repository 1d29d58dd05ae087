"""Recorded sound: SOL and RIFF clips."""

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from construct import Bytes, Const, If, Int8ul, Int16ul, Int32ul, Struct, this

from formats import limits
from formats.errors import FormatError
from formats.schema import parse
from formats.sci.sound import dpcm

DPCM, SIXTEEN_BIT, SIGNED, STEREO = 1, 4, 8, 0x10
AUDIO_TYPE = 0x8D
PLAIN_RATE = 11025  # of samples that have no header
HIGHEST_RATE = 384_000
HEADER_SIZE = 13  # enough for a mark and a size
MARK = re.compile(rb"[\x0c\x0d\x8c\x8d][\x07\x0b\x0c]SOL\0|RIFF....WAVE", re.DOTALL)
PATCH_HEADERS = (b"\x8d\0", b"\x0d\0")
PCM = 1
MOST_CHUNKS = 64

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

_FLIP_SIGN = bytes(byte ^ 0x80 for byte in range(256))


class Era(Enum):
    """Interpreters differ on what the same SOL flags mean."""

    SCI1 = auto()
    SCI2 = auto()  # steps wrap around; 8 bits are always unsigned and 16 signed
    SCI21 = auto()  # as SCI2, with another table of 8-bit steps


class NotPcmError(FormatError):
    """A WAV file that may well be sound, in a coding that we leave to other programs."""


class Clip(NamedTuple):
    """Samples as WAV has them: unsigned if one byte wide, signed if two."""

    rate: int
    width: int
    samples: bytes
    channels: int = 1
    whole: bool = True  # False: its header promised more


def checked(clip: Clip) -> Clip:
    """With a rate that can be played, and whole frames only."""
    if not 0 < clip.rate <= HIGHEST_RATE:
        raise FormatError(f"a clip cannot have {clip.rate} samples a second")
    spare = len(clip.samples) % (clip.width * clip.channels)
    return clip._replace(samples=clip.samples[:-spare]) if spare else clip


def _stated_size(head: bytes) -> int | None:
    """Of the clip that begins with a mark here, header included. The earliest header does not say."""
    if head.startswith(b"RIFF"):
        return int(RiffChunk.sizeof() + parse(RiffChunk, head, "the clip's header").size)
    header = parse(SolHeader, head, "the clip's header")
    return None if header.length is None else int(header.header_size + 2 + header.length)


def _marks_in(data: bytes) -> list[int]:
    """A search for fixed bytes is many times faster than one for the pattern."""
    starts = []
    for word, lead in ((b"SOL\0", 2), (b"WAVE", 8)):
        position = lead - 1
        while (position := data.find(word, position + 1)) >= 0:
            if MARK.match(data, position - lead):
                starts.append(position - lead)
    return sorted(starts)


def find_clips(pieces: Iterable[bytes]) -> Iterator[tuple[int, int | None]]:
    """The offset and stated size of every clip in a volume that comes in pieces."""
    carried, base = b"", 0
    for piece in pieces:
        data = carried + piece
        judged = max(len(data) - HEADER_SIZE + 1, 0)  # a header that begins later may go on in the next piece
        for start in _marks_in(data):
            if start < judged:
                yield base + start, _stated_size(data[start : start + HEADER_SIZE])
        carried, base = data[judged:], base + judged
    for start in _marks_in(carried):
        yield base + start, None


def unwrapped(data: bytes) -> bytes:
    """A loose clip's own header doubles as a patch header, but some have one of those as well."""
    return data[2:] if data.startswith(PATCH_HEADERS) else data


def _read_riff(data: bytes) -> Clip:
    position, shape = 12, None
    for _ in range(MOST_CHUNKS):
        chunk = parse(RiffChunk, data, "the clip", position)
        position += RiffChunk.sizeof()
        if chunk.id == b"fmt ":
            shape = parse(WaveFormat, data, "the clip's format", position)
        elif chunk.id == b"data" and shape:
            if shape.codec != PCM or shape.bits not in (8, 16) or shape.channels not in (1, 2):
                raise NotPcmError("it is a WAV file, but not of 8-bit or 16-bit PCM")
            samples = data[position : position + chunk.size]
            return Clip(shape.rate, shape.bits // 8, samples, shape.channels, whole=len(samples) == chunk.size)
        position += chunk.size + chunk.size % 2
    raise FormatError("the clip has no samples")


def _coding(flags: int, era: Era) -> dpcm.Coding:
    return dpcm.WIDE if flags & SIXTEEN_BIT else dpcm.NEW_8 if era is Era.SCI21 else dpcm.OLD_8


def _proven_coding(body: bytes, likeliest: dpcm.Coding) -> dpcm.Coding:
    """Nothing in a clip says which 8-bit table it has, and games of about 1995 leave their version in doubt."""
    if likeliest is dpcm.WIDE or dpcm.drift(body, likeliest) <= likeliest.high:
        return likeliest
    other = dpcm.OLD_8 if likeliest is dpcm.NEW_8 else dpcm.NEW_8
    return other if dpcm.drift(body, other) <= other.silence else likeliest


def _swap_sign(samples: bytes, flags: int, era: Era) -> bytes:
    """Between the clip's own way and WAV's, in either direction."""
    width = 2 if flags & SIXTEEN_BIT else 1
    if era is not Era.SCI1 or (width == 2) == bool(flags & SIGNED):
        return samples
    flipped = bytearray(samples)
    flipped[width - 1 :: width] = samples[width - 1 :: width].translate(_FLIP_SIGN)
    return bytes(flipped)


def _read_sol(data: bytes, era: Era) -> Clip:
    header = parse(SolHeader, data, "the clip's header")
    body = data[header.header_size + 2 :][: header.length]
    channels = 2 if header.flags & STEREO else 1
    if header.flags & DPCM:
        coding = _proven_coding(body, _coding(header.flags, era))
        samples = dpcm.decode(body, coding, channels=channels, wraps=era is not Era.SCI1)
    else:
        samples = _swap_sign(body, header.flags, era)
    width = 2 if header.flags & SIXTEEN_BIT else 1
    return Clip(header.rate, width, samples, channels, whole=header.length in (None, len(body)))


def read_clip(data: bytes, era: Era = Era.SCI1) -> Clip:
    """A clip that begins with a mark."""
    limits.CLIP_SIZE.check(len(data))
    if not MARK.match(data):
        raise FormatError("it is neither a SOL clip nor a WAV file")
    return checked(_read_riff(data) if data.startswith(b"RIFF") else _read_sol(data, era))


def read_plain(data: bytes, era: Era = Era.SCI1) -> Clip:
    """A clip from a place where one with no header may stand."""
    return read_clip(data, era) if MARK.match(data) else Clip(PLAIN_RATE, 1, data)


def write_sol(body: bytes, flags: int = 0, *, rate: int = PLAIN_RATE, header_size: int = 11) -> bytes:
    """A header before samples or codes that are as `flags` says."""
    fields = {"type": AUDIO_TYPE, "header_size": header_size, "rate": rate, "flags": flags, "length": len(body)}
    return bytes(SolHeader.build(fields)).ljust(header_size + 2, b"\0") + body


def write_clip(clip: Clip, era: Era = Era.SCI1, *, compressed: bool = False) -> bytes:
    flags = (SIXTEEN_BIT | SIGNED if clip.width == 2 else 0) | (STEREO if clip.channels == 2 else 0)
    if not compressed:
        return write_sol(clip.samples, flags, rate=clip.rate)
    codes = dpcm.encode(clip.samples, _coding(flags, era), channels=clip.channels)
    return write_sol(codes, flags | DPCM, rate=clip.rate)
