"""Zip. The standard library reads the directory; the members are decoded here, since it lacks the methods of DOS."""

import io
import lzma
import re
import struct
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from construct import Bytes, Const, Default, Int8ul, Int16ul, Int32ul, Struct

from formats import limits
from formats.archives import compressed
from formats.archives.checksums import Checksum
from formats.archives.members import (
    ENCRYPTED,
    Decode,
    Files,
    Kind,
    Listing,
    Member,
    UnsupportedError,
    at_once,
    unknown_method,
)
from formats.archives.probe import Probe
from formats.archives.spans import Span, Stream, search, window
from formats.errors import FormatError
from formats.lz import dcl, deflate64, implode, shrink
from formats.schema import parse

STORED, SHRUNK, IMPLODED, DEFLATED, DEFLATED64, DCL, BZIP2, LZMA = 0, 1, 6, 8, 9, 10, 12, 14
OTHER_METHODS = {2: "reduce", 3: "reduce", 4: "reduce", 5: "reduce", 93: "Zstandard", 95: "xz", 98: "PPMd"}
IS_ENCRYPTED, WIDE_WINDOW, CODED_LITERALS, SIZES_FOLLOW, UTF8 = 1, 2, 4, 8, 0x800  # flags

LOCAL, CENTRAL, END, SIZES = b"PK\3\4", b"PK\1\2", b"PK\5\6", b"PK\7\x08"
STARTS = (LOCAL, b"PK00" + LOCAL, SIZES + LOCAL)  # the last two: it was meant to span disks
LIKELY_LOCAL = re.compile(rb"PK\x03\x04[\x0a-\x3f].{3}[\0-\x63]\0", re.DOTALL)
DOCUMENTS = (
    b"mimetypeapplication/",
    b"[Content_Types].xml",
    b"_rels/",
    b"docProps/",
)  # first in a manual that is a zip
END_REACH = 22 + 0xFFFF
FAULTS = (zipfile.BadZipFile, struct.error, EOFError, ValueError, RuntimeError, OverflowError, OSError)

Entry = Struct(
    "version" / Default(Int16ul, 20),
    "flags" / Int16ul,
    "method" / Int16ul,
    "time" / Default(Int16ul, 0),
    "date" / Default(Int16ul, 0x21),
    "crc" / Int32ul,
    "packed_size" / Int32ul,
    "size" / Int32ul,
    "name_size" / Int16ul,
    "extra_size" / Default(Int16ul, 0),
)
LocalHeader = Struct(Const(LOCAL), *Entry.subcons)
CentralHeader = Struct(Const(CENTRAL), Const(20, Int16ul), *Entry.subcons, Const(bytes(10)), "offset" / Int32ul)
EndRecord = Struct(Const(END + bytes(4)), "counts" / Int16ul[2], "size" / Int32ul, "offset" / Int32ul, Const(bytes(2)))
Sizes = Struct(Const(SIZES), "crc" / Int32ul, "packed_size" / Int32ul, "size" / Int32ul)
LzmaHeader = Struct("version" / Bytes(2), Const(5, Int16ul), "properties" / Int8ul, "window" / Int32ul)
LOCAL_SIZE = LocalHeader.sizeof()


class _Described(NamedTuple):
    """What the directory and a local header both say."""

    name: str
    flags: int
    method: int
    crc: int
    packed_size: int
    size: int


