"""The views of SCI1.1 and later, whose cel records pictures use too."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from construct import Bytes, Container, GreedyBytes, Int8ul, Int16sl, Int16ul, Int32ul, Struct

from formats import limits
from formats.errors import FormatError
from formats.pixels import Bitmap
from formats.schema import parse, take
from formats.sci import cel_runs
from formats.sci.palettes import palette_size, read_palette
from formats.sci.types import check_size
from formats.sci.views.model import Cel, Loop, NewLoop, View, area, check_offset, mirror_of

NOT_MIRRORED = 0xFF
RAW, PACKED, PACKED_SCI32 = 0, 0x0A, 0x8A
PALETTE_PART, PIXELS_PART = 0x300, 0x400
LINK_SIZE = 6
LOOP_FILLER = bytes.fromhex("ffffffff0300000000")  # what real views have in the fields that nothing reads
DY_WRAP = 255  # SCI1.1 adds this to a negative dy

ViewHeader = Struct(
    "header_size" / Int16ul,  # less 2
    "loops" / Int8ul,
    "flags" / Int8ul,
    "version" / Int16ul,
    "cels" / Int16ul,
    "palette_offset" / Int32ul,
    "loop_size" / Int8ul,
    "cel_size" / Int8ul,
)
VIEW_HEADER_SIZE: int = ViewHeader.sizeof()
LoopRecord = Struct(
    "mirrors" / Int8ul,
    "is_mirror" / Int8ul,
    "cels" / Int8ul,
    "unused" / Bytes(9),
    "cel_offset" / Int32ul,
)
CelRecord = Struct(
    "width" / Int16ul,
    "height" / Int16ul,
    "dx" / Int16sl,
    "dy" / Int16sl,
    "key" / Int8ul,
    "packing" / Int8ul,
    "hints" / Int16ul,  # what SCI2 would otherwise work out from the pixels
    "data_size" / Int32ul,
    "control_size" / Int32ul,
    "unused" / Int32ul,
    "control_offset" / Int32ul,
    "pixel_offset" / Int32ul,
)
# SCI2 finds each row by a table. SCI2.1 adds points on the cel that scripts can ask for.
CelRecordTail = Struct("rows_offset" / Int32ul, "links_offset" / Int32ul, "links" / Int16ul, "rest" / GreedyBytes)
PartHeader = Struct("kind" / Int16ul, "size" / Int32ul)


class Stored(NamedTuple):
    """A cel for writing, with what its old record said of it."""

    cel: Cel
    packing: int = PACKED
    links: bytes = b""
    rest: bytes = b""


def is_view(data: bytes) -> bool:
    """An earlier view has its loop offsets where this one has record sizes, and none can be as small as those."""
    if len(data) < VIEW_HEADER_SIZE:
        return False
    header = parse(ViewHeader, data, "the view's header")
    first_loop = header.palette_offset & 0xFFFF
    return bool(
        14 <= header.header_size <= 32
        and 16 <= header.loop_size <= 32
        and 32 <= header.cel_size <= 64
        and first_loop != 8 + 2 * header.header_size
        and header.palette_offset <= len(data)
    )


def is_big_endian(data: bytes) -> bool:
    """As on the Macintosh."""
    return len(data) >= VIEW_HEADER_SIZE and is_view(data[1::-1] + data[2:8] + data[11:7:-1] + data[12:])


def has_links(data: bytes) -> bool:
    """Whether a view of this layout has the long cel records of SCI2.1."""
    return bool(ViewHeader.parse(data).cel_size > CelRecord.sizeof() + 8)


def _is_raw(record: Container, *, sci32: bool) -> bool:
    if not record.control_offset or not record.pixel_offset:
        return True
    # SCI2 goes by `packing`. A pixel stream that begins within those raw pixels shows that the field was left blank.
    gap = record.pixel_offset - record.control_offset
    return sci32 and record.packing == RAW and not 0 < gap < record.width * record.height


def read_cel(data: bytes, offset: int, *, sci32: bool, skipped: int | None = None) -> Cel:
    record = parse(CelRecord, data, "the cel", offset)
    size = area(record.width, record.height)
    if _is_raw(record, sci32=sci32):
        pixels = take(data, record.control_offset or record.pixel_offset, size, "the cel")
    else:
        skipped = record.key if skipped is None else skipped
        pixels = cel_runs.expand_vga(data, record.control_offset, record.pixel_offset, size, skipped)
    dy = record.dy + DY_WRAP if record.dy < 0 and not sci32 else record.dy
    return Cel(Bitmap(record.width, record.height, pixels, record.key), record.dx, dy)


def _loop_places(data: bytes) -> Iterator[tuple[int | None, range]]:
    """For each loop, the one that it mirrors, and the offsets of its cel records."""
    header = parse(ViewHeader, data, "the view's header")
    starts = (header.header_size + 2 + number * header.loop_size for number in range(header.loops))
    records = [parse(LoopRecord, data, "a loop", start) for start in starts]
    total = 0
    for record in records:
        home, source, hops = record, None, 0
        while home.mirrors != NOT_MIRRORED:
            source, hops = home.mirrors, hops + 1
            if source >= len(records) or hops > len(records):
                raise FormatError("a loop mirrors itself, or one that does not exist")
            home = records[source]
        total = limits.FRAMES.check(total + home.cels)
        yield source, range(home.cel_offset, home.cel_offset + home.cels * header.cel_size, header.cel_size)


def read_view(data: bytes, *, sci32: bool) -> View:
    loops = []
    for source, offsets in _loop_places(data):
        cels: list[Callable[[], Cel]] = [partial(read_cel, data, offset, sci32=sci32) for offset in offsets]
        loops.append(Loop(cels, False, None) if source is None else mirror_of(cels, source))
    start = ViewHeader.parse(data).palette_offset
    return View(loops, read_palette(data[start:]) if start else {})


def write_cel(stored: Stored, start: int, record_size: int, *, sci32: bool) -> tuple[bytes, bytes]:
    """Its record, and the data that belongs at `start`."""
    cel, bitmap = stored.cel, stored.cel.bitmap
    check_offset(cel, range(-0x8000, 0x8000), range(-0x8000 if sci32 else 0, 0x8000))
    controls, pixels, rows = bitmap.pixels, b"", b""
    if stored.packing != RAW:
        streams = cel_runs.pack_vga_apart(bitmap)
        controls, pixels = (b"".join(stream) for stream in streams)
        if sci32:
            places = [at for stream in streams for at in itertools.accumulate(map(len, stream[:-1]), initial=0)]
            rows = Int32ul[len(places)].build(places)
    end = start + len(controls) + len(pixels)
    fields = {
        "width": bitmap.width,
        "height": bitmap.height,
        "dx": cel.dx,
        "dy": cel.dy,
        "key": 255 if bitmap.transparent is None else bitmap.transparent,
        "packing": stored.packing,
        "hints": 0,
        "data_size": end - start,
        "control_size": 0 if stored.packing == RAW else len(controls),
        "unused": 0,
        "control_offset": start,
        "pixel_offset": 0 if stored.packing == RAW else start + len(controls),
    }
    tail = {
        "rows_offset": end if rows else 0,
        "links_offset": end + len(rows) if stored.links else 0,
        "links": len(stored.links) // LINK_SIZE,
        "rest": stored.rest,
    }
    record = CelRecord.build(fields) + CelRecordTail.build(tail)
    return record.ljust(record_size, b"\0")[:record_size], controls + pixels + rows + stored.links


def write_view(head: bytes, loops: Sequence[list[Stored] | int], palette: bytes, *, sci32: bool) -> bytes:
    """`head` is a whole header, whose counts and offsets are filled in."""
    header = parse(ViewHeader, head, "the view's header")
    cels = [cel for loop in loops if isinstance(loop, list) for cel in loop]
    position, table = len(head) + header.loop_size * len(loops), b""
    for loop in loops:
        source, count = (NOT_MIRRORED, len(loop)) if isinstance(loop, list) else (loop, 0)
        fields = {"mirrors": source, "is_mirror": source != NOT_MIRRORED, "cels": count, "cel_offset": position}
        table += LoopRecord.build(fields | {"unused": LOOP_FILLER}).ljust(header.loop_size, b"\0")
        position += header.cel_size * count

    palette_offset = position + PartHeader.sizeof() if palette else 0
    counts = {"loops": len(loops), "cels": len(cels), "palette_offset": palette_offset}
    head = ViewHeader.build({**header, **counts}) + head[VIEW_HEADER_SIZE:]
    colours = palette and PartHeader.build({"kind": PALETTE_PART, "size": len(palette)}) + palette
    start, records, body = position + len(colours) + PartHeader.sizeof(), bytearray(), bytearray()
    for cel in cels:
        record, data = write_cel(cel, start + len(body), header.cel_size, sci32=sci32)
        records += record
        body += data
    return b"".join([head, table, records, colours, PartHeader.build({"kind": PIXELS_PART, "size": len(body)}), body])


def _stored(cel: Cel, data: bytes, offset: int, size: int, *, sci32: bool) -> Stored:
    record = take(data, offset, size, "the cel")
    packing = PACKED_SCI32 if sci32 else PACKED
    if _is_raw(CelRecord.parse(record), sci32=sci32):
        packing = RAW
    if not has_links(data):
        return Stored(cel, packing)
    tail = parse(CelRecordTail, record, "the cel", CelRecord.sizeof())
    return Stored(cel, packing, data[tail.links_offset :][: LINK_SIZE * tail.links], tail.rest)


def rewrite_view(data: bytes, loops: Sequence[NewLoop], *, sci32: bool) -> bytes:
    header = parse(ViewHeader, data, "the view's header")
    stored: list[list[Stored] | int] = [
        loop
        if isinstance(loop, int)
        else [_stored(cel, data, at, header.cel_size, sci32=sci32) for cel, at in zip(loop, offsets, strict=True)]
        for loop, (_, offsets) in zip(loops, _loop_places(data), strict=True)
    ]
    palette = data[header.palette_offset :] if header.palette_offset else b""
    view = write_view(data[: header.header_size + 2], stored, palette[: palette_size(palette)], sci32=sci32)
    if not sci32:
        check_size(len(view))
    return view
