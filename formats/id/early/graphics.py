"""Keen 1-3's EGAHEAD, which says what lies where in the planes of EGALATCH and EGASPRIT."""

from collections.abc import Sequence
from typing import NamedTuple

from construct import Default, Int16ul, Int32ul, Struct

from formats import limits
from formats.errors import FormatError
from formats.id.early import sprites
from formats.id.early.sprites import PARAGRAPH, Sprite
from formats.lz import lzw1
from formats.schema import DosString, parse

LATCH_PLANES = 4
PACKED = 3  # to the game, any value but 0 says that both files are
CODE_WIDTH = 12

_Section = Struct("count" / Int16ul, "start" / Int32ul)  # the start is within a plane
GraphicsHeader = Struct(
    "latch_plane" / Int32ul,
    "sprite_plane" / Int32ul,
    "picture_table" / Int32ul,
    "sprite_table" / Int32ul,
    "small_tiles" / _Section,
    "large_tiles" / _Section,
    "tiles" / _Section,
    "pictures" / _Section,
    "sprites" / _Section,
    "packed" / Int16ul,
)
PictureRecord = Struct("width" / Int16ul, "height" / Int16ul, "position" / Int32ul, "name" / DosString(8))
PackedHeader = Struct("size" / Int32ul, "widest_code" / Default(Int16ul, CODE_WIDTH))

TILE_SECTIONS = {8: "small_tiles", 16: "tiles", 32: "large_tiles"}  # by the side of a tile


class Tiles(NamedTuple):
    number: int  # how many
    start: int


class Placed(NamedTuple):
    """A picture."""

    name: str
    width: int  # in bytes
    height: int
    position: int


class Head(NamedTuple):
    """Every position counts from the start of a plane."""

    latch_plane: int
    sprite_plane: int
    tiles: dict[int, Tiles]  # by their side
    pictures: list[Placed]
    sprites: list[Sprite]
    packed: bool = False
    lost: int = 0  # records that the file is too short for


class Planes(NamedTuple):
    """One of the two data files."""

    data: bytes  # unpacked
    fault: str = ""


def tile_size(side: int) -> int:
    """In one plane."""
    return side * side // 8


def _records(data: bytes, start: int, count: int, size: int) -> list[bytes]:
    starts = range(start, min(start + count * size, len(data) - size + 1), size)
    return [data[at : at + size] for at in starts]


def read_head(data: bytes) -> Head:
    header = parse(GraphicsHeader, data, "the header")
    limits.DECODED_SIZE.check(max(LATCH_PLANES * header.latch_plane, sprites.PLANES * header.sprite_plane))
    if min(header.picture_table, header.sprite_table) < GraphicsHeader.sizeof() or not header.latch_plane:
        raise FormatError("the header is not valid")
    records = map(
        PictureRecord.parse, _records(data, header.picture_table, header.pictures.count, PictureRecord.sizeof())
    )
    pictures = [Placed(one.name, one.width, one.height, header.pictures.start + one.position) for one in records]
    entries = map(sprites.read_record, _records(data, header.sprite_table, header.sprites.count, sprites.ENTRY_SIZE))
    shapes = [sprite._replace(position=header.sprites.start + sprite.position) for sprite in entries]
    tiles = {side: Tiles(header[name].count, header[name].start) for side, name in TILE_SECTIONS.items()}
    lost = header.pictures.count + header.sprites.count - len(pictures) - len(shapes)
    return Head(header.latch_plane, header.sprite_plane, tiles, pictures, shapes, bool(header.packed), lost)


def write_head(head: Head) -> bytes:
    start = min((picture.position for picture in head.pictures), default=0)
    table = b"".join(PictureRecord.build(one._asdict() | {"position": one.position - start}) for one in head.pictures)
    fields = head._asdict() | {
        "packed": PACKED * head.packed,
        "picture_table": GraphicsHeader.sizeof(),
        "sprite_table": GraphicsHeader.sizeof() + len(table),
        "pictures": {"count": len(head.pictures), "start": start},
        "sprites": {"count": len(head.sprites), "start": 0},
    }
    for side, name in TILE_SECTIONS.items():
        fields[name] = {"count": head.tiles[side].number, "start": head.tiles[side].start}
    return bytes(GraphicsHeader.build(fields)) + table + b"".join(map(sprites.write_entry, head.sprites))


def read_planes(data: bytes, size: int) -> Planes:
    """The size that EGAHEAD gives tells a packed file from a stored one. Its flags need not be trusted."""
    stated, widest = int.from_bytes(data[:4], "little"), int.from_bytes(data[4:6], "little")
    if len(data) != size and widest == CODE_WIDTH and 0 < stated <= limits.DECODED_SIZE.value:
        data = lzw1.decompress(data[PackedHeader.sizeof() :], stated)
    # Old transfer programs padded files, which costs nothing.
    if len(data) < size or data[size:].strip(b"\0\x1a"):
        return Planes(data, f"it holds {len(data):,} bytes where EGAHEAD expects {size:,}")
    return Planes(data[:size])


def pack_planes(data: bytes) -> bytes:
    return bytes(PackedHeader.build({"size": len(data)})) + lzw1.compress(data)


def join_planes(items: Sequence[Sequence[bytes]], count: int) -> bytes:
    """Items, each as its `count` planes, laid end to end. The game finds a plane by its paragraph."""
    planes = [b"".join(item[number] for item in items) for number in range(count)]
    return b"".join(plane + bytes(-len(plane) % PARAGRAPH) for plane in planes)
