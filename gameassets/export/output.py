"""The output folder. A game's folder appears only when it is complete, and only our own are replaced."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gameassets.errors import writing
from gameassets.export import gallery, manifest

PARTIAL, REPLACED = ".gameassets-partial", ".gameassets-replaced"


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


class Writer:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._made: set[str] = set()

    def write(self, name: str, data: bytes) -> None:
        path = os.path.join(self._folder, name)
        with writing(path):
            if (parent := os.path.dirname(path)) not in self._made:
                os.makedirs(parent, exist_ok=True)
                self._made.add(parent)
            with open(path, "xb") as stream:
                stream.write(data)


def discard_unfinished(target: Path) -> None:
    for suffix in (PARTIAL, REPLACED):
        shutil.rmtree(target.with_name(f".{target.name}{suffix}"), ignore_errors=True)


@contextmanager
def staged(target: Path) -> Iterator[Path]:
    """A hidden folder that takes the place of `target` if the block succeeds."""
    stage = target.with_name(f".{target.name}{PARTIAL}")
    discard_unfinished(target)
    try:
        with writing(target):
            stage.mkdir(parents=True)
        yield stage
        with writing(target):
            if target.exists():
                target.rename(target.with_name(f".{target.name}{REPLACED}"))
            stage.rename(target)
    finally:
        discard_unfinished(target)


def write_index(out: Path) -> bool:
    """List every game in `out`, those of earlier runs too. False if a page that is not ours has the name."""
    index, draft = out / gallery.NAME, out / f".{gallery.NAME}{PARTIAL}"
    with writing(index):
        if os.path.lexists(index) and (not index.is_file() or gallery.MARK not in index.read_bytes()[:1024]):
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
