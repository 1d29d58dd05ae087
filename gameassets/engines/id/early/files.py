"""Which files of a folder belong to a game of the Keen 1-3 engine."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from formats.id.early import screens, sounds
from formats.id.early.patches import Script, read_script
from gameassets.engines.id import beside
from gameassets.engines.id.tables.families import BACKUPS
from gameassets.engines.programs import executables
from gameassets.errors import GameAssetsError
from gameassets.sources import File, Folder

HEAD, LATCH, SPRITES = "EGAHEAD", "EGALATCH", "EGASPRIT"
LARGEST_SCRIPT = 256 * 1024

_LEVEL = re.compile(r"LEVEL[0-9]{2}")
_EPISODE = re.compile(r"CK[1-3]")


class KeenFiles(NamedTuple):
    tag: str  # their extension
    own: tuple[File, ...]
    programs: tuple[File, ...]
    scripts: dict[File, Script]
    side: tuple[File, ...]

    def by_name(self, name: str) -> File | None:
        return next((file for file in self.own if file.name.upper() == name), None)

    def named(self, stem: str) -> File | None:
        return self.by_name(f"{stem}.{self.tag}")

    @property
    def levels(self) -> dict[int, File]:
        """Of two whose names differ only in case, DOS would see one."""
        found = (file for file in reversed(self.own) if file.extension == self.tag and _LEVEL.fullmatch(file.stem))
        return dict(sorted({int(file.stem[-2:]): file for file in found}.items()))

    @property
    def screens(self) -> list[File]:
        others = (file for file in self.own if not file.stem.startswith(("LEVEL", "EGA", "SAVED")))
        return [file for file in others if file.extension == self.tag and screens.is_screen(file.head)]


def _is_anchor(file: File) -> bool:
    """Later games have an EGAHEAD too, and plenty have a LEVEL01."""
    if file.stem in (LATCH, SPRITES):
        return file.extension not in ("PNG", "BMP", "GIF", "PCX", "TXT", "MD", "H", "C", "CPP", "ZIP")
    looks_right = _LEVEL.fullmatch(file.stem) or screens.is_screen(file.head) or sounds.matches(file.head)
    return bool(_EPISODE.fullmatch(file.extension) and looks_right)


def _tags(folder: Folder) -> list[str]:
    names = {file.name.upper() for file in folder.files}
    tags = dict.fromkeys(file.extension for file in filter(_is_anchor, folder.files))
    whole = [tag for tag in tags if _EPISODE.fullmatch(tag) or f"{HEAD}.{tag}" in names]
    with_art = [tag for tag in whole if not names.isdisjoint({f"{LATCH}.{tag}", f"{SPRITES}.{tag}"})]
    # A stray level beside another game is no game of its own.
    whole = with_art if with_art or _has_other_game(folder) else whole
    return [tag for tag in whole if tag not in BACKUPS] or whole


def _scripts(folder: Folder) -> Iterator[tuple[File, Script]]:
    for file in folder.files:
        if file.extension == "PAT" and file.size < LARGEST_SCRIPT:
            with suppress(GameAssetsError):  # it is then listed as unread
                script = read_script(file.read())
                if script.patches or script.extension:
                    yield file, script


def keen_files(folder: Folder) -> Iterator[KeenFiles]:
    tags = _tags(folder)
    if not tags:
        return
    scripts, programs, side = dict(_scripts(folder)), tuple(executables(folder.files)), beside.share(folder, tags)
    for tag in tags:
        first = tag == tags[0]  # it gets what does not say whose it is
        own_scripts = {
            file: one for file, one in scripts.items() if one.extension == tag or (first and not one.extension)
        }
        named = {patch.file for script in own_scripts.values() for patch in script.patches}
        shared = tuple(file for file in side[tag] if file.extension == tag or not _has_other_game(folder))
        own = [file for file in folder.files if file.extension == tag and file not in programs]
        own.sort(key=lambda file: not _is_anchor(file))
        own += (
            file
            for file in folder.files
            if file.name.upper() in named
            or (file.extension == "TLI" and len(tags) == 1 and not _has_other_game(folder))
            or (first and file.stem in (HEAD, LATCH, SPRITES) and file.extension in BACKUPS)
        )
        yield KeenFiles(tag, tuple(dict.fromkeys([*own, *own_scripts, *shared])), programs, own_scripts, shared)


def _has_other_game(folder: Folder) -> bool:
    """One of the later engine, whose side files and TLI files these may be."""
    return any(file.stem in ("EGAGRAPH", "GAMEMAPS", "KDREAMS") for file in folder.files)
