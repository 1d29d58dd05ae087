"""Pairs each audio map with the volume in which its entries meet clips."""

import posixpath
from collections.abc import Iterable
from typing import NamedTuple

from formats.sci.sound import audio_maps
from formats.sci.sound.audio_maps import AudioMap, Line, MapEntry
from gameassets.assets import Source
from gameassets.engines.sci.sound.audio_volumes import AudioVolume


class StoredMap(NamedTuple):
    number: int
    source: Source
    data: bytes


class Placement(NamedTuple):
    source: Source  # of the map
    volume: AudioVolume | None  # None: its clips are nowhere
    found: list[MapEntry]
    lost: list[MapEntry]
    whole: bool

    @property
    def is_speech(self) -> bool:
        return _is_speech([*self.found, *self.lost])


def _is_speech(entries: list[MapEntry]) -> bool:
    return bool(entries) and isinstance(entries[0].key, Line)


def disc_of(file_name: str) -> str | None:
    """The files of a game on several CDs end in the number of their disc."""
    stem, _, suffix = posixpath.basename(file_name).upper().partition(".")
    return suffix if stem in ("RESSCI", "RESAUD", "RESSFX") and suffix.isdigit() else None


def _homes(stored: StoredMap, volumes: list[AudioVolume], *, speech: bool) -> list[AudioVolume]:
    """Where the game itself would look, the nearest first."""
    disc, folder = disc_of(stored.source.file), posixpath.dirname(stored.source.file)
    on_disc = [volume for volume in volumes if disc is None or disc_of(volume.file.name) in (None, disc)]
    homes = [volume for volume in on_disc if volume.is_for_speech == speech] or ([] if speech else on_disc)
    return sorted(homes, key=lambda volume: posixpath.dirname(volume.file.name) != folder)


def _place(stored: StoredMap, volumes: list[AudioVolume], spoken: set[tuple[str, int]]) -> Placement:
    """`spoken` has the file and offset of every line so far, none of which is an effect."""
    readings = list(audio_maps.readings(stored.data, stored.number))
    likeliest: AudioMap = next((reading for reading in readings if reading.whole), readings[0])
    best = Placement(stored.source, None, [], likeliest.entries, likeliest.whole)
    for reading in readings:
        speech = _is_speech(reading.entries)
        homes = _homes(stored, volumes, speech=speech)
        for volume in dict.fromkeys([*homes, *volumes]):
            found: list[MapEntry] = []
            lost: list[MapEntry] = []
            for entry in reading.entries:
                meets = entry.start in volume.marks and (speech or (volume.file.name, entry.start) not in spoken)
                (found if meets else lost).append(entry)
            # Every volume has a clip at its start, so away from home one match proves nothing.
            proven = volume in homes or len(found) > max(len(lost), 1)
            if proven and (len(found), -len(lost)) > (len(best.found), -len(best.lost)) and found:
                best = Placement(stored.source, volume, found, lost, reading.whole)
                if reading.whole and not lost:
                    return best
    if best.volume is None:
        homes = _homes(stored, volumes, speech=best.is_speech)
        best = best._replace(volume=next((one for one in homes if one.is_for_speech == best.is_speech), None))
    return best


def place(maps: Iterable[StoredMap], volumes: list[AudioVolume]) -> list[Placement]:
    """Of several maps with one number and one volume, the last counts: it is a patch."""
    placements = {}
    spoken: set[tuple[str, int]] = set()
    for stored in sorted(maps, key=lambda stored: (stored.number in (0, audio_maps.EFFECTS_MAP), stored.number)):
        placement = _place(stored, volumes, spoken)
        if placement.volume and placement.is_speech:
            spoken.update((placement.volume.file.name, entry.start) for entry in placement.found)
        placements[stored.number, placement.volume or disc_of(stored.source.file)] = placement
    return list(placements.values())
