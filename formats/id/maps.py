"""Levels: the map header, the records, and the planes' three wrappers around RLEW."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from enum import Enum
from typing import NamedTuple

from construct import Int16ul, Int32sl, Struct, this

from formats import limits
from formats.errors import FormatError
from formats.huffman.decoder import decode
from formats.huffman.encoder import encode
from formats.huffman.tree import Tree
from formats.id.chunks import TRAILER
from formats.lz import carmack, rlew
from formats.schema import DosString, parse, parse_all, take, word_bytes

SLOTS = 100
PLANES = 3
PLANE_COUNTS = range(PLANES, 9)  # source ports let mods add planes
USUAL_TAG = 0xABCD
SIGNATURE = b"TED5v1.0"

MapHeader = Struct(
    "tag" / Int16ul,
    "offsets" / Int32sl[SLOTS],  # 0 or -1: no level
)

LevelRecord = Struct(
    "plane_offsets" / Int32sl[this._params.planes],
    "plane_lengths" / Int16ul[this._params.planes],  # 0: the level has no such plane
    "width" / Int16ul,
    "height" / Int16ul,
    "name" / DosString(16),
)


class Wrapper(Enum):
    """What lies around a plane's RLEW."""

    CARMACK = "carmack"
    HUFFMAN = "huffman"
    NONE = "none"


class LevelInfo(NamedTuple):
    """A level's record."""

    plane_offsets: tuple[int, ...]
    plane_lengths: tuple[int, ...]
    width: int
    height: int
    name: str


class LevelData(NamedTuple):
    name: str
    size: tuple[int, int]
    planes: Sequence[Sequence[int]]  # row by row; empty for a plane that the level lacks


def read_map_header(data: bytes) -> tuple[int, dict[int, int]]:
    """The RLEW tag, and the offset of each level's record. Some editors write fewer than 100 slots."""
    offsets = parse_all(Int32sl, data[2 : MapHeader.sizeof()], "the map header")
    return parse(Int16ul, data, "the map header"), {slot: at for slot, at in enumerate(offsets) if at not in (0, -1)}


class Plane(NamedTuple):
    data: bytes  # u16 for each tile
    fits: bool  # the stored words came out even with the level's size
    wrapper: Wrapper


class WrittenLevels(NamedTuple):
    data: bytes
    records: dict[int, range]  # where the record of each new level lies


class MapFile(NamedTuple):
    data: bytes
    tag: int
    offsets: dict[int, int]
    tree: Tree | None = None  # only if records and planes are Huffman-coded
    planes: int = PLANES

    def record(self, slot: int) -> LevelInfo:
        stored = self.data[self.offsets[slot] : self.offsets[slot] + 1024] if self.offsets[slot] > 0 else b""
        if self.tree:
            stored = decode(self.tree, stored, "lsb", LevelRecord.sizeof(planes=self.planes)).data
        record = parse(LevelRecord, stored, "the level's record", planes=self.planes)
        offsets, lengths = tuple(record.plane_offsets), tuple(record.plane_lengths)
        if offsets[-1] in (0, -1):  # an editor's way to say that the plane which the game never reads is not there
            lengths = (*lengths[:-1], 0)
        if not record.width or not record.height or not any(lengths):
            raise FormatError("the level's record is not valid")
        limits.check_level(record.width, record.height)
        return LevelInfo(offsets, lengths, record.width, record.height, record.name)

    def holds_level(self, slot: int) -> bool:
        """Whether the slot has a record whose first plane decodes."""
        try:
            record = self.record(slot)
            self.plane(record, next(index for index, length in enumerate(record.plane_lengths) if length))
        except FormatError:
            return False
        return True

    def _unwrapped(self, stored: bytes, count: bytes) -> Iterator[tuple[Wrapper, bytes]]:
        """Each reading of a plane that could begin with the level's byte count."""
        if self.tree:
            yield Wrapper.HUFFMAN, decode(self.tree, stored[2:], "lsb", parse(Int16ul, stored, "the plane")).data
        elif stored[2:4] == count or stored[3:4] in (bytes([carmack.NEAR]), bytes([carmack.FAR])):
            try:
                yield Wrapper.CARMACK, carmack.decompress(stored[2:], parse(Int16ul, stored, "the plane"))
            except FormatError:
                if stored[:2] != count:
                    raise
        yield Wrapper.NONE, stored

    def plane(self, record: LevelInfo, index: int) -> Plane:
        stored = take(self.data, record.plane_offsets[index], record.plane_lengths[index], "the plane")
        size = 2 * record.width * record.height
        count = (size & 0xFFFF).to_bytes(2, "little")
        error = FormatError("the plane's size is not the level's")
        for wrapper, coded in self._unwrapped(stored, count):
            if coded[:2] == count:
                try:
                    data = rlew.decompress(coded[2:], size, tag=self.tag)
                    return Plane(data, self._ends_in_time(coded[2:], size), wrapper)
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

    def pack_plane(self, values: Sequence[int], wrapper: Wrapper) -> bytes:
        coded = word_bytes([2 * len(values) & 0xFFFF]) + rlew.compress(word_bytes(values), tag=self.tag)
        stored = coded
        if wrapper != Wrapper.NONE and len(coded) <= 0xFFFF:
            body = encode(self.tree, coded, "lsb") if self.tree else carmack.compress(coded)
            stored = word_bytes([len(coded)]) + body
        if len(stored) > 0xFFFF:
            raise FormatError("a plane is larger than 64 KiB when packed")
        return stored

    def with_levels(self, levels: Mapping[int, LevelData], wrapper: Wrapper) -> WrittenLevels:
        """The file with these levels added at its end, so that all the others stay as and where they are."""
        data, records = self.data, {}
        for slot, level in levels.items():
            stored = [self.pack_plane(plane, wrapper) if plane else b"" for plane in level.planes]
            stored += [b""] * (self.planes - len(stored))
            *starts, end = itertools.accumulate(map(len, stored), initial=len(data))
            info = LevelInfo(tuple(starts), tuple(map(len, stored)), *level.size, level.name[:16])
            record = LevelRecord.build(info._asdict(), planes=self.planes)
            record = encode(self.tree, record, "lsb") if self.tree else record
            records[slot] = range(end, end + len(record))
            data += b"".join(stored) + record + TRAILER
        return WrittenLevels(data, records)


def write_map_header(old: bytes, records: Mapping[int, range], *, sizes: bool) -> bytes:
    """A header with some slots changed. `sizes`: the size of each record follows, as Huffman-coded ones need."""
    header = bytearray(old)
    for slot, record in records.items():
        at = Int16ul.sizeof() + slot * Int32sl.sizeof()
        header[at : at + Int32sl.sizeof()] = Int32sl.build(record.start)
        if sizes:
            header[MapHeader.sizeof() + slot] = len(record)
    return bytes(header)
