"""Pairs a map file with its header. Evidence: the records that it points at lead to planes that decode."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from formats.errors import FormatError
from formats.huffman.tree import Tree
from formats.id.map_scan import scan_levels
from formats.id.maps import PLANE_COUNTS, PLANES, SLOTS, MapFile, MapHeader, read_map_header
from gameassets.engines.base import Table
from gameassets.engines.id.tables.hosts import Host, Hosts, LooseFile
from gameassets.engines.id.tables.pairing import best_pairing, dictionaries

SAMPLES = 24
CONVINCING_LEVELS = 3


class LevelPairing(NamedTuple):
    name: str
    maps: MapFile
    tables: list[Table]  # the header first; none if the levels were found without it
    loose: bool
    good: int  # levels that decode

    @property
    def share(self) -> float:
        return self.good / len(self.maps.offsets)

    @property
    def rank(self) -> tuple[float, float]:
        return self.share, self.good

    @property
    def settled(self) -> bool:
        # A level or two can lie where another file's header says by chance.
        return self.share == 1 and self.good >= CONVINCING_LEVELS


def _points_into_file(maps: MapFile, slot: int) -> bool:
    try:
        record = maps.record(slot)
    except FormatError:
        return False
    return 0 <= next(itertools.compress(record.plane_offsets, record.plane_lengths)) <= len(maps.data)


def _count_levels(maps: MapFile) -> int:
    """How many levels decode. 0 unless that is convincing, as a count or as a share of those inside the file."""
    slots = [slot for slot, offset in maps.offsets.items() if 0 < offset < len(maps.data)]
    good = 0
    for tried, slot in enumerate(slots):
        if tried == SAMPLES and not good:
            break
        # After a few whole planes, a record that points into the file is enough.
        good += maps.holds_level(slot) if good < CONVINCING_LEVELS else _points_into_file(maps, slot)
    return good if good >= CONVINCING_LEVELS or 2 * good >= len(slots) else 0


def _readings(circle: list[Host], name: str) -> Iterator[tuple[Tree | None, list[Table], int]]:
    """The dictionary and the count of planes, the usual ones first. Only Keen Dreams has a dictionary."""
    for tree, tables in dictionaries(circle, name).items():
        yield tree, tables, PLANES
    for planes in PLANE_COUNTS[1:]:
        yield None, [], planes


def pair_levels(name: str, data: bytes, hosts: Hosts) -> LevelPairing | None:
    def attempts(circle: list[Host]) -> Iterator[LevelPairing]:
        headers = [
            (host, offset, read_map_header(host.data[offset : offset + MapHeader.sizeof()]))
            for host in circle
            for offset in host.map_headers
        ]
        for tree, dictionary, planes in _readings(circle, name):
            paired = False
            for host, offset, (tag, offsets) in headers:
                maps = MapFile(data, tag, offsets, tree, planes)
                if good := _count_levels(maps):
                    paired = True
                    # Huffman-coded records are followed by a size for each.
                    size = min(len(host.data) - offset, MapHeader.sizeof() + (SLOTS if tree else 0))
                    tables = [Table("map_header", host.name, offset, size, name), *dictionary]
                    yield LevelPairing(name, maps, tables, loose=isinstance(host, LooseFile), good=good)
            if paired:
                return

    return best_pairing(hosts, attempts)


def mended(pairing: LevelPairing) -> LevelPairing | None:
    """With the header's bad entries put right. Evidence: a scan finds as many levels, and agrees on the good ones."""
    maps = pairing.maps
    scanned = None if pairing.share == 1 or maps.tree or not pairing.tables else without_header(pairing.name, maps.data)
    if not scanned or scanned.good <= pairing.good or len(scanned.maps.offsets) != len(maps.offsets):
        return None
    offsets = dict(zip(maps.offsets, scanned.maps.offsets.values(), strict=True))
    if any(offsets[slot] != offset and maps.holds_level(slot) for slot, offset in maps.offsets.items()):
        return None
    return pairing._replace(maps=scanned.maps._replace(offsets=offsets), good=scanned.good)


def without_header(name: str, data: bytes) -> LevelPairing | None:
    """The last resort. Evidence: the same, for the records beside the marks between levels."""
    maps = scan_levels(data)
    return LevelPairing(name, maps, [], loose=False, good=sum(map(maps.holds_level, maps.offsets))) if maps else None
