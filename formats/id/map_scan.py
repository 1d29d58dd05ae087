"""Finds the levels of a map file that has no header, by the mark that editors put after each."""

import itertools
import re
from collections.abc import Iterator
from contextlib import suppress

from formats import limits
from formats.errors import FormatError
from formats.id.chunks import TRAILER
from formats.id.maps import PLANE_COUNTS, SIGNATURE, USUAL_TAG, LevelRecord, MapFile

SAMPLES = 8


def _stretches(data: bytes) -> list[range]:
    """The bytes between the marks, where there are enough for a level."""
    marks = [mark.start() for mark in itertools.islice(re.finditer(TRAILER, data), limits.SCANNED_LEVELS.value + 1)]
    limits.SCANNED_LEVELS.check(len(marks))
    starts = [len(SIGNATURE), *(mark + len(TRAILER) for mark in marks)]
    stretches = map(range, starts, [*marks, len(data.rstrip(b"\0\x1a")) if marks else len(data)])
    return [stretch for stretch in stretches if len(stretch) > LevelRecord.sizeof(planes=PLANE_COUNTS[0])]


def _record_in(maps: MapFile, stretch: range) -> int | None:
    """A record follows its planes in a game's file. In the editor's own, which some games use, it precedes them."""
    places = (stretch.stop - LevelRecord.sizeof(planes=maps.planes), stretch.start)
    return next((place for place in places if maps._replace(offsets={0: place}).holds_level(0)), None)


def _slots(maps: MapFile, found: dict[range, int | None]) -> Iterator[int]:
    """Where each record is, or should be. A stretch of planes alone is left by a level that was saved again."""
    read = maps._replace(offsets={place: place for place in found.values() if place})
    planes = {offset for slot in read.offsets for offset in read.record(slot).plane_offsets}
    leading = any(place == stretch.start for stretch, place in found.items())
    for stretch, place in found.items():
        if place:
            yield place
        elif not any(offset in stretch for offset in planes):
            yield stretch.start if leading else stretch.stop - LevelRecord.sizeof(planes=maps.planes)


def _planes_that_decode(maps: MapFile, stretches: list[range]) -> int:
    """The end of a record with more planes can pass for a shorter record, but not all its planes do."""
    count = 0
    for place in filter(None, (_record_in(maps, stretch) for stretch in stretches)):
        record = maps._replace(offsets={0: place}).record(0)
        for index in itertools.compress(itertools.count(), record.plane_lengths):
            with suppress(FormatError):
                count += maps.plane(record, index).fits
    return count


def scan_levels(data: bytes) -> MapFile | None:
    """Slots count in the file's order. A stretch with no level in it keeps its slot, so that reading it says why."""
    stretches = _stretches(data)
    readings = (MapFile(data, USUAL_TAG, {}, planes=planes) for planes in PLANE_COUNTS)
    maps = max(readings, key=lambda maps: _planes_that_decode(maps, stretches[:: len(stretches) // SAMPLES + 1]))
    found = {stretch: _record_in(maps, stretch) for stretch in stretches}
    return maps._replace(offsets=dict(enumerate(_slots(maps, found)))) if any(found.values()) else None
