"""Which files of a folder belong to Dangerous Dave 2, or to a game like it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from formats.huffman import id
from formats.id.early import screens, sounds
from gameassets.engines.id import beside
from gameassets.engines.programs import executables
from gameassets.sources import File, Folder

TILES = "EGATILES"
TILE_SIZE = 128

_LEVEL = re.compile(r"LEVEL[0-9]{1,3}")


def _is_sprite_file(file: File) -> bool:
    return file.stem.startswith("S_") and (id.matches(file.head) or file.extension == "DD2")


def _is_level(file: File) -> bool:
    return bool(_LEVEL.fullmatch(file.stem))


class DaveFiles(NamedTuple):
    tag: str  # their extension
    numbered: tuple[File, ...]  # a file's place here is the number of the picture or data that it holds
    logo: File | None
    sounds: File | None
    programs: tuple[File, ...]
    side: tuple[File, ...]

    @property
    def levels(self) -> list[File]:
        return list(filter(_is_level, self.numbered))

    @property
    def tiles(self) -> list[File]:
        return [file for file in self.numbered if file.stem == TILES]

    @property
    def sprites(self) -> dict[int, File]:
        return {number: file for number, file in enumerate(self.numbered) if _is_sprite_file(file)}

    @property
    def pictures(self) -> dict[int, File]:
        others = {*self.levels, *self.tiles, *self.sprites.values()}
        return {number: file for number, file in enumerate(self.numbered) if file not in others}


def _is_anchor(file: File) -> bool:
    return _is_sprite_file(file) or file.stem == TILES or (_is_level(file) and file.extension == "DD2")


def dave_files(folder: Folder) -> Iterator[DaveFiles]:
    tags = list(dict.fromkeys(file.extension for file in filter(_is_anchor, folder.files)))
    side = beside.share(folder, tags)
    for tag in tags:
        own = [file for file in folder.files if file.extension == tag]
        numbered = tuple(file for file in own if id.matches(file.head) or _is_anchor(file) or _is_level(file))
        logo = next((file for file in own if file.stem == "INTRO" and screens.is_logo(file.head)), None)
        bank = next((file for file in own if sounds.matches(file.head) and file not in numbered), None)
        yield DaveFiles(tag, numbered, logo, bank, tuple(executables(folder.files)), side[tag])
