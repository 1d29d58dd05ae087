"""Writes files from any source under a folder. No name leaves it, and each is valid on every system."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from gameassets.errors import FormatError, GameAssetsError, InputError, writing
from gameassets.sources.model import File

LONGEST_NAME = 240  # bytes, which leaves room for a number
_FORBIDDEN = re.compile(r'[\x00-\x1f\x7f-\x9f<>:"|?*\ud800-\udfff]')
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|COM[0-9¹²³]|LPT[0-9¹²³]) *(\.|$)", re.IGNORECASE)


def safe_parts(path: str) -> list[str]:
    """A game finds its files by name, so these change only where a system would refuse or misread them."""
    parts = []
    for part in path.replace("\\", "/").split("/"):
        part = _FORBIDDEN.sub("_", part).encode()[:LONGEST_NAME].decode(errors="ignore").rstrip(". ")
        if part:
            parts.append(f"_{part}" if _DEVICE.match(part) else part)
    return parts or ["_"]


def _folded(path: str) -> str:
    return unicodedata.normalize("NFC", path).casefold()


def same_bytes(one: File, other: File) -> bool:
    try:
        return one.size == other.size and one.head == other.head and one.read() == other.read()
    except GameAssetsError:
        return False


class Saved(NamedTuple):
    paths: dict[File, str]  # where each file went, from the folder
    renamed: list[File]  # those that got a number, because another file had their name
    errors: dict[File, GameAssetsError]  # the files that could not be read; nothing of them is written


class _Names:
    """The paths in use, as a system that ignores case sees them."""

    def __init__(self) -> None:
        self._folders: dict[str, str] = {}
        self._files: dict[str, tuple[str, File]] = {}
        self._numbers: dict[str, int] = {}

    def _free(self, folder: str, name: str) -> str:
        stem, dot, extension = name.rpartition(".") if "." in name[1:] else (name, "", "")
        path, key = folder + name, _folded(folder + name)
        while _folded(path) in self._files or _folded(f"{path}/") in self._folders:
            self._numbers[key] = number = self._numbers.get(key, 1) + 1
            path = f"{folder}{stem}~{number}{dot}{extension}"
        return path

    def folder(self, parents: list[str]) -> str:
        path = ""
        for name in parents:
            key = _folded(f"{path}{name}/")
            if key not in self._folders:
                made = f"{self._free(path, name)}/"
                self._folders[key] = self._folders[_folded(made)] = made
            path = self._folders[key]
        return path

    def twin(self, path: str, file: File) -> str | None:
        """The path of an equal file under that name."""
        taken = self._files.get(_folded(path))
        return taken[0] if taken and same_bytes(taken[1], file) else None

    def claim(self, folder: str, name: str, file: File) -> str:
        path = self._free(folder, name)
        self._files[_folded(path)] = (path, file)
        return path

    def release(self, path: str) -> None:
        del self._files[_folded(path)]


def _write(file: File, path: Path) -> None:
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as stream:
            stream.writelines(file.pieces())


def write_files(files: Iterable[File], folder: Path) -> Saved:
    """Each under its `name`, in a folder that is new or empty. Of two with one name, the first keeps it."""
    saved, names = Saved({}, [], {}), _Names()
    for file in files:
        *parents, name = safe_parts(file.name)
        parent = names.folder(parents)
        if twin := names.twin(parent + name, file):
            saved.paths[file] = twin
            continue
        path = names.claim(parent, name, file)
        try:
            _write(file, folder / path)
        except (FormatError, InputError) as error:
            with writing(folder / path):
                (folder / path).unlink()
            names.release(path)
            saved.errors[file] = error
            continue
        saved.paths[file] = path
        if path != parent + name:
            saved.renamed.append(file)
    return saved
