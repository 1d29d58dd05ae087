"""LZEXE 0.90 and 0.91."""

from construct import Int16ul, Struct

from formats import limits
from formats.dos.control import ControlStream
from formats.dos.mz import PARAGRAPH, Program
from formats.errors import FormatError, LimitError
from formats.lz.matches import copy_match
from formats.schema import parse

MARKS = {b"LZ09": "lzexe 0.90", b"LZ91": "lzexe 0.91"}
ENTRY_POINTS = {0x12: "lzexe 0.90", 0x0E: "lzexe 0.91"}

LoaderHeader = Struct(
    "ip" / Int16ul,
    "cs" / Int16ul,
    "sp" / Int16ul,
    "ss" / Int16ul,
    "packed_paragraphs" / Int16ul,
)


def signed(program: Program) -> str | None:
    return MARKS.get(program.mark[:4])


def suspected(program: Program) -> str | None:
    return ENTRY_POINTS.get(program.ip)


def _decode(stream: ControlStream, out: bytearray) -> None:
    """Add to `out` up to the end mark."""
    bit, byte = stream.bit, stream.byte
    while True:
        if bit():
            out.append(byte())
        elif not bit():
            length = 2 + 2 * bit() + bit()
            copy_match(out, 256 - byte(), length)
        else:
            low, high = byte(), byte()
            length = (high & 7) + 2 if high & 7 else byte() + 1
            if length == 1:
                return
            if length > 2:  # 2 only tells the loader to move its segments
                copy_match(out, 8192 - ((high >> 3) << 8 | low), length)
                limits.PROGRAM_SIZE.check(len(out))


def unpack(program: Program) -> Program:
    loader = PARAGRAPH * program.cs
    header = parse(LoaderHeader, program.image, "the loader", loader)
    start = loader - PARAGRAPH * header.packed_paragraphs
    if start < 0:
        raise FormatError("the packed data starts before the load image")
    stream, out = ControlStream(program.image[start:loader], 0), bytearray()
    _decode(stream, out)
    # Damage soon decodes as an end mark. Without a signature, this is also all that shows that it is LZEXE.
    if loader - start - stream.offset >= 2 * PARAGRAPH:
        raise FormatError("the packed data ends early")
    return Program(bytes(out), header.cs, header.ip)


def salvage(program: Program) -> bytes:
    """What a damaged stream still gives. It falls back into step after a while, though not at the old offsets."""
    stream, out = ControlStream(program.image, 0), bytearray()  # the loader, at the end, may be lost
    while stream.offset < len(program.image):
        try:
            _decode(stream, out)
        except LimitError:
            raise
        except FormatError:
            continue
    return bytes(out)
