"""What to tell the user about a folder that looks like a game but is none that can be read."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from formats.archives.members import UnsupportedError
from gameassets.errors import GameAssetsError
from gameassets.sources import File, Folder, Skipped
from gameassets.sources.companions import is_installer

ARCHIVES = ("SHR", "ICE", "_1", "_ID", "LZH", "LHA", "ARJ", "ARC", "ZOO", "RAR", "7Z", "JSDOS", "TGZ")
DISK_IMAGES = ("ISO", "IMA", "IMG", "GOG", "DSK", "NRG", "MDF")
SMALLEST_DISK = 160 * 1024


class Hint(NamedTuple):
    place: object  # one hint is enough for each
    skipped: Skipped
    unless_opened: tuple[File, ...] = ()  # it does not hold if one of these turns out to be an archive or part of one


def _unreadable(folder: Folder) -> Hint | None:
    """A member of which not even the start can be read might have been anything."""
    for file in folder.files:
        if file.members and not file.head:
            try:
                file.read()
            except GameAssetsError as error:
                return Hint(
                    (file.path, file.members[:-1]),
                    Skipped(file.location, str(error), failed=not isinstance(error, UnsupportedError)),
                )
    return None


def _unknown_container(folder: Folder) -> Iterator[tuple[str, tuple[File, ...]]]:
    for file in folder.files:
        if file.extension in DISK_IMAGES and file.size >= SMALLEST_DISK:
            advice = "copy the game's files out of it first"
            yield f"it holds a disk image ({file.name}) with no file system that gameassets reads; {advice}", (file,)
    programs = [file for file in folder.files if file.extension in ("EXE", "COM") or is_installer(file)]
    only_installs = any(file.stem != "SETUP" for file in programs) and all(map(is_installer, programs))
    if archives := [file for file in folder.files if only_installs or file.extension in ARCHIVES]:
        name = max(archives, key=lambda file: (not is_installer(file), file.size)).name
        advice = "install or unpack the game first, in DOSBox if need be"
        yield f"it holds only an installer's archive ({name}), of a kind not known; {advice}", tuple(archives)


def why_no_game(folder: Folder) -> Iterator[Hint]:
    def hint(message: str, unless_opened: tuple[File, ...] = ()) -> Hint:
        return Hint(folder.location, Skipped(folder.location, f"{folder.location}: {message}"), unless_opened)

    if {"DATA1", "DATA2"} <= {file.stem for file in folder.files if file.extension in ("", "BIN", "RSRC")}:
        what = "a Macintosh release of a Sierra game (Data1, Data2), whose resource forks gameassets does not read"
        yield hint(f"it looks like {what}; use the DOS release")
    if unreadable := _unreadable(folder):
        yield unreadable
    yield from itertools.starmap(hint, _unknown_container(folder))
