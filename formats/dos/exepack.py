"""Microsoft's EXEPACK."""

from construct import Const, Default, Int16ul, Select, Struct

from formats.dos import relocations
from formats.dos.mz import PARAGRAPH, Program, aligned, paragraphs
from formats.errors import FormatError
from formats.lz import exepack as stream
from formats.schema import parse

MARK = b"RB"
LAST_WORDS = b"Packed file is corrupt"  # the loader's message, which the relocations follow
EXIT = b"\xcd\x21\xb8\xff\x4c\xcd\x21"  # the code before that message, in translated loaders too

_FIELDS = (
    "ip" / Int16ul,
    "cs" / Int16ul,
    "scratch" / Default(Int16ul, 0),
    "loader_size" / Default(Int16ul, 0),
    "sp" / Default(Int16ul, 0),
    "ss" / Default(Int16ul, 0),
    "paragraphs" / Int16ul,
)
LoaderHeader = Select(
    Struct(*_FIELDS, "skip" / Int16ul, Const(MARK)),  # skip: paragraphs of padding before the loader, plus one
    Struct(*_FIELDS, Const(MARK)),
)


def signed(program: Program) -> str | None:
    mark = PARAGRAPH * program.cs + 14
    return "exepack" if MARK in (program.image[mark : mark + 2], program.image[mark + 2 : mark + 4]) else None


def suspected(program: Program) -> str | None:
    return None


def _read_relocations(loader: bytes) -> relocations.Relocations | None:
    if len(loader) <= 2 * PARAGRAPH:  # a loader with no code has no table either
        return ()
    message = loader.find(EXIT) + len(EXIT) if EXIT in loader else loader.find(LAST_WORDS)
    try:
        return relocations.read_blocks(loader, message + len(LAST_WORDS)) if message >= 0 else None
    except FormatError:
        return None


def unpack(program: Program) -> Program:
    loader = PARAGRAPH * program.cs
    header = parse(LoaderHeader, program.image, "the loader", loader)
    padding = PARAGRAPH * max(0, header.get("skip", 1) - 1)
    packed = program.image[: max(0, loader - padding)]
    image = stream.decompress(packed, max(0, PARAGRAPH * header.paragraphs - padding))
    places = _read_relocations(program.image[loader:])
    return Program(image, header.cs, header.ip, ss=header.ss, sp=header.sp, relocations=places)


def pack(inner: Program) -> Program:
    """The packed form, without the loader's code."""
    packed = aligned(stream.compress(inner.image), stream.PADDING)
    header = LoaderHeader.build(inner._asdict() | {"paragraphs": len(inner.image) // PARAGRAPH, "skip": 1})
    table = LAST_WORDS + relocations.write_blocks(inner.relocations) if inner.relocations else b""
    return Program(packed + aligned(header + table), paragraphs(packed), len(header))
