"""The MZ header, and the load image that it describes."""

from typing import Any, NamedTuple

from construct import Bytes, Default, Int16ul, OneOf, Struct

from formats import limits
from formats.dos.relocations import Relocations, read_pairs, write_pairs
from formats.errors import FormatError
from formats.schema import parse

MAGICS = (b"MZ", b"ZM")
PAGE = 512
PARAGRAPH = 16
SMALLEST_HEADER = 64
ALL_MEMORY = 0xFFFF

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
    ss: int = 0
    sp: int = 0
    relocations: Relocations | None = ()  # None: they are damaged, so the image can be read but not run


def paragraphs(data: bytes) -> int:
    return -(-len(data) // PARAGRAPH)


def aligned(data: bytes, filler: bytes = b"\0") -> bytes:
    return data + filler * (-len(data) % PARAGRAPH)


class Surroundings(NamedTuple):
    """What a program needs besides its image, and what unpacking it must not change."""

    least: int = 0  # paragraphs of memory, the image's included
    most: int = 2 * ALL_MEMORY
    overlay: bytes = b""


def _read_header(data: bytes) -> tuple[Any, int, int]:
    """The header, and the bounds of the load image."""
    if data[:2] not in MAGICS:
        raise FormatError("it is not a DOS executable (it does not begin with MZ)")
    header = parse(MzHeader, data, "the MZ header")
    start = PARAGRAPH * header.header_paragraphs
    end = PAGE * header.pages - (-header.last_page_bytes % PAGE)
    if start > min(end, len(data)):
        raise FormatError("the MZ header is larger than the file")
    return header, start, end


def read_program(data: bytes) -> Program:
    header, start, end = _read_header(data)
    image = data[start:end]
    limits.PROGRAM_SIZE.check(len(image))
    try:
        places = read_pairs(data, header.relocation_offset, header.relocations) if header.relocations else ()
    except FormatError:
        places = None
    return Program(image, header.cs, header.ip, data[MzHeader.sizeof() : 0x80], header.ss, header.sp, places)


def read_surroundings(data: bytes) -> Surroundings:
    header, start, end = _read_header(data)
    size = paragraphs(data[start:end])
    most = Surroundings().most if header.max_extra == ALL_MEMORY else size + header.max_extra
    return Surroundings(size + header.min_extra, most, data[end:])


def with_image(data: bytes, image: bytes) -> bytes:
    """A file that is not packed, with another load image of the same length."""
    _, start, _ = _read_header(data)
    return data[:start] + image + data[start + len(image) :]


def write_program(program: Program, surroundings: Surroundings | None = None) -> bytes:
    least, most, overlay = surroundings or Surroundings()
    if program.relocations is None or max(program.relocations, default=0) > len(program.image):
        raise FormatError("its relocations are damaged, so it would not run once unpacked")
    tail = program.mark + write_pairs(program.relocations)
    start = max(SMALLEST_HEADER, PARAGRAPH * paragraphs(bytes(MzHeader.sizeof()) + tail))
    size, own = start + len(program.image), paragraphs(program.image)
    min_extra = min(max(0, least - own), ALL_MEMORY)
    header: bytes = MzHeader.build(
        {
            "last_page_bytes": size % PAGE,
            "pages": -(-size // PAGE),
            "relocations": len(program.relocations),
            "header_paragraphs": start // PARAGRAPH,
            "min_extra": min_extra,
            "max_extra": min(max(min_extra, most - own), ALL_MEMORY),
            "ss": program.ss,
            "sp": program.sp,
            "ip": program.ip,
            "cs": program.cs,
            "relocation_offset": MzHeader.sizeof() + (len(program.mark) if program.relocations else 0),
        }
    )
    return (header + tail).ljust(start, b"\0") + program.image + overlay
