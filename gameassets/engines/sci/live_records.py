"""Finds the layout under which a map and its volumes agree, and lists the records that are live."""

import itertools
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from formats import limits
from formats.sci import resource_maps, volumes
from formats.sci.resource_maps import Entry, ResourceMap
from formats.sci.types import NAMES_SCI21, Key
from formats.sci.volumes import Record, VolumeLayout
from gameassets.assets import Problem

SAMPLES = 48
MOST_DISKS = 15


class Volume(NamedTuple):
    name: str
    data: bytes
    parts: tuple[tuple[int, str], ...] = ()  # if it was joined: where each file begins

    def place(self, offset: int) -> tuple[str, int]:
        """The file that holds an offset, and the offset in that."""
        start, name = max((part for part in self.parts if part[0] <= offset), default=(0, self.name))
        return name, offset - start


class Stored(NamedTuple):
    volume: Volume
    record: Record

    @property
    def whole(self) -> bool:
        return self.record.end <= len(self.volume.data)

    @property
    def payload(self) -> bytes:
        return self.volume.data[self.record.start : self.record.end]


class Container(NamedTuple):
    map_layout: str | None
    layout: VolumeLayout | None
    records: dict[Key, Stored]
    problems: list[Problem]


def label(key: Key, names: Mapping[int, str] = NAMES_SCI21) -> str:
    return f"{names.get(key.type, f'type{key.type}')}.{key.number:03}"


def _follow(entry: Entry, disks: Mapping[int, Volume], layout: VolumeLayout) -> Stored | None:
    volume = disks.get(entry.volume)
    record = volume and volumes.read_record(volume.data, entry.offset, layout)
    return Stored(volume, record) if volume and record and record.key == entry.key else None


