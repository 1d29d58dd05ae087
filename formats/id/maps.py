"""Levels: the map header, the records, and the planes' three wrappers around RLEW."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from construct import Int16ul, Int32sl, Struct

from formats import limits
from formats.errors import FormatError
from formats.huffman.decoder import decode
from formats.huffman.tree import Tree
from formats.lz import carmack, rlew
from formats.schema import DosString, parse, parse_all, take

SLOTS = 100

MapHeader = Struct(
    "tag" / Int16ul,
    "offsets" / Int32sl[SLOTS],  # 0 or -1: no level
)

LevelRecord = Struct(
    "plane_offsets" / Int32sl[3],
    "plane_lengths" / Int16ul[3],  # 0: the level has no such plane
    "width" / Int16ul,
    "height" / Int16ul,
    "name" / DosString(16),
)


def read_map_header(data: bytes) -> tuple[int, dict[int, int]]:
    """The RLEW tag, and the offset of each level's record. Some editors write fewer than 100 slots."""
    offsets = parse_all(Int32sl, data[2 : MapHeader.sizeof()], "the map header")
    return parse(Int16ul, data, "the map header"), {slot: at for slot, at in enumerate(offsets) if at not in (0, -1)}


class Plane(NamedTuple):
    data: bytes  # u16 for each tile
    fits: bool  # the stored words came out even with the level's size


class MapFile(NamedTuple):
    data: bytes
    tag: int
    offsets: dict[int, int]
    tree: Tree | None = None  # only if records and planes are Huffman-coded

    def record(self, slot: int) -> Any:
        stored = self.data[self.offsets[slot] :][:1024] if self.offsets[slot] > 0 else b""
        if self.tree:
            stored = decode(self.tree, stored, "lsb", LevelRecord.sizeof()).data
        record = parse(LevelRecord, stored, "the level's record")
        if not record.width or not record.height or not any(record.plane_lengths):
            raise FormatError("the level's record is not valid")
        limits.check_level(record.width, record.height)
        return record

    def _unwrapped(self, stored: bytes, count: bytes) -> Iterator[bytes]:
        """Each reading of a plane that could begin with the level's byte count."""
        if self.tree:
            yield decode(self.tree, stored[2:], "lsb", parse(Int16ul, stored, "the plane")).data
        elif stored[2:4] == count or stored[3:4] in (bytes([carmack.NEAR]), bytes([carmack.FAR])):
            try:
                yield carmack.decompress(stored[2:], parse(Int16ul, stored, "the plane"))
            except FormatError:
                if stored[:2] != count:
                    raise
        yield stored

    def plane(self, record: Any, index: int) -> Plane:
        stored = take(self.data, record.plane_offsets[index], record.plane_lengths[index], "the plane")
        size = 2 * record.width * record.height
        count = (size & 0xFFFF).to_bytes(2, "little")
        error = FormatError("the plane's size is not the level's")
        for coded in self._unwrapped(stored, count):
            if coded[:2] == count:
                try:
                    return Plane(rlew.decompress(coded[2:], size, tag=self.tag), self._ends_in_time(coded[2:], size))
                except FormatError as failure:
                    error = failure
        raise error

    def _ends_in_time(self, coded: bytes, size: int) -> bool:
        """Damage that lengthens a run leaves words over. Editors leave a few."""
        try:
            rlew.decompress(coded[:-16], size, tag=self.tag)
        except FormatError:
            return True
        return False
