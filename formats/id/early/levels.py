"""A level's own file."""

from typing import NamedTuple

from construct import Bytes, Default, Int16ul, Int32ul, Struct

from formats import limits
from formats.errors import FormatError
from formats.lz import rlew
from formats.schema import parse

RLEW_TAG = 0xFEFE
MOST_PLANES = 3

LevelSize = Int32ul  # of the rest, decoded
LevelHeader = Struct(
    "width" / Int16ul,
    "height" / Int16ul,
    "planes" / Int16ul,
    "editor" / Default(Bytes(8), bytes(8)),  # this and the last are junk to the game
    "plane_size" / Int16ul,  # from one plane to the next
    "spare" / Default(Bytes(16), bytes(16)),
)
HEADER_SIZE: int = LevelHeader.sizeof()


class LevelPlanes(NamedTuple):
    width: int
    height: int
    planes: list[bytes]  # tiles, then objects
    fault: str = ""  # why their ends are filled with zeros


def _expand(stream: bytes, size: int) -> bytes:
    """Up to `size` bytes. Unlike the planes of later games, a run may go on past them."""
    mark, out, at = RLEW_TAG.to_bytes(2), bytearray(), 0
    while len(out) < size and at < len(stream):
        run = stream.find(mark, at)
        while run >= 0 and run % 2:
            run = stream.find(mark, run + 1)
        run = len(stream) if run < 0 else run
        out += stream[at:run] + stream[run + 4 : run + 6] * int.from_bytes(stream[run + 2 : run + 4], "little")
        at = run + 6
    return bytes(out[:size])


def read_level(data: bytes) -> LevelPlanes:
    """Editors write a wrong size in front, or leave an older level behind, so the header says how much to decode."""
    stream = data[LevelSize.sizeof() :]
    stream = stream[: len(stream) // 2 * 2]
    header = parse(LevelHeader, _expand(stream, HEADER_SIZE), "the level's header")
    limits.check_level(header.width, header.height)
    length = 2 * header.width * header.height
    if not length or not 1 <= header.planes <= MOST_PLANES or header.plane_size < length:
        raise FormatError("the level's header is not valid")
    starts = [HEADER_SIZE + index * header.plane_size for index in range(header.planes)]
    size = starts[-1] + length
    body = _expand(stream, size)
    fault = f"it ends early, after {len(body):,} of {size:,} bytes" if len(body) < size else ""
    planes = [body[start : start + length].ljust(length, b"\0") for start in starts]
    return LevelPlanes(header.width, header.height, planes, fault)


def decoded_size(level: LevelPlanes) -> int:
    return HEADER_SIZE + len(level.planes) * _plane_size(level)


def _plane_size(level: LevelPlanes) -> int:
    return len(level.planes[0]) + -len(level.planes[0]) % 16


def write_level(level: LevelPlanes) -> bytes:
    size = _plane_size(level)
    header = {"width": level.width, "height": level.height, "planes": len(level.planes), "plane_size": size}
    body = LevelHeader.build(header) + b"".join(plane.ljust(size, b"\0") for plane in level.planes)
    return bytes(LevelSize.build(len(body))) + rlew.compress(body, tag=RLEW_TAG)
