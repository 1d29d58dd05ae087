"""Microsoft's EXEPACK."""

from construct import Const, Default, Int16ul, Select, Struct

from formats.dos.mz import PARAGRAPH, Program
from formats.errors import FormatError
from formats.schema import parse

FILL, COPY, LAST = 0xB0, 0xB2, 0x01
MARK = b"RB"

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


def unpack(program: Program) -> Program:
    loader = PARAGRAPH * program.cs
    header = parse(LoaderHeader, program.image, "the loader", loader)
    padding = PARAGRAPH * max(0, header.get("skip", 1) - 1)
    packed = program.image[: max(0, loader - padding)]
    write = size = max(0, PARAGRAPH * header.paragraphs - padding)
    out = bytearray(packed[:size].ljust(size, b"\0"))
    read = len(packed.rstrip(b"\xff"))
    while True:
        if read < 3:
            raise FormatError("the packed data ends early")
        opcode, count = packed[read - 1], int.from_bytes(packed[read - 3 : read - 1], "little")
        if opcode & ~LAST not in (FILL, COPY):
            raise FormatError(f"the packed data holds an unknown command, {opcode:02X}")
        stored = 1 if opcode & ~LAST == FILL else count
        read -= 3 + stored
        write -= count
        if read < 0 or write < 0:
            raise FormatError("a command reaches outside the image")
        out[write : write + count] = packed[read : read + stored] * (count if stored == 1 else 1)
        if opcode & LAST:
            return Program(bytes(out), header.cs, header.ip)