def _unlzma(packed: Span, wanted: int) -> Iterator[bytes]:
    header = parse(LzmaHeader, packed.read(0, LzmaHeader.sizeof()), "its LZMA header")
    rest, context_bits = divmod(header.properties, 9)
    reach = max(4096, min(header.window, wanted, limits.MEMBER_SIZE.value))
    options = {"id": lzma.FILTER_LZMA1, "dict_size": reach, "lc": context_bits, "lp": rest % 5, "pb": rest // 5}
    try:
        decompressor = lzma.LZMADecompressor(lzma.FORMAT_RAW, filters=[options])
    except lzma.LZMAError:
        raise FormatError("its LZMA header is not valid") from None
    return compressed.drain(decompressor, window(packed, LzmaHeader.sizeof(), packed.size), wanted)


DECODERS: dict[int, Decode | None] = {
    STORED: None,
    SHRUNK: at_once(shrink.decompress),
    DEFLATED: compressed.inflate,
    DEFLATED64: at_once(deflate64.decompress),
    DCL: at_once(dcl.decompress),
    BZIP2: compressed.bunzip,
    LZMA: _unlzma,
}


def _member(span: Span, start: int, entry: _Described) -> Member:
    packed = window(span, start, entry.packed_size)
    member = Member(entry.name, entry.size, packed, checksum=Checksum(zlib.crc32, entry.crc))
    if entry.flags & IS_ENCRYPTED:
        return member._replace(fault=UnsupportedError(ENCRYPTED))
    if entry.method == IMPLODED:
        wide, coded = bool(entry.flags & WIDE_WINDOW), bool(entry.flags & CODED_LITERALS)
        return member._replace(decode=at_once(partial(implode.decompress, wide=wide, coded=coded)))
    if entry.method not in DECODERS:
        return member._replace(fault=unknown_method(OTHER_METHODS.get(entry.method, entry.method)))
    return member._replace(decode=DECODERS[entry.method])


def _listed(span: Span, info: zipfile.ZipInfo) -> Member:
    entry = _Described(info.filename, info.flag_bits, info.compress_type, info.CRC, info.compress_size, info.file_size)
    try:
        header = parse(LocalHeader, window(span, info.header_offset, LOCAL_SIZE).read(0, LOCAL_SIZE), "its header")
    except FormatError as error:
        return Member(entry.name, entry.size, window(span, 0, 0), fault=error)
    return _member(span, info.header_offset + LOCAL_SIZE + header.name_size + header.extra_size, entry)


def _with_later_sizes(span: Span, start: int, entry: _Described) -> _Described:
    """A writer that could not seek puts the sizes after the data."""
    for at in search(span, re.compile(re.escape(SIZES)), start):
        sizes = parse(Sizes, span.read(at, Sizes.sizeof()), "a member")
        if sizes.packed_size == at - start:
            return entry._replace(crc=sizes.crc, packed_size=sizes.packed_size, size=sizes.size)
    raise FormatError(f"the end of {entry.name} is lost")


def _local_entries(span: Span, start: int) -> Iterator[tuple[int, _Described]]:
    """Each member by its own header, with the offset of its data. A download that broke off still has these."""
    while (at := next(search(span, LIKELY_LOCAL, start), None)) is not None:
        header = parse(LocalHeader, span.read(at, LOCAL_SIZE), "a member's header")
        name = span.read(at + LOCAL_SIZE, header.name_size).decode(
            "utf-8" if header.flags & UTF8 else "cp437", "replace"
        )
        entry = _Described(name, header.flags, header.method, header.crc, header.packed_size, header.size)
        start = at + LOCAL_SIZE + header.name_size + header.extra_size
        if entry.flags & SIZES_FOLLOW and not entry.packed_size:
            entry = _with_later_sizes(span, start, entry)
        yield start, entry
        start += entry.packed_size


def find(probe: Probe) -> int | None:
    if probe.head.startswith(STARTS):
        return None if probe.head.startswith(DOCUMENTS, LOCAL_SIZE) else 0
    for found in LIKELY_LOCAL.finditer(probe.stub):
        header = probe.stub[found.start() :][: LOCAL_SIZE + 260]
        size = parse(LocalHeader, header.ljust(LOCAL_SIZE), "a header").name_size
        if 0 < size <= len(header) - LOCAL_SIZE and min(header[LOCAL_SIZE:][:size]) >= 0x20:
            return found.start()
    # These stubs may be of any size. Where it costs no decoding, any program gets the same look.
    if probe.is_windows_program or probe.is_unix_program or (probe.is_program and not probe.packed):
        tail = probe.span.read(max(0, probe.span.size - END_REACH), END_REACH)
        if CENTRAL in tail.rpartition(END + bytes(4))[0]:
            return len(probe.stub)
    return None


def _is_inner(span: Span, start: int, first: int) -> bool:
    """Whether the first member of the directory lies within a member that the directory does not have."""
    with suppress(FormatError):
        for offset, entry in _local_entries(span, start):
            if offset + entry.packed_size > first:
                return offset <= first
    return False


def members(span: Span, start: int) -> Listing:
    try:
        with warnings.catch_warnings(action="ignore"):
            directory = zipfile.ZipFile(Stream(span)).filelist
    except FAULTS:
        directory = None
    # A zip that was cut short may end in the directory of one that is stored in it.
    if directory is None or (directory and _is_inner(span, start, min(info.header_offset for info in directory))):
        yield FormatError("its directory is lost, as when a download breaks off")
        yield from (_member(span, offset, entry) for offset, entry in _local_entries(span, start))
    else:
        yield from (_listed(span, info) for info in directory)


KIND = Kind("zip", find, members)


def write(files: Files, method: int, *, flags: int = 0) -> bytes:
    """With the methods that `zipfile` does not write."""
    codecs: dict[int, Callable[[bytes], bytes]] = {
        SHRUNK: shrink.compress,
        IMPLODED: partial(implode.compress, wide=bool(flags & WIDE_WINDOW), coded=bool(flags & CODED_LITERALS)),
        DEFLATED64: deflate64.compress,
        DCL: dcl.compress,
    }
    pack = codecs.get(method, bytes)
    body, directory = io.BytesIO(), b""
    for path, data in files.items():
        name, packed = path.encode("cp437"), pack(data) if data else b""
        entry = {"flags": flags, "method": method if data else STORED, "crc": zlib.crc32(data), "name_size": len(name)}
        entry |= {"packed_size": len(packed), "size": len(data), "offset": body.tell()}
        body.write(LocalHeader.build(entry) + name + packed)
        directory += CentralHeader.build(entry) + name
    end: bytes = EndRecord.build({"counts": [len(files)] * 2, "size": len(directory), "offset": body.tell()})
    return body.getvalue() + directory + end
