"""The output folder. A game's folder appears only when it is complete, and only our own are replaced."""

import os
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gameassets.errors import OutputError, reason, writing
from gameassets.export import gallery, manifest

PARTIAL, REPLACED = ".gameassets-partial", ".gameassets-replaced"
NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


def read_manifest(folder: Path) -> manifest.Record | None:
    """None unless this is a folder that we wrote."""
    path = folder / manifest.NAME
    try:
        return manifest.loads(path.read_bytes()) if path.is_file() and not folder.is_symlink() else None
    except OSError:
        return None


def is_output(folder: Path, out: Path | None) -> bool:
    """Whether a search for games should pass over this folder: raw output looks like a game."""
    if folder.name.endswith((PARTIAL, REPLACED)) or (out and os.path.realpath(folder) == os.path.realpath(out)):
        return True
    return read_manifest(folder) is not None


def checksum(data: bytes) -> str:
    return f"{zlib.crc32(data):08x}"


def _create(path: str, data: bytes) -> None:
    """With three system calls, where `open` makes twice as many: a game has thousands of small files."""
    descriptor = os.open(path, NEW_FILE, 0o666)
    try:
        done = 0
        while done < len(data):
            done += os.write(descriptor, memoryview(data)[done:])
    finally:
        os.close(descriptor)


class Writer:
    def __init__(self, folder: Path) -> None:
        self._prefix = os.path.join(folder, "")
        self._made: set[str] = set()
        self.checksums: dict[str, str] = {}  # of all that was written, by name

    def write(self, name: str, data: bytes) -> None:
        path, parent = self._prefix + name, name.rpartition("/")[0]
        with writing(path):
            if parent not in self._made:
                os.makedirs(self._prefix + parent, exist_ok=True)
                self._made.add(parent)
            _create(path, data)
        self.checksums[name] = checksum(data)


def _hidden(target: Path, suffix: str) -> Path:
    return target.with_name(f".{target.name}{suffix}")


def discard_unfinished(target: Path) -> None:
    """Clear up after a run. A folder that was moved aside goes only when another has taken its place."""
    shutil.rmtree(_hidden(target, PARTIAL), ignore_errors=True)
    if os.path.lexists(target):
        shutil.rmtree(_hidden(target, REPLACED), ignore_errors=True)
    else:
        with suppress(OSError):
            _hidden(target, REPLACED).rename(target)


@contextmanager
def hidden_folder(target: Path) -> Iterator[Path]:
    """An empty folder beside `target`, which is gone after the block."""
    stage = _hidden(target, PARTIAL)
    discard_unfinished(target)
    try:
        with writing(target):
            stage.mkdir(parents=True)
        yield stage
    finally:
        discard_unfinished(target)


def put_in_place(stage: Path, target: Path, *, keep_as: Path | None = None) -> None:
    """Give a hidden folder its name. What had that name is dropped or kept; after a failure it is back."""
    aside = keep_as or _hidden(target, REPLACED)
    with writing(target):
        if not target.exists():
            stage.rename(target)
            return
        target.rename(aside)
        try:
            stage.rename(target)
        except BaseException:
            try:
                aside.rename(target)
            except OSError as error:
                message = f"it cannot be written ({reason(error)}); what it held is safe in {aside}"
                raise OutputError(f"{target}: {message}") from None
            raise


@contextmanager
def staged(target: Path) -> Iterator[Path]:
    """A hidden folder that takes the place of `target` if the block succeeds."""
    with hidden_folder(target) as stage:
        yield stage
        put_in_place(stage, target)


def has_own_index(out: Path) -> bool:
    index = out / gallery.NAME
    return index.is_file() and gallery.MARK in index.read_bytes()[:1024]


def write_index(out: Path) -> bool:
    """List every game in `out`, those of earlier runs too. False if a page that is not ours has the name."""
    index, draft = out / gallery.NAME, out / f".{gallery.NAME}{PARTIAL}"
    with writing(index):
        if os.path.lexists(index) and not has_own_index(out):
            return False
        folders = sorted(
            (path for path in out.iterdir() if not path.name.startswith(".")), key=lambda p: p.name.lower()
        )
        page = gallery.collection_page((f.name, found) for f in folders if (found := read_manifest(f)))
        try:
            draft.unlink(missing_ok=True)
            draft.write_bytes(page)
            draft.replace(index)
        finally:
            draft.unlink(missing_ok=True)
    return True
