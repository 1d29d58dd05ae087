"""Archives that come in several files: DEICE's parts, other numbered parts, and ARJ's volumes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from formats.archives import arj, deice
from formats.archives.members import Listing
from formats.archives.spans import Joined
from formats.dos.mz import MAGICS
from gameassets.errors import GameAssetsError
from gameassets.sources import trails
from gameassets.sources.allowance import Allowance
from gameassets.sources.kinds import Archive, identify_span
from gameassets.sources.model import File, Folder, Layer

_PART = re.compile(rf"[0-9]{{1,3}}|A[0-9]{{2}}|{deice.NOTE_EXTENSION}")
_LATER_VOLUME = re.compile(r"A[0-9]{2}")
SPLIT = "split"  # the kind of layer that numbered parts without DEICE's note are


class Part(NamedTuple):
    file: File
    folder: Folder
    archive: Archive | None  # what it is by itself
    allowance: Allowance


class Series(NamedTuple):
    parts: list[Part]
    kind: str
    listing: Listing | None  # None: what there is of it is no archive
    layers: tuple[Layer, ...]  # of the joining itself
    following: str  # the name that the next part would have
    complete: bool | None  # None: nothing says


def may_be_part(file: File) -> bool:
    """By its extension."""
    return bool(_PART.fullmatch(file.extension))


def _is_first(file: File) -> bool:
    return file.extension in ("1", "01", "001")


def _is_later_volume(part: Part) -> bool:
    if not part.archive or part.archive.kind != arj.KIND:
        return False
    return bool(_LATER_VOLUME.fullmatch(part.file.extension)) or arj.began_before(part.archive.span, part.archive.start)


def _goes_on(part: Part) -> bool:
    return bool(part.archive and part.archive.kind == arj.KIND and arj.goes_on(part.archive.span, part.archive.start))


def _stem(file: File) -> str:
    return file.base_name.rpartition(".")[0] or file.base_name


def _stated_size(note: Part) -> int | None:
    with suppress(GameAssetsError):
        return deice.stated_size(note.file.read_part(0, deice.LONGEST_NOTE))
    return None


class Gatherer:
    """Keeps what may be part of a series until all has been seen, since the parts may lie on different disks."""

    def __init__(self) -> None:
        self._by_name: dict[str, list[Part]] = defaultdict(list)
        self._firsts: list[Part] = []
        self._volumes: list[Part] = []
        self._used: set[File] = set()

    def offer(self, part: Part) -> bool:
        """True if the file waits here, and is not to be opened by itself."""
        file = part.file
        if _goes_on(part) or _is_later_volume(part):
            self._volumes.append(part)
        elif _is_first(file) and (part.archive or file.head.startswith(MAGICS)):
            self._firsts.append(part)
        else:
            if not part.archive and may_be_part(file):
                self._by_name[file.name.upper()].append(part)
            return False
        self._by_name[file.name.upper()].append(part)
        return True

    def _nearest(self, name: str, first: Part, *, anywhere: bool = False) -> Part | None:
        """A folder that has a first part of its own keeps the others too."""
        home = first.folder.trail
        rivals = {rival.folder.trail for rival in self._by_name[first.file.name.upper()]} - {home}
        candidates = [
            part
            for part in self._by_name.get(name.upper(), ())
            if part.file not in self._used
            and part.folder.trail not in rivals
            and (anywhere or trails.side_by_side(home, part.folder.trail))
        ]
        return max(
            candidates,
            key=lambda part: (part.folder.trail == home, len(trails.shared(home, part.folder.trail))),
            default=None,
        )

    def _join(self, first: Part) -> Series:
        stem, width = _stem(first.file), len(first.file.extension)
        note = self._nearest(f"{stem}.{deice.NOTE_EXTENSION}", first)
        stated = _stated_size(note) if note else None
        parts, size = [first], first.file.size
        while True:
            following = f"{stem}.{len(parts) + 1:0{width}}"
            part = self._nearest(following, first, anywhere=bool(stated)) if not stated or size < stated else None
            if not part:
                break
            parts.append(part)
            size += part.file.size
        self._used.update(part.file for part in parts)
        archive = identify_span(Joined(part.file.content for part in parts))
        name = deice.NAME if stated or width == 1 else SPLIT
        return Series(
            parts,
            archive.kind.name if archive else name,
            archive.members() if archive else None,
            tuple(Layer(name, part.file.name) for part in parts) if stated or len(parts) > 1 else (),
            following,
            size >= stated if stated else None,
        )

    def _chain(self, first: Part) -> Series:
        parts = [first]
        self._used.add(first.file)
        while _goes_on(parts[-1]):
            found = (self._nearest(name, first, anywhere=True) for name in arj.next_names(parts[-1].file.name))
            part = next((part for part in found if part and part.archive and part.archive.kind == arj.KIND), None)
            if not part:
                break
            parts.append(part)
            self._used.add(part.file)
        volumes = [(part.archive.span, part.archive.start) for part in parts if part.archive]
        following = arj.next_names(parts[-1].file.name)[0]
        return Series(parts, arj.KIND.name, arj.members_of_volumes(volumes), (), following, not _goes_on(parts[-1]))

    def series(self) -> Iterator[Series]:
        """More may be offered between one and the next."""
        while self._firsts or self._volumes:
            firsts, self._firsts = self._firsts, []
            yield from map(self._join, firsts)
            volumes, self._volumes = self._volumes, []
            volumes.sort(key=lambda part: (_is_later_volume(part), part.file.name.upper()))
            yield from (self._chain(part) for part in volumes if part.file not in self._used)

    def without_first_part(self) -> Iterator[tuple[Part, str]]:
        """Each of DEICE's notes whose first part is nowhere, with the name of that part."""
        for name, notes in self._by_name.items():
            stem, _, extension = name.rpartition(".")
            if extension == deice.NOTE_EXTENSION and not self._by_name.get(f"{stem}.1"):
                later = [part for number in range(2, 10) for part in self._by_name.get(f"{stem}.{number}", ())]
                if later and _stated_size(notes[0]):
                    yield later[0], f"{_stem(later[0].file)}.1"
