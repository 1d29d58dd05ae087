"""Deluxe Paint's ILBM pictures, of up to sixteen colours."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from construct import Bytes, Const, Int8ub, Int16sb, Int16ub, Int32ub, Struct

from formats import limits, pixels
from formats.errors import FormatError
from formats.lz import packbits
from formats.pixels import Bitmap, split
from formats.schema import parse

PLANES = 4
MASK_PLANE = 1  # the one kind of masking that adds a plane

FormHeader = Struct(Const(b"FORM"), "length" / Int32ub, Const(b"ILBM"))
ChunkHeader = Struct("tag" / Bytes(4), "length" / Int32ub)  # the data is padded to an even length
BitmapHeader = Struct(
    "width" / Int16ub,
    "height" / Int16ub,
    "place" / Int16sb[2],
    "planes" / Int8ub,
    "masking" / Int8ub,
    "packed" / Int8ub,
)
_REST_OF_HEADER = bytes.fromhex("00 0000 05 06 0140 00c8")  # no clear colour; the pixels of a 320 x 200 screen


class Ilbm(NamedTuple):
    bitmap: Bitmap
    lost_rows: int  # at the bottom, and filled with black


def matches(data: bytes) -> bool:
    return data.startswith(b"FORM") and data[8:12] == b"ILBM"


def _chunks(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    at, count = FormHeader.sizeof(), 0
    while at + ChunkHeader.sizeof() <= len(data):
        count = limits.ENTRIES.check(count + 1)
        header = ChunkHeader.parse(data[at : at + ChunkHeader.sizeof()])
        at += ChunkHeader.sizeof()
        yield header.tag, data[at : at + header.length]
        at += header.length + header.length % 2


def _row_size(width: int) -> int:
    return (width + 15) // 16 * 2


def read(data: bytes) -> Ilbm:
    chunks = dict(_chunks(data))
    if b"BMHD" not in chunks or b"BODY" not in chunks:
        raise FormatError("the picture lacks its header or its pixels")
    header = parse(BitmapHeader, chunks[b"BMHD"], "the picture's header")
    width, height = header.width, header.height
    limits.check_picture(width, height)
    if not 1 <= header.planes <= PLANES or header.packed > 1 or not width or not height:
        raise FormatError(f"it is no EGA picture ({width} x {height}, {header.planes} planes, packing {header.packed})")
    step, stored = _row_size(width), header.planes + (header.masking == MASK_PLANE)
    size = step * stored * height
    body = packbits.expand(chunks[b"BODY"], size) if header.packed else chunks[b"BODY"][:size]
    rows = split(body.ljust(size, b"\0"), step)
    planes = b"".join(b"".join(rows[plane::stored]) for plane in range(header.planes))
    padded = pixels.ega(planes.ljust(PLANES * step * height, b"\0"), 8 * step, height).pixels
    shown = b"".join(row[:width] for row in split(padded, 8 * step))
    return Ilbm(Bitmap(width, height, shown), height - len(body) // (step * stored))


def _form(chunks: Sequence[tuple[bytes, bytes]]) -> bytes:
    body = b"".join(
        ChunkHeader.build({"tag": tag, "length": len(data)}) + data + bytes(len(data) % 2) for tag, data in chunks
    )
    return bytes(FormHeader.build({"length": 4 + len(body)})) + body


def write(bitmap: Bitmap, *, like: bytes = b"") -> bytes:
    """`like` is the picture that it replaces, whose other chunks are kept, but for the thumbnail."""
    step = _row_size(bitmap.width)
    rows = (Bitmap(8 * step, 1, row.ljust(8 * step, b"\0")) for row in split(bitmap.pixels, bitmap.width))
    # The games unpack a row of one plane at a time, so no run may cross its end.
    body = b"".join(packbits.compress(plane) for row in rows for plane in split(pixels.write_ega(row), step))
    others = {tag: data for tag, data in _chunks(like) if tag not in (b"BODY", b"TINY")}
    old = others.pop(b"BMHD", None) or bytes(BitmapHeader.sizeof()) + _REST_OF_HEADER
    header = BitmapHeader.parse(old)
    header.width, header.height, header.planes, header.packed = bitmap.width, bitmap.height, PLANES, 1
    header.masking = 0 if header.masking == MASK_PLANE else header.masking
    first = BitmapHeader.build(header) + old[BitmapHeader.sizeof() :]
    return _form([(b"BMHD", first), *others.items(), (b"BODY", body)])
