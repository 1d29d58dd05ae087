"""The records of a volume: a header, then the payload."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from construct import Int8ul, Int16ul, Int32ul, Struct

from formats import limits
from formats.schema import parse
from formats.sci.resource_maps import join_id, split_id
from formats.sci.types import NAMES_SCI21, TYPE_FLAG, Key

STACPACK = 32

EarlyHeader = Struct("id" / Int16ul, "packed" / Int16ul, "size" / Int16ul, "method" / Int16ul)
LateHeader = Struct("type" / Int8ul, "number" / Int16ul, "packed" / Int16ul, "size" / Int16ul, "method" / Int16ul)
Sci32Header = Struct("type" / Int8ul, "number" / Int16ul, "packed" / Int32ul, "size" / Int32ul, "method" / Int16ul)


class VolumeLayout(NamedTuple):
    name: str
    header: Struct
    header_size: int
    overcount: int  # bytes of the header that `packed` includes
    methods: bytes
    padded: bool = False  # records usually start on even offsets


EARLY = VolumeLayout("SCI0", EarlyHeader, EarlyHeader.sizeof(), 4, bytes([0, 1, 2, 3, 4]))
SCI1_LATE = VolumeLayout("SCI1 late", LateHeader, LateHeader.sizeof(), 4, bytes([0, 1, 2, 3, 4, 18, 19, 20]))
SCI11 = VolumeLayout("SCI1.1", LateHeader, LateHeader.sizeof(), 0, SCI1_LATE.methods, padded=True)
SCI32 = VolumeLayout("SCI32", Sci32Header, Sci32Header.sizeof(), 0, bytes([0, STACPACK]))
SCI3 = SCI32._replace(name="SCI3")  # its method field is rubbish
LAYOUTS = (EARLY, SCI1_LATE, SCI11, SCI32, SCI3)


class Record(NamedTuple):
    key: Key
    offset: int
    start: int  # of the payload
    end: int
    size: int  # decompressed
    method: int


def read_record(data: bytes, offset: int, layout: VolumeLayout) -> Record | None:
    """The record at `offset` if its header makes sense. Its payload may run past a file that was cut short."""
    start = offset + layout.header_size
    if start > len(data):
        return None
    header = parse(layout.header, data, "the record", offset)
    key = split_id(header.id) if layout is EARLY else Key(header.type & ~TYPE_FLAG, header.number)
    length = header.packed - layout.overcount
    method = STACPACK * (length != header.size) if layout is SCI3 else header.method
    if length < 0 or key.type not in NAMES_SCI21 or method > 0xFF or (method == 0 and length != header.size):
        return None
    return Record(key, offset, start, start + length, header.size, method)


def _sure_record(data: bytes, offset: int, layout: VolumeLayout, *, whole: bool = True) -> Record | None:
    """With no map to vouch for it, a record must be beyond doubt."""
    record = read_record(data, offset, layout)
    if not record or not record.size or record.method not in layout.methods:
        return None
    return None if whole and record.end > len(data) else record


def following(data: bytes, end: int, layout: VolumeLayout, *, whole: bool = True) -> Record | None:
    """The record after one that ends at `end`. Unless `whole`, it may run past the file."""
    aligned = _sure_record(data, end + 1, layout, whole=whole) if layout.padded and end % 2 else None
    return aligned or _sure_record(data, end, layout, whole=whole)


def _resume(data: bytes, offset: int, layout: VolumeLayout) -> Record | None:
    """The next record that leads on to three more, or to the end of the file."""
    # A header ends with a size that is not zero and a known method.
    size_width = 4 if layout.header is Sci32Header else 2
    header_end = re.compile(rb"\0(?<=[%s].)(?<!\0{%d}..)" % (re.escape(layout.methods), size_width), re.DOTALL)
    for found in header_end.finditer(data, offset + layout.header_size - 1):
        first = record = _sure_record(data, found.end() - layout.header_size, layout)
        for _ in range(3):
            if record and record.end < len(data) - 1:
                record = following(data, record.end, layout)
        if record:
            return first
    return None


def walk(data: bytes, layout: VolumeLayout, *, resume: bool = True) -> Iterator[Record]:
    """Every record in turn, for a volume whose map is lost. Damage is stepped over if `resume` is set."""
    end = count = 0
    while end < len(data):
        record = following(data, end, layout) or (_resume(data, end + 1, layout) if resume else None)
        if not record:
            return
        count = limits.ENTRIES.check(count + 1)
        yield record
        end = record.end


def write_record(key: Key, payload: bytes, size: int, method: int, layout: VolumeLayout, flag: int) -> bytes:
    """`flag` is TYPE_FLAG, which SCI2.1 leaves out."""
    identity = {"id": join_id(key), "type": key.type | flag, "number": key.number}
    sizes = {"packed": len(payload) + layout.overcount, "size": size, "method": method}
    return bytes(layout.header.build(identity | sizes)) + payload
