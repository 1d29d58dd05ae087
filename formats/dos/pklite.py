"""PKLITE 1.00 to 2.01."""

from construct import Int16ul, Struct

from formats.dos import relocations
from formats.dos.mz import PARAGRAPH, Program
from formats.errors import FormatError, LimitError
from formats.lz import pklite as stream
from formats.schema import parse, take, word_bytes

VERSION_MASK, EXTRA, LARGE = 0x0FFF, 0x1000, 0x2000
ENTRY_POINT = (0xFFF0, 0x100)
LOADER_ROOM = 0x400
EXTRA_BLOCK, EXTRA_END = 0xFFF0, 0xFFFF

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


def _read_relocations(data: bytes, *, extra: bool) -> tuple[list[int], int]:
    """The places, and where their table ends."""
    places: list[int] = []
    offset = base = 0
    if extra:
        while (count := relocations.word_at(data, offset)) != EXTRA_END:
            places += relocations.read_run(data, offset + 2, count, base)
            offset, base = offset + 2 + 2 * count, base + EXTRA_BLOCK
        return places, offset + 2
    while count := take(data, offset, 1, relocations.WHAT)[0]:
        places += relocations.read_run(data, offset + 3, count, PARAGRAPH * relocations.word_at(data, offset + 1))
        offset += 3 + 2 * count
    return places, offset + 1


def _write_relocations(places: relocations.Relocations, *, extra: bool) -> bytes:
    if not extra:
        return b"".join(b"\1" + word_bytes(divmod(place, PARAGRAPH)) for place in places) + b"\0"
    numbers = range(max(places, default=-1) // EXTRA_BLOCK + 1)
    blocks = ([place % EXTRA_BLOCK for place in places if place // EXTRA_BLOCK == number] for number in numbers)
    return b"".join(word_bytes([len(block), *block]) for block in blocks) + word_bytes([EXTRA_END])


def _with_tail(image: bytes, tail: bytes, *, extra: bool) -> Program:
    """The program has no relocations unless their table and the registers fill all that follows the stream."""
    try:
        places, end = _read_relocations(tail, extra=extra)
        registers = parse(Registers, tail, "the registers", end)
        if len(tail) - end < Registers.sizeof() + PARAGRAPH:
            return Program(image, registers.cs, registers.ip, b"", registers.ss, registers.sp, tuple(places))
    except FormatError:
        pass
    return Program(image, 0, 0, relocations=None)


def _search(packed: bytes, flags: int) -> Program | None:
    """The loader's size varies, so try each start and keep the longest stream that ends cleanly."""
    best: tuple[bytes, bytes] | None = None
    for start in range(0, min(LOADER_ROOM + 1, len(packed)), PARAGRAPH):
        try:
            image, end = stream.read(packed[start:], large=bool(flags & LARGE), extra=bool(flags & EXTRA))
        except LimitError:
            raise
        except FormatError:
            continue
        # A few bytes of loader code can pass for a stream; the real one fills most of the file.
        if end > (len(packed) - start) // 2 and (not best or len(image) > len(best[0])):
            best = image, packed[start + end :]
    return _with_tail(*best, extra=bool(flags & EXTRA)) if best else None


def unpack(program: Program) -> Program:
    stated = _search(program.image, _flags(program)) if signed(program) else None
    if stated and stated.relocations is not None:
        return stated
    # The flags are missing or suspect. The extra mode decodes either way; its relocation table tells it apart.
    for flags in (0, LARGE, EXTRA, LARGE | EXTRA):
        found = _search(program.image, flags)
        if found and found.relocations is not None:
            return found
    if stated:
        return stated
    raise FormatError("no stream in it decodes, so it is damaged or a scrambled variant")


def pack(inner: Program, flags: int, loader: bytes) -> Program:
    """The packed form in version 1.12, after whatever stands in for the loader's code."""
    extra = bool(flags & EXTRA)
    packed = stream.compress(inner.image, large=bool(flags & LARGE), extra=extra)
    tail = _write_relocations(inner.relocations or (), extra=extra) + Registers.build(inner._asdict())
    return Program(loader + packed + tail, *ENTRY_POINT, word_bytes([flags | 0x10C]) + b"PKLITE")
