"""The `unpack_files` function of the library: a download's innermost files, for those who want to play."""

import functools
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from gameassets.discovery.pooling import Place, pool
from gameassets.discovery.selection import StrPath
from gameassets.errors import InputError, OutputError, writing
from gameassets.export import output
from gameassets.sources import File, Folder, Skipped, Walk, open_file, trails, write_files
from gameassets.sources.companions import with_companions
from gameassets.sources.disk import trail_to
from gameassets.sources.trails import Trail


@dataclass(frozen=True)
class UnpackResult:
    folder: Path
    files: list[str]  # by their path from the folder, with `/`
    skipped: list[Skipped]  # what could not be opened or read, and files that had to take another name


class _Layout:
    """Where each folder's files go. An archive is unpacked where it lay, as its installer would do it.

    It gets a folder of its own if it lay beside a game or beside other archives, but for those that it was pooled with.
    """

    def __init__(self, folders: list[Folder], top: Trail) -> None:
        self._top = top
        places = list(pool(map(Place, folders)))
        self._moved: dict[Trail, Trail] = {}  # from a pooled folder, or the disk that it lay on, to the first
        for first, *others in (place.parts for place in places):
            for other in others:
                fork = len(trails.shared(first.trail, other.trail)) + 1
                self._moved[other.trail] = first.trail
                if fork <= min(len(first.trail), len(other.trail)):
                    self._moved.setdefault(other.trail[:fork], first.trail[:fork])
        self._games = {place.parts[0].trail for place in places if place.games}
        self._archives: dict[Trail, set[trails.Step]] = defaultdict(set)
        for trail in (self._merged(folder.trail) for folder in folders):
            for depth, step in enumerate(trail):
                if step.kind:
                    self._archives[trail[:depth]].add(step)

    def _merged(self, trail: Trail) -> Trail:
        for depth in range(len(trail), 0, -1):
            if trail[:depth] in self._moved:
                return self._moved[trail[:depth]] + trail[depth:]
        return trail

    def _names(self, trail: Trail) -> Iterator[str]:
        for depth, step in enumerate(trail[len(self._top) :], len(self._top)):
            beside = self._archives[trail[:depth]] - {step}
            if not step.kind or beside or trail[:depth] in self._games:
                shares_stem = any(other.stem.upper() == step.stem.upper() for other in beside)
                yield step.name.replace(".", "-") if step.kind and shares_stem else step.stem

    def path(self, folder: Folder, file: File) -> str:
        return "/".join([*self._names(self._merged(folder.trail)), file.name])


def _require_room(target: Path) -> None:
    with writing(target):
        if os.path.lexists(target) and (not target.is_dir() or os.listdir(target)):
            raise OutputError(f"{target}: it exists, so it is left alone; choose a new or an empty folder")


def _walk(walk: Walk, paths: list[Path]) -> Iterator[Folder | Skipped]:
    for path in paths:
        yield from walk.folder(path) if os.path.isdir(path) else walk.named(with_companions(open_file(path)))
    yield from walk.finish()


def _write(files: list[File], target: Path) -> UnpackResult:
    """Into a hidden folder first. One that exists may be the working folder, so it is filled and not replaced."""
    exists = target.is_dir()
    with output.hidden_folder(target / "files" if exists else target) as stage:
        saved = write_files(files, stage)
        with writing(target):
            if exists:
                for made in list(stage.iterdir()):
                    made.rename(target / made.name)
            elif saved.paths:
                stage.rename(target)
    skipped = [Skipped(file.location, str(error), failed=True) for file, error in saved.errors.items()]
    skipped += (
        Skipped(file.location, f"{file.location}: another file has its name, so it is {saved.paths[file]}")
        for file in saved.renamed
    )
    return UnpackResult(target, sorted(set(saved.paths.values())), skipped)


def unpack_files(path: StrPath | Iterable[StrPath], out: StrPath) -> UnpackResult:
    """Open every archive and disk image in `path`, and write the innermost files to the new or empty folder `out`."""
    paths = [Path(path)] if isinstance(path, str | os.PathLike) else list(map(Path, path))
    target = Path(out)
    if not paths:
        raise InputError("no path was given")
    _require_room(target)
    walk = Walk(lambda folder: os.path.realpath(folder) == os.path.realpath(target))
    found = list(_walk(walk, paths))
    folders = [one for one in found if isinstance(one, Folder)]
    skipped = [one for one in found if isinstance(one, Skipped)]
    if any(folder.layers for folder in folders):
        tops = [trail_to(one if os.path.isdir(one) else one.parent) for one in paths]
        layout = _Layout(folders, functools.reduce(trails.shared, tops))
        folders.sort(
            key=lambda folder: -sum(bool(step.kind) for step in folder.trail)
        )  # the innermost keep their names
        files = [
            replace(file, name=layout.path(folder, file))
            for folder in folders
            for file in folder.files
            if file not in walk.opened
        ]
        result = _write(files, target)
        skipped += result.skipped
        if result.files:
            return replace(result, skipped=skipped)
    nothing = f"{paths[0]}: no archive or disk image that gameassets opens was found, with files in it"
    raise InputError(min(skipped, key=lambda one: not one.failed).message if skipped else nothing)
