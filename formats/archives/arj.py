"""ARJ, in one volume or several."""

import itertools
import re
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from construct import Const, Default, GreedyBytes, Int8ul, Int16ul, Int32ul, Padding, Prefixed, Struct

from formats.archives.checksums import Checksum
from formats.archives.members import ENCRYPTED, Files, Kind, Listing, Member, UnsupportedError, at_once, unknown_method
from formats.archives.probe import Probe
from formats.archives.spans import Held, Span, search, window
from formats.errors import FormatError
from formats.lz import arj4, lh5
from formats.schema import dos_text, parse

MARK = b"\x60\xea"
LIKELY_HEADER = re.compile(rb"\x60\xea(?=.[\0-\x0a])", re.DOTALL)
_LAST_NUMBER = re.compile(r"[0-9]{1,9}(?=[^0-9]*$)")
LONGEST_HEADER = 2600
IS_ENCRYPTED, GOES_ON, BEGAN_BEFORE = 1, 4, 8  # flags
BINARY, TEXT, ARCHIVE = 0, 1, 2  # what a header describes
HUFFMAN = at_once(partial(lh5.decompress, count_bits=5))
DECODERS = {0: None, 1: HUFFMAN, 2: HUFFMAN, 3: HUFFMAN, 4: at_once(arj4.decompress)}

Block = Struct("body" / Prefixed(Int16ul, GreedyBytes), "crc" / Int32ul)  # a header, or an extension of one
Fields = Struct(
    "name_offset" / Default(Int8ul, 30),
    "versions" / Default(Int8ul[2], [3, 1]),
    "system" / Default(Int8ul, 0),
    "flags" / Default(Int8ul, 0),
    "method" / Default(Int8ul, 0),
    "kind" / Int8ul,
    Padding(1),
    "time" / Default(Int32ul, 0x21 << 16),
    "packed_size" / Default(Int32ul, 0),
    "size" / Default(Int32ul, 0),
    "crc" / Default(Int32ul, 0),
    Padding(6),
)


class _Header(NamedTuple):
    kind: int
    flags: int
    member: Member
    end: int  # of its data


def _read_block(span: Span, at: int, longest: int) -> tuple[bytes, int]:
    """Its body, which is empty at the end of a list, and the offset after it."""
    size = parse(Int16ul, span.read(at, 2), "a header")
    if not size:
        return b"", at + 2
    block = parse(Block, span.read(at, min(size, longest) + 6), "a header")
    if zlib.crc32(block.body) != block.crc:
        raise FormatError("the checksum of a header is wrong")
    return block.body, at + size + 6


def _read_header(span: Span, at: int) -> _Header | None:
    """None at the end of the archive."""
    parse(Const(MARK), span.read(at, 2), "a header")
    body, at = _read_block(span, at + 2, LONGEST_HEADER)
    if not body:
        return None
    extension = body
    while extension:
        extension, at = _read_block(span, at, 0xFFFF)
    fields = parse(Fields, body, "a header")
    fault = None if fields.method in DECODERS else unknown_method(fields.method)
    packed = window(span, at, 0 if fields.kind == ARCHIVE else fields.packed_size)
    member = Member(
        dos_text(body, fields.name_offset),
        fields.size,
        packed,
        DECODERS.get(fields.method),
        Checksum(zlib.crc32, fields.crc),
        UnsupportedError(ENCRYPTED) if fields.flags & IS_ENCRYPTED else fault,
    )
    return _Header(fields.kind, fields.flags, member, at + packed.size)


def _next_header(span: Span, start: int) -> int | None:
    for at in search(span, LIKELY_HEADER, start):
        try:
            if _read_header(span, at):
                return at
        except FormatError:
            continue
    return None


def _headers(span: Span, at: int | None) -> Iterator[_Header | FormatError]:
    while at is not None:
        try:
            header = _read_header(span, at)
        except FormatError as error:
            yield FormatError(f"at byte {at:,}, {error}")
            at = _next_header(span, at + 1)
            continue
        if not header:
            return
        yield header
        at = header.end


def find(probe: Probe) -> int | None:
    if LIKELY_HEADER.match(probe.head):
        return None if _next_header(Held(probe.span.read(0, 3 * LONGEST_HEADER)), 0) is None else 0
    return _next_header(Held(probe.stub), 0)  # the stub itself holds a false mark, hence the whole test


def _flags(span: Span, at: int, index: int) -> int:
    """Of the archive's own header, or of the one after it."""
    with suppress(FormatError, OSError):  # the listing reports it
        header = next(itertools.islice(_headers(span, at), index, None), None)
        if isinstance(header, _Header):
            return header.flags
    return 0


def goes_on(span: Span, start: int) -> bool:
    """Whether another volume follows this one."""
    return bool(_flags(span, start, 0) & GOES_ON)


def began_before(span: Span, start: int) -> bool:
    """Whether its first member is the rest of one from another volume."""
    return bool(_flags(span, start, 1) & BEGAN_BEFORE)


def is_volume(span: Span, start: int) -> bool:
    return goes_on(span, start) or began_before(span, start)


def next_names(name: str) -> list[str]:
    """What the volume after this one may be called, the likeliest first. Installers count in the stem too."""
    stem, _, extension = name.rpartition(".") if "." in name else (name, "", "")

    def counted(text: str) -> str:
        return _LAST_NUMBER.sub(lambda found: f"{int(found[0]) + 1:0{len(found[0])}}", text)

    if _LAST_NUMBER.search(extension):
        return [f"{stem}.{counted(extension).replace('A100', '100')}"]
    usual, by_stem = f"{stem}.A01", f"{counted(stem)}.{extension}"
    if by_stem == name:
        return [usual]
    return [usual, by_stem] if extension.upper() in ("ARJ", "EXE") else [by_stem, usual]


def _broken(member: Member, where: str) -> Member:
    return member._replace(fault=FormatError(f"it {where} in a volume that is missing"))


def members_of_volumes(volumes: Sequence[tuple[Span, int]]) -> Listing:
    """A member that is split is packed and checked a piece at a time."""
    begun: Member | None = None
    for header in (header for span, start in volumes for header in _headers(span, start)):
        if isinstance(header, FormatError):
            yield header
        elif header.kind in (BINARY, TEXT):
            member = header.member
            if begun and header.flags & BEGAN_BEFORE and begun.path == member.path:
                member, begun = begun._replace(rest=(*begun.rest, member)), None
            elif header.flags & BEGAN_BEFORE:
                member = _broken(member, "begins")
            if begun:
                yield _broken(begun, "goes on")
            begun = member if header.flags & GOES_ON else None
            if not begun:
                yield member
    if begun:
        yield _broken(begun, "goes on")


def members(span: Span, start: int) -> Listing:
    return members_of_volumes([(span, start)])


KIND = Kind("arj", find, members)


def _write_header(name: str, **fields: int) -> bytes:
    body = Fields.build(fields) + name.encode("cp437") + b"\0\0"
    return MARK + bytes(Block.build({"body": body, "crc": zlib.crc32(body)})) + b"\0\0"


def write(files: Files, method: int = 1, *, flags: int = 0) -> bytes:
    out = [_write_header("", kind=ARCHIVE)]
    for name, data in files.items():
        packed = data if method == 0 else arj4.compress(data) if method == 4 else lh5.compress(data, count_bits=5)
        sizes = {"packed_size": len(packed), "size": len(data), "crc": zlib.crc32(data)}
        out += [_write_header(name, kind=BINARY, flags=flags, method=method, **sizes), packed]
    return b"".join(out) + MARK + b"\0\0"
