"""PKLITE 1.00 to 2.01."""

from construct import Int8ul, Int16ul, Struct

from formats import limits
from formats.dos.control import ControlStream
from formats.dos.mz import PARAGRAPH, Program
from formats.errors import FormatError, LimitError
from formats.lz.matches import copy_match
from formats.schema import parse

VERSION_MASK, EXTRA, LARGE = 0x0FFF, 0x1000, 0x2000
ENTRY_POINT = (0xFFF0, 0x100)
LOADER_ROOM = 0x400
LONG = 0


def _run(first: str, values: range) -> dict[str, int]:
    """Consecutive codes of one length for consecutive values."""
    return {f"{int(first, 2) + step:0{len(first)}b}": value for step, value in enumerate(values)}


SMALL_LENGTHS = {"010": 2, "00": 3, "011": LONG} | _run("100", range(4, 6)) | _run("1100", range(6, 10))
LARGE_LENGTHS = (
    {"10": 2, "11": 3, "000": 4, "011100": LONG}
    | _run("0010", range(5, 8))
    | _run("01010", range(8, 11))
    | _run("011010", range(11, 13))
    | _run("0111010", range(13, 16))
    | _run("01111010", range(16, 19))
    | _run("011111010", range(19, 25))
)
HIGH_BYTES = (
    {"1": 0}
    | _run("0000", range(1, 3))
    | _run("00100", range(3, 7))
    | _run("010000", range(7, 14))
    | _run("0101110", range(14, 32))
)

Registers = Struct("ss" / Int16ul, "sp" / Int16ul, "cs" / Int16ul, "ip" / Int16ul)


def _flags(program: Program) -> int:
    return int.from_bytes(program.mark[:2], "little")


def signed(program: Program) -> str | None:
    if program.mark[2:8].upper() != b"PKLITE":
        return None
    major, minor = divmod(_flags(program) & VERSION_MASK, 256)
    return f"pklite {major}.{minor:02}"


def suspected(program: Program) -> str | None:
    return "pklite" if (program.cs, program.ip) == ENTRY_POINT else None


def _decode(stream: ControlStream, flags: int) -> bytes:
    large = flags & LARGE
    lengths = LARGE_LENGTHS if large else SMALL_LENGTHS
    out = bytearray()
    while True:
        if not stream.bit():
            out.append(stream.byte() ^ stream.bits_left if flags & EXTRA else stream.byte())
            continue
        length = stream.code(lengths)
        if length == LONG:
            code = stream.byte()
            if code == 255:
                return bytes(out)
            if code == 254 and large:
                continue
            if code >= 253:
                raise FormatError("the packed data holds an unknown code")
            length = code + (25 if large else 10)
        high = 0 if length == 2 else stream.code(HIGH_BYTES)
        copy_match(out, high << 8 | stream.byte(), length)
        limits.PROGRAM_SIZE.check(len(out))


def _entry_point(image: bytes, offset: int, flags: int) -> tuple[int, int] | None:
    """CS and IP, if a relocation table and the registers fill the rest of the image."""
    counter, last, segment_size = (Int16ul, 0xFFFF, 0) if flags & EXTRA else (Int8ul, 0, 2)
    try:
        while (count := parse(counter, image, "the relocations", offset)) != last:
            offset += counter.sizeof() + segment_size + 2 * count
        offset += counter.sizeof()
        registers = parse(Registers, image, "the registers", offset)
    except FormatError:
        return None
    return (registers.cs, registers.ip) if len(image) - offset < Registers.sizeof() + PARAGRAPH else None


def _search(image: bytes, flags: int) -> tuple[bytes, tuple[int, int] | None] | None:
    """The loader's size varies, so try each start and keep the longest stream that ends cleanly."""
    best: tuple[bytes, int] | None = None
    for start in range(0, min(LOADER_ROOM + 1, len(image)), PARAGRAPH):
        try:
            stream = ControlStream(image, start)
            out = _decode(stream, flags)
        except LimitError:
            raise
        except FormatError:
            continue
        # A few bytes of loader code can pass for a stream; the real one fills most of the file.
        if stream.offset - start > (len(image) - start) // 2 and (not best or len(out) > len(best[0])):
            best = out, stream.offset
    return best and (best[0], _entry_point(image, best[1], flags))


def unpack(program: Program) -> Program:
    stated = _search(program.image, _flags(program)) if signed(program) else None
    if stated and stated[1]:
        return Program(stated[0], *stated[1])
    # The flags are missing or suspect. The extra mode decodes either way; its relocation table tells it apart.
    for flags in (0, LARGE, EXTRA, LARGE | EXTRA):
        found = _search(program.image, flags)
        if found and found[1]:
            return Program(found[0], *found[1])
    if stated:
        return Program(stated[0], 0, 0)
    raise FormatError("no stream in it decodes, so it is damaged or a scrambled variant")
