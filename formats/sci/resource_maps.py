"""resource.map in each of its layouts. Which one is right only the volumes can tell."""

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from construct import Int8ul, Int16ul, Int24ul, Int32ul, Struct

from formats import limits
from formats.schema import parse_all
from formats.sci.types import Key

END_PLACE, END_TYPE = 0xFFFFFFFF, 0xFF
TYPE_MASK = 0x1F
NUMBER_BITS = 11

FlatRecord = Struct("id" / Int16ul, "place" / Int32ul)  # id is type << 11 | number
TownsRecord = Struct("type" / Int8ul, "number" / Int16ul, "place" / Int32ul)
DirectoryItem = Struct("type" / Int8ul, "start" / Int16ul)
WideRecord = Struct("number" / Int16ul, "place" / Int32ul)
NarrowRecord = Struct("number" / Int16ul, "place" / Int24ul)


class MapLayout(NamedTuple):
    name: str
    record: Struct
    directory: bool
    offset_bits: int  # the rest of a place is the volume
    scale: int = 1


SCI0 = MapLayout("SCI0", FlatRecord, False, 26)
SCI1_MIDDLE = MapLayout("SCI1 middle", FlatRecord, False, 28)
FM_TOWNS = MapLayout("FM-Towns", TownsRecord, False, 28)
SCI1_LATE = MapLayout("SCI1 late", WideRecord, True, 28)
SCI11 = MapLayout("SCI1.1", NarrowRecord, True, 24, scale=2)
SCI32 = MapLayout("SCI32", WideRecord, True, 32)
LAYOUTS = (SCI0, SCI1_MIDDLE, FM_TOWNS, SCI1_LATE, SCI11, SCI32)


class Entry(NamedTuple):
    key: Key
    volume: int
    offset: int


class ResourceMap(NamedTuple):
    layout: MapLayout
    entries: list[Entry]
    whole: bool  # False: the file ends before the map does


def split_id(id: int) -> Key:
    return Key(*divmod(id, 1 << NUMBER_BITS))


def join_id(key: Key) -> int:
    return key.type << NUMBER_BITS | key.number


def _entry(layout: MapLayout, key: Key, place: int) -> Entry:
    volume, offset = divmod(place, 1 << layout.offset_bits)
    return Entry(key, volume, offset * layout.scale)


def _read_flat(data: bytes, layout: MapLayout) -> ResourceMap:
    entries: list[Entry] = []
    for record in parse_all(layout.record, data, "the map"):
        if record.place == END_PLACE:
            return ResourceMap(layout, entries, True)
        key = split_id(record.id) if layout.record is FlatRecord else Key(record.type & TYPE_MASK, record.number)
        entries.append(_entry(layout, key, record.place))
    return ResourceMap(layout, entries, False)


def _read_directory(data: bytes, layout: MapLayout) -> ResourceMap | None:
    items = parse_all(DirectoryItem, data[: DirectoryItem.sizeof() * (TYPE_MASK + 2)], "the map")
    count = next((index for index, item in enumerate(items) if item.type == END_TYPE), 0)
    tables = list(itertools.pairwise(items[: count + 1]))
    if not tables or any(item.start > after.start for item, after in tables):
        return None
    entries = [
        _entry(layout, Key(item.type & TYPE_MASK, record.number), record.place)
        for item, after in tables
        for record in parse_all(layout.record, data[item.start : after.start], "the map")
    ]
    return ResourceMap(layout, entries, items[count].start <= len(data))


def readings(data: bytes) -> Iterator[ResourceMap]:
    """The map as each layout would read it."""
    limits.ENTRIES.check(len(data) // FlatRecord.sizeof())
    for layout in LAYOUTS:
        found = _read_directory(data, layout) if layout.directory else _read_flat(data, layout)
        if found and found.entries:
            yield found


def _record(entry: Entry, layout: MapLayout) -> bytes:
    place = entry.volume << layout.offset_bits | entry.offset // layout.scale
    return bytes(layout.record.build({"id": join_id(entry.key), "place": place, **entry.key._asdict()}))


def write_map(entries: Iterable[Entry], layout: MapLayout, flag: int) -> bytes:
    """`flag` is set in a directory's types, except in SCI2.1."""
    entries, size = sorted(entries), layout.record.sizeof()
    records = b"".join(_record(entry, layout) for entry in entries)
    if not layout.directory:
        return records + b"\xff" * int(size)
    types = [entry.key.type for entry in entries]
    start = DirectoryItem.sizeof() * (len(set(types)) + 1)
    items = [{"type": type | flag, "start": start + size * types.index(type)} for type in sorted(set(types))]
    items.append({"type": END_TYPE, "start": start + len(records)})
    return b"".join(map(DirectoryItem.build, items)) + records
