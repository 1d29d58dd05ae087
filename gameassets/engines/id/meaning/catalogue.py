"""Our words for the art and sound of known games, and the checksums by which an asset earns them.

A file in `catalogues` has sections such as `[sprite]`. Each line is a label, a colon, and the numbers of its frames in
playing order. After a number, `=` gives the CRC-32 of what was seen there, and `/` parts those of different releases.
"""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache, partial
from importlib import resources
from typing import NamedTuple

# Sounds are reused for other things from one game to the next, so one that matches alone proves nothing.
REUSED = ("effect", "digitised", "song")
# A song's label says where it is played, which its number decides.
BY_NUMBER = ("song",)


class Line(NamedTuple):
    label: str
    frames: tuple[int, ...]

    @property
    def subject(self) -> str:
        return self.label.partition(", ")[0]


class Place(NamedTuple):
    """An asset within a catalogue."""

    line: Line
    step: int  # among the line's frames


class Section(NamedTuple):
    lines: list[Line]
    places: dict[int, Place]
    checksums: dict[int, tuple[int, ...]]  # for the numbers that were seen

    @property
    def size(self) -> int:
        return max(self.places) + 1


def parse(text: str) -> dict[str, Section]:
    sections: dict[str, Section] = {}
    for row in text.splitlines():
        if row.startswith("["):
            section = sections[row.strip("[]")] = Section([], {}, {})
        elif row and not row.startswith("#"):
            label, _, listed = row.rpartition(": ")
            frames = [(int(number), seen) for number, _, seen in (word.partition("=") for word in listed.split())]
            section.lines.append(line := Line(label, tuple(number for number, _ in frames)))
            for step, (number, seen) in enumerate(frames):
                section.places[number] = Place(line, step)
                if seen:
                    section.checksums[number] = tuple(int(checksum, 16) for checksum in seen.split("/"))
    return sections


@cache
def catalogues() -> dict[str, dict[str, Section]]:
    """By the name of the file."""
    files = sorted(resources.files(__package__).joinpath("catalogues").iterdir(), key=lambda file: file.name)
    return {file.name[:-4]: parse(file.read_text("utf-8")) for file in files if file.name.endswith(".txt")}


def _in_place(section: Section, checksums: Mapping[int, int]) -> set[int]:
    return {number for number, checksum in checksums.items() if checksum in section.checksums.get(number, ())}


def _moved(section: Section, checksums: Mapping[int, int]) -> dict[int, Place]:
    """Known content, wherever it lies. Content that has two meanings says nothing."""
    meanings = defaultdict(list)
    for number, known in section.checksums.items():
        for checksum in known:
            meanings[checksum].append(section.places[number])
    plain = {key: places[0] for key, places in meanings.items() if len({one.line for one in places}) == 1}
    return {number: plain[checksum] for number, checksum in checksums.items() if checksum in plain}


def _vouched(section: Section, checksums: Mapping[int, int], in_place: set[int]) -> set[int]:
    """Where the layout is the catalogue's: a retouched frame of a known loop, and what we know only by its number."""
    numbers = {
        n
        for line in section.lines
        if 2 * len(in_place.intersection(line.frames)) > len(line.frames)
        for n in line.frames
    }
    if 3 * len(in_place) > 2 * len(checksums.keys() & section.checksums.keys()):
        numbers |= section.places.keys() - section.checksums.keys()
    return numbers & checksums.keys()


def _recognise_in(section: Section, checksums: Mapping[int, int], count: int, *, by_number: bool) -> dict[int, Place]:
    in_place = _in_place(section, checksums)
    if count == section.size:
        in_place |= _vouched(section, checksums, in_place)
    elif by_number:
        return {}
    moved = {} if by_number else _moved(section, checksums)
    return moved | {number: section.places[number] for number in in_place}


def recognise(name: str, checksums: Mapping[int, int], count: int) -> dict[int, Place]:
    """What the assets of a section are, by the catalogue that knows the most of them. `count` includes absent ones."""
    sections = [sections[name] for sections in catalogues().values() if name in sections]
    read = partial(_recognise_in, checksums=checksums, count=count, by_number=name in BY_NUMBER)
    readings = [(read(one), len(_in_place(one, checksums))) for one in sections]
    best, _ = max(readings, key=lambda reading: (len(reading[0]), reading[1]), default=({}, 0))
    return {} if name in REUSED and 2 * len(best) <= len(checksums) else best
