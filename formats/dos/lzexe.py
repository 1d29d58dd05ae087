"""LZEXE 0.90 and 0.91."""

from construct import Int16ul, Struct

from formats.dos import relocations
from formats.dos.mz import PARAGRAPH, Program, aligned, paragraphs
from formats.dos.relocations import Relocations
from formats.errors import FormatError
from formats.lz import lzexe as stream
from formats.schema import parse, take, word_bytes

MARKS = {b"LZ09": "lzexe 0.90", b"LZ91": "lzexe 0.91"}
ENTRY_POINTS = {0x12: "lzexe 0.90", 0x0E: "lzexe 0.91"}
OLD_ENTRY, NEW_ENTRY = ENTRY_POINTS
OLD_TABLE, NEW_TABLE = 0x19D, 0x158  # where the relocations lie, after the loader's code
LONG_STEP = 0xFFF0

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


def _read_steps(data: bytes, offset: int) -> Relocations:
    """Version 0.91 gives the distance from each place to the next."""
    places: list[int] = []
    place = 0
    while True:
        step, offset = take(data, offset, 1, relocations.WHAT)[0], offset + 1
        if not step:
            step, offset = relocations.word_at(data, offset), offset + 2
            if step == 1:
                return tuple(places)
        place += step or LONG_STEP
        if step:
            places.append(place)


def _write_steps(places: Relocations) -> bytes:
    out, latest = b"", 0
    for place in sorted(places):
        long_steps, rest = divmod(place - latest - 2, LONG_STEP)
        step, latest = rest + 2, place
        out += bytes(3) * long_steps + (bytes([step]) if step < 256 else b"\0" + word_bytes([step]))
    return out + b"\0\1\0"


def _read_relocations(program: Program, loader: bytes) -> Relocations | None:
    if len(loader) <= PARAGRAPH:  # a loader with no code has no table either
        return ()
    try:
        if program.ip == OLD_ENTRY:
            return relocations.read_blocks(loader, OLD_TABLE)
        return _read_steps(loader, NEW_TABLE)
    except FormatError:
        return None


def unpack(program: Program) -> Program:
    end = PARAGRAPH * program.cs
    header = parse(LoaderHeader, program.image, "the loader", end)
    start = end - PARAGRAPH * header.packed_paragraphs
    if start < 0:
        raise FormatError("the packed data starts before the load image")
    image = stream.decompress(program.image[start:end])
    places = _read_relocations(program, program.image[end:])
    return Program(image, header.cs, header.ip, ss=header.ss, sp=header.sp, relocations=places)


def salvage(program: Program) -> bytes:
    return stream.salvage(program.image)  # from the start, since the loader at the end may be lost


def pack(inner: Program, mark: bytes = b"LZ91") -> Program:
    """The packed form, without the loader's code."""
    packed, new = aligned(stream.compress(inner.image)), mark == b"LZ91"
    loader = LoaderHeader.build(inner._asdict() | {"packed_paragraphs": paragraphs(packed)})
    if inner.relocations and new:
        loader = loader.ljust(NEW_TABLE, b"\0") + _write_steps(inner.relocations)
    elif inner.relocations:
        loader = loader.ljust(OLD_TABLE, b"\0") + relocations.write_blocks(inner.relocations)
    return Program(packed + aligned(loader), paragraphs(packed), NEW_ENTRY if new else OLD_ENTRY, mark)
