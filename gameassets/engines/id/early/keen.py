"""A game of the Keen 1-3 engine, opened: what extracting and putting back start from."""

import re
from collections.abc import Iterator

from formats import palettes
from formats.dos.unpack import unpack
from formats.id.early import tile_table
from formats.id.early.patches import Patch
from formats.id.early.tile_table import TileRow
from gameassets.assets import Problem, Source
from gameassets.engines.base import Contents, Options, Table
from gameassets.engines.id import patch_notes
from gameassets.engines.id.beside import Beside
from gameassets.engines.id.beside.linked import LoadImage
from gameassets.engines.id.early import traits
from gameassets.engines.id.early.art import TILE_SIDE, Art
from gameassets.engines.id.early.files import KeenFiles
from gameassets.errors import FormatError, GameAssetsError, cause
from gameassets.sources import File

_EXTENSION = re.compile(rb"CK[1-3](?=\0)")


class Keen:
    def __init__(self, files: KeenFiles, options: Options) -> None:
        self.files, self.options, self.contents = files, options, Contents()
        self.palette = palettes.overlay(palettes.EGA, options.palette)
        self.art = Art(files, self.contents, self.palette)
        self._tiles = self.art.head.tiles[TILE_SIDE].number if self.art.head else None
        self._excuses: list[str] = []
        self.program, self._linked_table = self._find_program()
        self.beside = Beside(files.side, self.program, options, stories=False)
        self.patches = self._patches()
        self.table_source, self.table = self._find_tile_table()
        self.rows: list[TileRow] = tile_table.read_table(self.table) if self.table else []
        self.art.traits = traits.traits(self.rows, self._tiles or 0)
        self.contents.used |= {file.name for file in files.scripts}
        self.contents.problems += self._notes()

    def _images(self) -> Iterator[LoadImage]:
        """The likeliest first. A folder may hold all three episodes, and each program names its own files."""
        tag = self.files.tag
        for file in sorted(self.files.programs, key=lambda file: file.stem != f"KEEN{tag[-1:]}"):
            try:
                image = unpack(file.read()).image
            except GameAssetsError as error:
                self._excuses.append(f"{file.name}: {cause(error, file.name)}")
                continue
            named = set(_EXTENSION.findall(image))
            if not named or tag.encode() in named or not _EXTENSION.match(f"{tag}\0".encode()):
                yield LoadImage(file, image)

    def _find_program(self) -> tuple[LoadImage | None, range | None]:
        """The game's is the one with the tile properties."""
        for program in self._images():
            try:
                if place := tile_table.find_table(program.image, self._tiles):
                    return program, place
            except FormatError as error:
                self._excuses.append(f"{program.file.name}: {error}")
        return None, None

    def _patches(self) -> list[Patch]:
        """Those for this executable. A script for two releases shows which is meant by where it puts the table."""
        patches = [patch for script in self.files.scripts.values() for patch in script.patches]
        start = self._linked_table.start if self._linked_table else None
        versions = {patch.version for patch in patches if patch.offset == start} - {""}
        return [patch for patch in patches if not versions or not patch.version or patch.version in versions]

    def _table_files(self) -> list[File]:
        """The file that a script puts over the table; else one that it names; else any that lies here."""
        start = self._linked_table.start if self._linked_table else None
        named = {patch.file: patch.offset == start for patch in self.patches if patch.file}
        files = [file for file in self.files.own if file.extension == "TLI" or named.get(file.name.upper())]
        return sorted(files, key=lambda file: (not named.get(file.name.upper()), file.name.upper() not in named))

    def _patched(self, table: bytes) -> bytes:
        start, changed = self._linked_table.start if self._linked_table else -len(table), bytearray(table)
        for patch in self.patches:
            if 0 <= patch.offset - start <= len(table) - len(patch.data) and self._linked_table:
                changed[patch.offset - start : patch.offset - start + len(patch.data)] = patch.data
        return bytes(changed)

    def _tile_tables(self) -> Iterator[tuple[Source, bytes]]:
        for file in self._table_files():
            self.contents.used.add(file.name)
            if (data := self.contents.read(file)) is not None:
                yield Source(file.name, offset=0), data
        if self.program and (place := self._linked_table):
            yield self.program.source(place.start), self.program.image[place.start : place.stop]

    def _find_tile_table(self) -> tuple[Source | None, bytes]:
        for source, data in self._tile_tables():
            try:
                tile_table.read_table(table := self._patched(data))
            except FormatError as error:
                self.contents.problems.append(Problem(source.file, str(error)))
                continue
            serves = self.art.latch.name if self.art.latch else None
            self.contents.tables.append(Table("tile_properties", source.file, source.offset or 0, len(table), serves))
            return source, table
        return None, b""

    def _notes(self) -> Iterator[Problem]:
        name = self.art.latch.name if self.art.latch else self.files.own[0].name
        if not self.program and self.art.head:
            lacking = "its closing screen" + ("" if self.table else ", the tiles' properties")
            lacking += "" if self.files.named("SOUNDS") else ", its sounds, its texts"
            why = "; ".join(self._excuses) or "no executable here is the game's"
            # Beside the game's own files, a program that does not open has cost something.
            broken = any(excuse.upper().startswith(f"KEEN{self.files.tag[-1:]}") for excuse in self._excuses)
            yield Problem(name, f"what its program holds is missing ({lacking}): {why}", damage=broken)
        if self._tiles and 0 < len(self.rows) < self._tiles:
            yield Problem(name, f"only {len(self.rows):,} of its {self._tiles:,} tiles have properties", damage=False)
        for file, script in self.files.scripts.items():
            missing = {patch.file for patch in script.patches if patch.file and not self.files.by_name(patch.file)}
            yield from patch_notes.notes(file.name, script, missing)
