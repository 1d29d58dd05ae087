"""LHA and LHarc, with headers of the levels 0 to 3."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from construct import Bytes, Default, GreedyBytes, Int8ul, Int16ul, Int32ul, OneOf, Prefixed, Struct

from formats.archives.checksums import Checksum, crc16
from formats.archives.members import Files, Kind, Listing, Member, at_once, unknown_method
from formats.archives.probe import Probe
from formats.archives.spans import Held, Span, search, window
from formats.errors import FormatError
from formats.lz import lh5, lzhuf
from formats.schema import dos_text, parse, take

METHOD, METHOD_OFFSET = re.compile(rb"-(lh[0-9dx]|lz[45s]|pm[012])-"), 2
FOLDER = b"-lhd-"
LONGEST_HEADER = 1 << 12
LH1_LONGEST = 60
HEADER_CRC, NAME, PATH = 0, 1, 2  # kinds of extension

NARROW, WIDE = at_once(lh5.decompress), at_once(partial(lh5.decompress, count_bits=5))
DECODERS = {
    b"-lh0-": None,
    b"-lz4-": None,
    b"-lh1-": at_once(partial(lzhuf.decompress, longest=LH1_LONGEST)),
    b"-lh4-": NARROW,
    b"-lh5-": NARROW,
    b"-lh6-": WIDE,
    b"-lh7-": WIDE,
}

Common = Struct(
    "lead" / Default(Int8ul[2], [0, 0]),  # levels 0 and 1: the size of the rest and its sum. Level 2: the whole size
    "method" / Bytes(5),
    "packed_size" / Int32ul,  # level 1 counts the extensions too
    "size" / Int32ul,
    "time" / Default(Int32ul, 0x21 << 16),
    "attributes" / Default(Int8ul, 0x20),
    "level" / OneOf(Int8ul, range(4)),
)
OldHeader = Struct(*Common.subcons, "name" / Prefixed(Int8ul, GreedyBytes), "crc" / Int16ul)
NewHeader = Struct(*Common.subcons, "crc" / Int16ul, "system" / Int8ul)


class _Header(NamedTuple):
    member: Member | None  # None: a folder or a link
    end: int  # of its data


def _read_extensions(data: bytes, at: int, width: int) -> tuple[dict[int, slice], int]:
    """Where the body of each kind lies, and the end of them all. `at` is the offset of the first size."""
    found = {}
    while size := int.from_bytes(take(data, at, width, "a header"), "little"):
        if size <= width:
            raise FormatError("a header is not valid")
        found[take(data, at + width, 1, "a header")[0]] = slice(at + width + 1, at + size)
        at += size
    return found, at + width


def _read_header(span: Span, at: int) -> _Header:
    data = span.read(at, LONGEST_HEADER)
    common = parse(Common, data, "a header")
    if not METHOD.fullmatch(common.method):
        raise FormatError("a header is not valid")
    packed_size = common.packed_size
    extensions: dict[int, slice] = {}
    if common.level < 2:
        size = fixed = common.lead[0] + 2
        if sum(take(data, 2, size - 2, "a header")) % 256 != common.lead[1]:
            raise FormatError("the checksum of a header is wrong")
        header = parse(OldHeader, data[:size], "a header")
        if common.level == 1:
            extensions, size = _read_extensions(data, fixed - 2, 2)
            packed_size = max(0, packed_size - (size - fixed))
    else:
        header = parse(NewHeader, data, "a header")
        if common.level == 2:
            extensions, size = _read_extensions(data, NewHeader.sizeof(), 2)
            size = max(size, int.from_bytes(common.lead, "little"))
        else:
            extensions, size = _read_extensions(data, NewHeader.sizeof() + 4, 4)
    if where := extensions.get(HEADER_CRC):
        zeroed = data[: where.start] + b"\0\0" + data[where.start + 2 : size]
        if crc16(zeroed) != parse(Int16ul, data[where], "a header"):
            raise FormatError("the checksum of a header is wrong")
    end = at + size + packed_size
    if common.method == FOLDER:
        return _Header(None, end)
    folder, name = (data[extensions[kind]] if kind in extensions else b"" for kind in (PATH, NAME))
    parts = (part.replace(b"\xff", b"/").strip(b"/") for part in (folder, name or header.get("name", b"")))
    member = Member(
        "/".join(map(dos_text, filter(None, parts))),
        common.size,
        window(span, at + size, packed_size),
        DECODERS.get(common.method),
        Checksum(crc16, header.crc),
        None if common.method in DECODERS else unknown_method(common.method.decode()),
    )
    return _Header(member, end)


def _next_header(span: Span, start: int) -> int | None:
    for mark in search(span, METHOD, start + METHOD_OFFSET):
        try:
            _read_header(span, mark - METHOD_OFFSET)
        except FormatError:
            continue
        return mark - METHOD_OFFSET
    return None


def find(probe: Probe) -> int | None:
    return 0 if METHOD.match(probe.head, METHOD_OFFSET) else _next_header(Held(probe.stub), 0)


def _is_end(span: Span, at: int) -> bool:
    """A zero ends the list, and some writers leave even that out."""
    lead = span.read(at, 8)
    return lead[:1] in (b"", b"\0") and not METHOD.match(lead, METHOD_OFFSET)


def members(span: Span, start: int) -> Listing:
    at: int | None = start
    while at is not None and not _is_end(span, at):
        try:
            member, at = _read_header(span, at)
        except FormatError as error:
            yield FormatError(f"at byte {at:,}, {error}")
            at = _next_header(span, at + 1)
            continue
        if member:
            yield member
        if at > span.size:
            raise FormatError("it is cut short")


KIND = Kind("lha", find, members)


def write(files: Files, method: bytes = b"-lh5-") -> bytes:
    """With headers of level 0."""
    codecs: dict[bytes, Callable[[bytes], bytes]] = {
        b"-lh1-": partial(lzhuf.compress, longest=LH1_LONGEST),
        b"-lh5-": lh5.compress,
    }
    pack = codecs.get(method, bytes)
    out = []
    for path, data in files.items():
        name, packed = path.replace("/", "\\").encode("cp437"), pack(data)
        sizes = {"packed_size": len(packed), "size": len(data), "crc": crc16(data)}
        rest = OldHeader.build({"method": method, "level": 0, "name": name, **sizes})[2:]
        out += [bytes([len(rest), sum(rest) % 256]), rest, packed]
    return b"".join(out) + b"\0"