def _agreement(index: ResourceMap, disks: Mapping[int, Volume], layout: VolumeLayout) -> float:
    """How many entries lead to their record. A record that also ends at the next one settles the header's kind."""
    entries = [entry for entry in index.entries if entry.volume in disks]
    sample = entries[:: len(entries) // SAMPLES + 1]
    score = 0.0
    for stored in filter(None, (_follow(entry, disks, layout) for entry in sample)):
        data, end = stored.volume.data, stored.record.end
        score += 1 + (end >= len(data) - 1 or volumes.following(data, end, layout) is not None)
    return score * len(entries) / len(sample) if sample else 0


def _best_reading(data: bytes, disks: Mapping[int, Volume]) -> tuple[ResourceMap, VolumeLayout] | None:
    pairs = [
        (index, layout)
        for index in resource_maps.readings(data)
        for layout in volumes.LAYOUTS
        if index.layout.directory == (layout is not volumes.EARLY) or index.layout is resource_maps.FM_TOWNS
    ]
    pairs.sort(key=lambda pair: pair[0].layout.name != pair[1].name)  # in a tie, the two are of one version
    scores = [_agreement(index, disks, layout) for index, layout in pairs]
    return pairs[scores.index(max(scores))] if any(scores) else None


def _chained(disks: Mapping[int, Volume], layout: VolumeLayout, *, resume: bool) -> int:
    walks = (volumes.walk(disk.data, layout, resume=resume) for disk in disks.values())
    return sum(1 for walk in walks for _ in itertools.islice(walk, SAMPLES))


def _guess_layout(disks: Mapping[int, Volume]) -> VolumeLayout | None:
    """The header under which the most records follow one another."""
    for resume in (False, True):
        counts = {layout: _chained(disks, layout, resume=resume) for layout in volumes.LAYOUTS}
        best = max(counts, key=counts.__getitem__)
        if counts[best] > 2:
            return best
    # One or two will do if they end with the file, or at the header of a record that was cut off.
    for layout in counts:
        for disk in disks.values():
            for record in volumes.walk(disk.data, layout, resume=False):
                if record.end >= len(disk.data) - 1 or volumes.following(disk.data, record.end, layout, whole=False):
                    return layout
    return None


def _walk(disks: Mapping[int, Volume], layout: VolumeLayout, problems: list[Problem]) -> Iterator[Stored]:
    for disk in disks.values():
        end = 0
        for record in [*volumes.walk(disk.data, layout), None]:
            start = record.offset if record else len(disk.data)
            if disk.data[end + 1 : start].strip(b"\0\x1a"):
                problems.append(Problem(disk.name, f"bytes {end:,} to {start:,} hold no whole resource"))
            if record:
                end = record.end
                yield Stored(disk, record)


def _without_map(disks: Mapping[int, Volume], problems: list[Problem]) -> Container:
    layout = _guess_layout(disks)
    if not layout:
        unknown = [Problem(disk.name, "it is not an SCI volume, or is damaged throughout") for disk in disks.values()]
        return Container(None, None, {}, unknown + problems)
    # Editors append new versions, so the later copy is the live one.
    return Container(None, layout, {stored.record.key: stored for stored in _walk(disks, layout, problems)}, problems)


def _wanted_disks(data: bytes) -> list[int]:
    """By a map alone, whose layout is then a guess: a game's disks are numbered from 0 or 1, with no gap."""
    for index in resource_maps.readings(data):
        wanted = sorted({entry.volume for entry in index.entries})
        if index.whole and wanted[0] <= 1 and wanted[-1] - wanted[0] < len(wanted) <= MOST_DISKS:
            return wanted
    return []


def _lacking(index_file: Volume, volume_name: str | None) -> str:
    names = [volume_name] if volume_name else [f"RESOURCE.{number:03}" for number in _wanted_disks(index_file.data)]
    listed = ", ".join(names or ["RESOURCE.000", "RESOURCE.001", "..."])
    listed = listed.lower() if index_file.name.islower() else listed
    return f"its volume, {listed}, is missing" if len(names) == 1 else f"its volumes ({listed}) are missing"


def read_container(index_file: Volume | None, disks: Mapping[int, Volume], volume_name: str | None) -> Container:
    if not index_file:
        notes = [
            Problem(disk.name, "it has no map, so it is read record by record", damage=False) for disk in disks.values()
        ]
        return _without_map(disks, notes)
    if not disks:
        return Container(None, None, {}, [Problem(index_file.name, _lacking(index_file, volume_name))])
    reading = _best_reading(index_file.data, disks)
    if not reading:
        message = "it does not agree with the volumes, so they are read record by record"
        return _without_map(disks, [Problem(index_file.name, message)])
    index, layout = reading
    records: dict[Key, Stored] = {}
    # A flat map lists a resource once for each disk that holds it; in the others, the later record wins.
    for entry in reversed(index.entries) if index.layout.directory else index.entries:
        if (entry.key not in records or not records[entry.key].whole) and (stored := _follow(entry, disks, layout)):
            records[entry.key] = stored
    limits.OVERLAP.check(
        sum(min(s.record.end, len(s.volume.data)) - s.record.start for s in records.values())
        // max(1, sum(len(disk.data) for disk in disks.values()))
    )

    problems = [] if index.whole else [Problem(index_file.name, "it is cut short, so the volumes are searched as well")]
    missing = {entry.key: entry for entry in index.entries if entry.key not in records}
    suspect = not index.whole or any(entry.volume in disks for entry in missing.values())
    walked = {stored.record.key: stored for stored in _walk(disks, layout, [])} if suspect else {}
    for key, entry in missing.items():
        if key in walked:
            name, message = index_file.name, "it points to the wrong place; the resource was found by searching"
        elif entry.volume not in disks:
            name, message = index_file.name, f"lost: the disk with volume {entry.volume} is missing"
        elif entry.offset >= len(disks[entry.volume].data):
            name, message = (
                disks[entry.volume].place(entry.offset)[0],
                "lost: it lies past the end of the file, which may have been cut short"
                + (" or lack its next part" if disks[entry.volume].parts else ""),
            )
        else:
            name, message = disks[entry.volume].name, f"lost: it is not where {index_file.name} says"
        problems.append(Problem(name, message, (label(key),)))
    # With a damaged map, an entry's own name may be what is wrong; so take every resource that the search found.
    return Container(index.layout.name, layout, walked | records, problems)
