"""The files and folders of the user's own disk."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from formats.archives.spans import PIECE
from gameassets.errors import InputError, reading
from gameassets.sources.model import HEAD_SIZE, File, Folder, in_order, is_litter
from gameassets.sources.trails import Step, Trail


class _OnDisk(NamedTuple):
    """It is open only during a read, so that no number of files uses up the handles."""

    path: Path
    size: int
    head: bytes

    def read(self, offset: int, size: int) -> bytes:
        with self.path.open("rb") as stream:
            stream.seek(min(offset, self.size))
            return stream.read(max(0, min(size, self.size - offset)))

    def damage(self) -> None:
        return None

    def pieces(self) -> Iterator[bytes]:
        with self.path.open("rb") as stream:
            yield from iter(partial(stream.read, PIECE), b"")


def _file(path: Path) -> File:
    try:
        with open(path, "rb", buffering=0) as stream:
            size, head = os.fstat(stream.fileno()).st_size, stream.read(HEAD_SIZE)
    except OSError:
        size, head = 0, b""  # reported if a game turns out to need the file
    return File(path.name, str(path), _OnDisk(path, size, head), path)


def open_file(path: Path) -> File:
    """A file that the user named."""
    with reading(path):
        path.stat()
        if not path.is_file():
            raise InputError(f"{path}: it is not a regular file")
        path.open("rb").close()
    return _file(path)


def trail_to(path: Path) -> Trail:
    return tuple(map(Step, Path(os.path.abspath(path)).parts))


def _below(top: Path, is_excluded: Callable[[Path], bool] | None) -> Iterator[File]:
    seen = {os.path.realpath(top)}
    pending = list_folder(top)[1]
    while pending:
        path = pending.pop(0)
        if os.path.realpath(path) in seen or (is_excluded and is_excluded(path)):
            continue
        seen.add(os.path.realpath(path))
        try:
            folder, subfolders = list_folder(path)
        except InputError:
            continue  # the search reports it
        pending += subfolders
        yield from (replace(file, name=file.path.relative_to(top).as_posix()) for file in folder.files)


def list_folder(path: Path, is_excluded: Callable[[Path], bool] | None = None) -> tuple[Folder, list[Path]]:
    """A folder's files, and its subfolders."""
    files, subfolders = [], []
    with reading(path), os.scandir(path) as entries:
        for entry in entries:
            child = path / entry.name
            if is_litter(entry.name):
                continue
            if os.path.isfile(child):  # unlike the entry's own test, this is quiet about a link that loops
                files.append(_file(child))
            elif os.path.isdir(child):
                subfolders.append(child)
    below = partial(_below, path, is_excluded)
    return Folder(path.resolve().name, str(path), in_order(files), below, trail=trail_to(path)), sorted(subfolders)
