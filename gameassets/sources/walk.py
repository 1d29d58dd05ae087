"""Goes through folders, and through archives within archives."""

import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from formats import limits
from formats.archives.members import Listing
from gameassets.errors import FormatError, InputError
from gameassets.sources import disk
from gameassets.sources.allowance import Allowance
from gameassets.sources.kinds import identify
from gameassets.sources.member_folders import Opened, open_listing, skipped_for
from gameassets.sources.model import File, Folder, Skipped
from gameassets.sources.series import Gatherer, Part, Series, may_be_part
from gameassets.sources.trails import Trail

Places = Iterator[Folder | Skipped]


def _missing(part: Part, name: str, *, sure: bool = True) -> Skipped:
    location = part.file.location
    advice = f"the part {name} is missing; put it beside this one"
    return Skipped(location, f"{location}: {'' if sure else 'it is damaged, or '}{advice}", failed=True)


def _parts(folder: Folder, files: Iterable[File], allowance: Allowance | None) -> list[Part]:
    return [Part(file, folder, identify(file), allowance or Allowance(file.size)) for file in files]


class Walk:
    """Yields each folder before those in it. Call `finish` last, for the archives that come in several files."""

    def __init__(self, is_excluded: Callable[[Path], bool] = lambda path: False) -> None:
        self.is_excluded = is_excluded
        self.archives: set[File] = set()  # every file that was known as an archive, or as a part of one
        self.opened: set[File] = set()  # those of them whose members stand for them
        self.together: list[set[Path]] = []  # files on disk that were opened as one
        self._seen: set[str] = set()  # keeps links and repeated paths from leading anywhere twice
        self._met: set[tuple[Trail, str]] = set()  # the same for files
        self._gatherer = Gatherer()

    def has_seen(self, path: Path) -> bool:
        return os.path.realpath(path) in self._seen

    def folder(self, top: Path) -> Places:
        pending = [top]
        links: list[Path] = []
        while pending or links:
            path = pending.pop() if pending else links.pop(0)  # real folders first, so that games keep their own names
            if self.has_seen(path):
                continue
            self._seen.add(os.path.realpath(path))
            try:
                folder, subfolders = disk.list_folder(path, self.is_excluded)
            except InputError as error:
                yield Skipped(str(path), str(error), failed=True)
                continue
            yield folder
            yield from self.files(folder, folder.files)
            for subfolder in reversed(subfolders):
                if not self.is_excluded(subfolder):
                    (links if subfolder.is_symlink() else pending).append(subfolder)

    def files(self, folder: Folder, files: Iterable[File]) -> Places:
        """What is in the archives among some files of a folder."""
        return self._archives_among(_parts(folder, files, None))

    def _archives_among(self, parts: list[Part]) -> Places:
        for part in parts:
            file, folder = part.file, part.folder
            if not file.members and (part.archive or may_be_part(file)):
                if (folder.trail, file.name) in self._met:
                    continue
                self._met.add((folder.trail, file.name))
            if part.archive:
                self.archives.add(file)
            if not self._gatherer.offer(part) and part.archive:
                yield from self._inside(
                    part, self._open([part], folder, part.archive.kind.name, part.archive.members())
                )

    def named(self, files: list[File]) -> Places:
        """A file that the user named, as `with_companions` gives it."""
        parent = files[0].path.parent
        self.together.append({file.path for file in files})
        return self.files(Folder(parent.name, str(parent), (), trail=disk.trail_to(parent)), files)

    def _open(self, parts: list[Part], around: Folder, kind: str, listing: Listing) -> Opened:
        first = parts[0]
        try:
            limits.NESTING.check(len(first.file.members) + 1)
        except FormatError as error:
            return Opened([], [skipped_for(first.file.location, error)], supported=False)
        # An archive that was damaged in the one around it is opened all the same: most of its members may be whole.
        faults = ((part.file.location, part.file.content.damage()) for part in parts)
        damaged = [skipped_for(location, fault) for location, fault in faults if fault]
        opened = open_listing(first.file, around, kind, listing, first.allowance)
        if opened.supported and (opened.folders or not opened.skipped):
            self.opened.update(part.file for part in parts)
        return opened._replace(skipped=damaged + opened.skipped)

    def _inside(self, part: Part, opened: Opened) -> Places:
        yield from opened.skipped
        for folder in opened.folders:
            parts = _parts(folder, folder.files, part.allowance)  # first, so that each head is decoded only once
            yield folder
            yield from self._archives_among(parts)

    def _series(self, series: Series) -> Places:
        first = series.parts[0]
        self.together.append({part.file.path for part in series.parts})
        if series.complete is False:
            yield _missing(first, series.following)
        if series.listing is None:
            return
        self.archives.update(part.file for part in series.parts)
        first.allowance.share(part.allowance for part in series.parts)
        around = first.folder._replace(layers=first.folder.layers + series.layers)
        opened = self._open(series.parts, around, series.kind, series.listing)
        if series.complete is None and any(skipped.failed for skipped in opened.skipped):
            yield _missing(first, series.following, sure=False)
        yield from self._inside(first, opened)

    def finish(self) -> Places:
        for series in self._gatherer.series():
            yield from self._series(series)
        for part, name in self._gatherer.without_first_part():
            self.archives.add(part.file)
            yield _missing(part, name)
