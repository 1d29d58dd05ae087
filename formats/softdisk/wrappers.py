"""The wrappers: CMP1 and COMP hold one file, SLIB a library of them."""

from collections.abc import Sequence
from typing import NamedTuple

from construct import Const, Int16ul, Int32ul, PrefixedArray, Struct

from formats import limits
from formats.errors import FormatError
from formats.lz import lzhuf, lzss
from formats.schema import DosString, parse

MARKS = PACKED, OLD_PACKED, LIBRARY = b"CMP1", b"COMP", b"SLIB"
STORED, LZSS, LZHUF = range(3)
MOST_LZSS_GAIN = 9  # 17 bytes stand for 144 at most

PackedHeader = Struct(Const(PACKED), "method" / Int16ul, "size" / Int32ul, "length" / Int32ul)
OldPackedHeader = Struct(Const(OLD_PACKED), "size" / Int32ul)  # always LZSS
LibraryEntry = Struct(
    "name" / DosString(16),
    "offset" / Int32ul,  # from the end of the entries
    "length" / Int32ul,  # with the chunk's header
    "size" / Int32ul,
    "method" / Int16ul,
)
LibraryHeader = Struct(Const(LIBRARY), "version" / Const(2, Int16ul), "entries" / PrefixedArray(Int16ul, LibraryEntry))
ChunkHeader = Struct(Const(b"CUNK"), "size" / Int32ul, "method" / Int16ul)
_FIRST_ENTRY = 8


class Member(NamedTuple):
    name: str  # empty outside a library
    method: int
    size: int
    stream: bytes
    offset: int = 0  # of the stream in its file
    fault: str = ""  # why the wrapper cannot be right


class Payload(NamedTuple):
    data: bytes  # as much as decodes
    fault: str


def matches(head: bytes, size: int) -> bool:
    """`size` is the file's. Many a text begins with COMP, so that must also state a size which its stream can give."""
    if head.startswith(OLD_PACKED):
        return len(head) > 8 and 0 < int.from_bytes(head[4:8], "little") <= MOST_LZSS_GAIN * size
    if head.startswith(PACKED):
        return len(head) >= PackedHeader.sizeof() and not head[5]
    return head.startswith(LIBRARY + b"\2\0")


def _library(data: bytes) -> list[Member]:
    entries = parse(LibraryHeader, data, "the library's directory").entries
    start, members = _FIRST_ENTRY + len(entries) * LibraryEntry.sizeof(), []
    limits.OVERLAP.check(sum(min(entry.length, len(data)) for entry in entries) // len(data))
    for entry in entries:
        chunk = data[start + entry.offset : start + entry.offset + entry.length]
        fault = "" if chunk.startswith(ChunkHeader.build(entry)) else "its chunk is not where the directory says"
        offset = start + entry.offset + ChunkHeader.sizeof()
        members.append(Member(entry.name, entry.method, entry.size, chunk[ChunkHeader.sizeof() :], offset, fault))
    return members


def read_members(data: bytes) -> list[Member]:
    if data.startswith(LIBRARY):
        return _library(data)
    if data.startswith(OLD_PACKED):
        start = OldPackedHeader.sizeof()
        return [Member("", LZSS, parse(OldPackedHeader, data, "the header").size, data[start:], start)]
    header, start = parse(PackedHeader, data, "the header"), PackedHeader.sizeof()
    return [Member("", header.method, header.size, data[start : start + header.length], start)]


def unpack(member: Member) -> Payload:
    """There is no checksum, but a sound stream ends on its last byte."""
    size = limits.DECODED_SIZE.check(member.size)
    if member.method == STORED:
        data, used = member.stream[:size], size
    elif member.method in (LZSS, LZHUF):
        data, used = (lzss.expand if member.method == LZSS else lzhuf.expand)(member.stream, size)
    else:
        raise FormatError(f"it is packed with an unknown method ({member.method})")
    if len(data) < size:
        return Payload(data, f"it ends early, after {len(data):,} of {size:,} bytes")
    spare = member.stream[used:].strip(b"\0\x1a")
    return Payload(data, member.fault or ("its stream does not end where it should" if len(spare) > 1 else ""))


def pack(data: bytes, *, method: int = LZHUF, name: str = "") -> Member:
    stream = data if method == STORED else (lzss.compress if method == LZSS else lzhuf.compress)(data)
    return Member(name, method, len(data), stream)


def write_members(mark: bytes, members: Sequence[Member]) -> bytes:
    if mark != LIBRARY:
        (member,) = members
        schema = PackedHeader if mark == PACKED else OldPackedHeader
        return bytes(schema.build(member._asdict() | {"length": len(member.stream)})) + member.stream
    entries, body = [], bytearray()
    for member in members:
        chunk = ChunkHeader.build(member._asdict()) + member.stream
        entries.append(member._asdict() | {"offset": len(body), "length": len(chunk)})
        body += chunk
    return bytes(LibraryHeader.build({"entries": entries}) + body)
