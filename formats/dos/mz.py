"""The MZ header, and the load image that it describes."""

from typing import NamedTuple

from construct import Bytes, Default, Int16ul, OneOf, Struct

from formats import limits
from formats.errors import FormatError
from formats.schema import parse

MAGICS = (b"MZ", b"ZM")
PAGE = 512
PARAGRAPH = 16

MzHeader = Struct(
    "magic" / Default(OneOf(Bytes(2), MAGICS), b"MZ"),
    "last_page_bytes" / Int16ul,  # 0: a whole page
    "pages" / Int16ul,
    "relocations" / Default(Int16ul, 0),
    "header_paragraphs" / Int16ul,
    "min_extra" / Default(Int16ul, 0),
    "max_extra" / Default(Int16ul, 0xFFFF),
    "ss" / Default(Int16ul, 0),
    "sp" / Default(Int16ul, 0),
    "checksum" / Default(Int16ul, 0),
    "ip" / Int16ul,
    "cs" / Int16ul,
    "relocation_offset" / Default(Int16ul, 0x1C),
    "overlay" / Default(Int16ul, 0),
)


class Program(NamedTuple):
    image: bytes
    cs: int
    ip: int
    mark: bytes = b""  # what follows the fixed header, where packers sign; lost once a packer has wrapped it


def read_program(data: bytes) -> Program:
    if data[:2] not in MAGICS:
        raise FormatError("it is not a DOS executable (it does not begin with MZ)")
    header = parse(MzHeader, data, "the MZ header")
    start = PARAGRAPH * header.header_paragraphs
    end = PAGE * header.pages - (-header.last_page_bytes % PAGE)
    if start > min(end, len(data)):
        raise FormatError("the MZ header is larger than the file")
    image = data[start:end]
    limits.PROGRAM_SIZE.check(len(image))
    return Program(image, header.cs, header.ip, data[MzHeader.sizeof() : 0x80])
