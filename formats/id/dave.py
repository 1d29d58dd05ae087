"""Dangerous Dave 2: what its HUFF files hold, its levels, and the sprite table in its executable."""

import re
from typing import Any, NamedTuple

from construct import Const, Int16sl, Int16ul, Int32ul, Padded, Padding, Struct

from formats import limits, pixels
from formats.errors import FormatError
from formats.lz import rlew
from formats.pixels import Bitmap
from formats.schema import DosString, parse, parse_all, take

TRAILER = b"MsDos"
PICTURE_MAGIC = b"PIC\0"
RLEW_TAG = 0xFEFE
RECORDS_PER_SPRITE = 4

PictureHeader = Struct(Const(PICTURE_MAGIC), "width" / Int16ul, "height" / Int16ul)  # the width counts bytes
PlaneSize = Int16ul  # leads a sprite file: four colour planes, then the mask

SpriteRecord = Struct(
    "width" / Int16ul,
    "height" / Int16ul,
    "offset" / Int16ul,
    "paragraph" / Int16ul,
    "hit_box" / Int16sl[4],
    "name" / DosString(12),
    Padding(4),
)

LevelSize = Int32ul
LevelHeader = Padded(
    32,
    Struct("width" / Int16ul, "height" / Int16ul, "planes" / Int16ul, Padding(8), "plane_size" / Int16ul),
)

_SPRITE_RUN = re.compile(rb"(?:[\x01-\x50]\0[\x01-\xff]\0.{12}[A-Z0-9][A-Z0-9_\0]{11}\0{4}.{96})+", re.DOTALL)


class SpriteGroup(NamedTuple):
    offset: int  # in the load image
    sprites: list[Any]
    plane_sizes: set[int]  # those of a file that could hold it


class DaveLevel(NamedTuple):
    width: int
    height: int
    planes: list[bytes]


def read_picture(data: bytes) -> Bitmap:
    header = parse(PictureHeader, data, "the picture's header")
    limits.check_picture(8 * header.width, header.height)
    return pixels.ega(data[PictureHeader.sizeof() :], 8 * header.width, header.height)


def _position(record: Any) -> int:
    return int(16 * record.paragraph + record.offset)


def find_sprite_groups(image: bytes) -> list[SpriteGroup]:
    groups: list[SpriteGroup] = []
    count = 0
    for run in _SPRITE_RUN.finditer(image):
        count = limits.ENTRIES.check(count + len(run[0]) // SpriteRecord.sizeof())
        records = parse_all(SpriteRecord, run[0], "the sprite table")
        for index in range(0, len(records), RECORDS_PER_SPRITE):
            if not _position(records[index]):
                groups.append(SpriteGroup(run.start() + index * SpriteRecord.sizeof(), [], set()))
            if groups:
                group = groups[-1]
                group.sprites.append(records[index])
                group.plane_sizes.clear()
                for record in records[index : index + RECORDS_PER_SPRITE]:
                    end = _position(record) + record.width * record.height
                    group.plane_sizes.update((end, end + -end % 16))
    return groups


def read_sprite(data: bytes, record: Any) -> Bitmap:
    size, length = parse(PlaneSize, data, "the sprite file"), record.width * record.height
    if _position(record) + length > size:
        raise FormatError("the sprite lies outside its file")
    start = PlaneSize.sizeof() + _position(record)
    *colours, mask = (take(data, start + plane * size, length, "the sprite") for plane in range(5))
    return pixels.ega(b"".join(colours), 8 * record.width, record.height, mask)


def read_level(data: bytes) -> DaveLevel:
    size = limits.DECODED_SIZE.check(parse(LevelSize, data, "the level's size"))
    body = rlew.decompress(data[LevelSize.sizeof() :].removesuffix(TRAILER), size, tag=RLEW_TAG)
    header = parse(LevelHeader, body, "the level's header")
    limits.check_level(header.width, header.height)
    length = 2 * header.width * header.height
    if not length or not 1 <= header.planes <= 3 or header.plane_size < length:
        raise FormatError("the level's header is not valid")
    starts = (LevelHeader.sizeof() + index * header.plane_size for index in range(header.planes))
    return DaveLevel(header.width, header.height, [take(body, start, length, "a plane") for start in starts])
