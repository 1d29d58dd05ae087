"""Which files of a folder and its subfolders are an SCI game's, as far as names and first bytes show."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from formats.sci import types
from gameassets.engines.sci.evidence import is_container, is_of_its_type, is_surely_a_patch
from gameassets.engines.sci.sound.audio_files import is_audio, is_audio_volume
from gameassets.errors import GameAssetsError
from gameassets.sources import File, Folder

LONGEST_SETTINGS = 1 << 16
VIDEO = ("AVI", "DUK", "RBT", "SEQ", "VMD")
# Where the interpreters look for loose resources. RESOURCE.CFG can name more.
PATCH_FOLDERS = ("PATCHES", "PATCH", "ACTORS", "MSG", "AUD", "AUDIO", "SFX", "WAV", "SOUND", "MUSIC")

_SETTING = re.compile(r"^\s*(?:PATCHDIR|AUDIO|SYNC|MESSAGE|VIEW|PIC)\w*\s*=(.*)", re.MULTILINE)


class GameFiles(NamedTuple):
    containers: list[File]  # maps and volumes
    audio: list[File]
    patches: list[File]  # of two for one resource, the later counts
    extras: list[File]  # the Amiga's palette
    project: File | None = None  # a fan game's GAME.INI
    settings: tuple[File, ...] = ()  # the interpreter's
    videos: tuple[str, ...] = ()

    @property
    def own(self) -> tuple[File, ...]:
        return (*self.containers, *self.audio, *self.patches, *self.extras)


def settings_in(file: File | None) -> str:
    """The text of a settings file, which a game can do without."""
    with suppress(GameAssetsError):
        if file and file.size <= LONGEST_SETTINGS:
            return file.read().decode("cp1252", "replace")
    return ""


def _patch_folders(files: Iterable[File]) -> set[str]:
    """The paths in the settings are those of an installation, so only their last parts are of use."""
    settings = "\n".join(map(settings_in, files))
    paths = (path for value in _SETTING.findall(settings.upper()) for path in value.split(";"))
    return {*PATCH_FOLDERS, *(path.strip().rstrip("\\").rpartition("\\")[2] for path in paths)}


def _subfolders(folder: Folder) -> Iterator[tuple[str, list[File]]]:
    """Each with its files, but for those that hold a game of their own or lie below one."""
    by_parent: dict[str, list[File]] = defaultdict(list)
    for file in folder.below():
        by_parent[file.name.rpartition("/")[0]].append(file)
    games = tuple(f"{parent}/" for parent, files in by_parent.items() if any(map(is_container, files)))
    return ((parent, files) for parent, files in by_parent.items() if not f"{parent}/".startswith(games))


def _whole_game(folder: Folder, containers: list[File]) -> GameFiles:
    """Patches in a folder where no interpreter looks, such as a backup, do not change the game."""
    settings = tuple(file for file in folder.files if file.name.upper() in ("RESOURCE.CFG", "RESOURCE.WIN"))
    searched, everything, loose = _patch_folders(settings), list(folder.files), []
    for parent, files in _subfolders(folder):
        everything += files
        if not searched.isdisjoint(parent.upper().split("/")) or any(map(is_audio_volume, files)):
            loose += files
    return GameFiles(
        containers=containers,
        audio=list(filter(is_audio, everything)),
        patches=[file for file in (*loose, *folder.files) if types.key_of_patch(file.base_name)],
        extras=[file for file in folder.files if file.name.upper() == "SPAL"],
        project=next((file for file in folder.files if file.name.upper() == "GAME.INI"), None),
        settings=settings,
        videos=_videos(everything),
    )


def _videos(files: Iterable[File]) -> tuple[str, ...]:
    return tuple(file.name for file in files if file.extension in VIDEO)


def game_files(folder: Folder) -> GameFiles | None:
    containers = list(filter(is_container, folder.files))
    # Dynamix games have the same file names. Their map lists its volumes by name.
    if any(b"RESOURCE.0" in file.head.upper() for file in containers if file.extension == "MAP"):
        return None
    if containers:
        return _whole_game(folder, containers)
    if not any(map(is_surely_a_patch, folder.files)):
        return None
    audio, patches = list(filter(is_audio, folder.files)), list(filter(is_of_its_type, folder.files))
    return GameFiles([], audio, patches, [], videos=_videos(folder.files))
