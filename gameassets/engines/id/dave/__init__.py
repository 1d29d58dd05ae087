"""Dangerous Dave 2: HUFF pictures and sprites, stored tiles, a file for each level."""

import re
from collections.abc import Iterator
from functools import partial

from formats import limits, palettes, pixels
from formats.dos.unpack import unpack
from formats.huffman import id
from formats.id import dave
from formats.id.graphics import EGA
from formats.schema import words
from gameassets.assets import Blob, Layer, Level, Picture, Problem, Source, TileSet
from gameassets.engines import images, single
from gameassets.engines.base import Contents, Items, Match, Options, Table, Task, problem
from gameassets.engines.programs import executables
from gameassets.errors import FormatError, GameAssetsError, cause
from gameassets.sources import File, Folder

TILES = "EGATILES"
TILE_SIZE = EGA.tile_size(16, False)
LAYER_NAMES = ("tiles", "objects", "plane 2")
_LEVEL = re.compile(r"LEVEL[0-9]{1,3}")


def _is_sprite_file(file: File) -> bool:
    return file.stem.startswith("S_") and (id.matches(file.head) or file.extension == "DD2")


def recognise(folder: Folder) -> Iterator[Match]:
    anchors = (
        file
        for file in folder.files
        if _is_sprite_file(file) or file.stem == TILES or (_LEVEL.fullmatch(file.stem) and file.extension == "DD2")
    )
    for tag in dict.fromkeys(file.extension for file in anchors):
        files = [
            file
            for file in folder.files
            if file.extension == tag
            and (id.matches(file.head) or _is_sprite_file(file) or file.stem == TILES or _LEVEL.fullmatch(file.stem))
        ]
        programs = executables(folder.files)
        title = "Dangerous Dave 2" if tag == "DD2" else f"A game like Dangerous Dave 2 ({tag})"
        yield Match("dave", title, tag, tuple(files), tuple(programs), partial(_open, files, programs))


def _find_sprite_table(programs: list[File]) -> tuple[str, list[dave.SpriteGroup], str]:
    """The executable with the most sprites, their groups, and what to say if a file has no group."""
    found, excuse = [], "the executable that holds their sizes is missing"
    for file in programs:
        try:
            found.append((file.name, dave.find_sprite_groups(unpack(file.read()).image)))
        except GameAssetsError as error:
            excuse = f"their sizes could not be looked for in {file.name}: {cause(error, file.name)}"
    name, groups = max(found, key=lambda one: sum(len(group.sprites) for group in one[1]), default=("", []))
    return name, groups, f"no table in {name} fits them, so it may be from another release" if groups else excuse


def _sprites(file: File, data: bytes, group: dave.SpriteGroup, first: int, palette: bytes, damaged: bool) -> Items:
    for index, record in enumerate(group.sprites):
        source = Source(file.name, index)
        try:
            image = images.to_image(dave.read_sprite(data, record), palette)
        except FormatError as error:
            yield problem(source, str(error))
            continue
        details = {"hit_box": list(record.hit_box), "marker": record.name.startswith(("START", "END"))}
        yield Picture(
            kind="sprite",
            number=first + index,
            name=record.name,
            source=source,
            image=image,
            details=details,
            damaged=damaged,
        )


def _add_sprites(contents: Contents, files: dict[int, File], programs: list[File], palette: bytes) -> None:
    executable, groups, excuse = _find_sprite_table(programs) if files else ("", [], "")
    first = 0
    for number, file in files.items():
        source = Source(file.name)
        faults: list[str] = []
        try:
            data = single.unpack_file(file.read(), faults)
        except GameAssetsError as error:
            contents.problems.append(problem(source, cause(error, file.name)))
            continue
        contents.problems += (problem(source, fault) for fault in faults)
        fitting = [group for group in groups if int.from_bytes(data[:2], "little") in group.plane_sizes]
        # Two files may have planes of one size. Then a name in the group may tell; else they go in order.
        group = max(fitting, key=lambda one: any(file.stem[2:] in s.name for s in one.sprites), default=None)
        kind = "raw" if group else "data"
        blob = Blob(kind=kind, number=number, name=file.name, source=source, data=data, suffix="", damaged=bool(faults))
        contents.tasks.append(Task(("sprite",), source, partial(iter, [blob])))
        if not group:
            contents.problems.append(problem(source, f"its sprites cannot be cut apart: {excuse}"))
            continue
        groups.remove(group)
        size = len(group.sprites) * dave.RECORDS_PER_SPRITE * dave.SpriteRecord.sizeof()
        contents.tables.append(Table("sprite_table", executable, group.offset, size, file.name))
        contents.tasks.append(
            Task(("sprite",), source, partial(_sprites, file, data, group, first, palette, bool(faults)))
        )
        first += len(group.sprites)


def _read_tiles(contents: Contents, files: list[File], palette: bytes) -> TileSet:
    for file in files:
        data = (contents.read(file) or b"").removesuffix(dave.TRAILER)
        most = limits.ENTRIES.value * TILE_SIZE
        if len(data) % TILE_SIZE or not 0 < len(data) <= most:
            contents.problems.append(Problem(file.name, f"it does not hold 1 to {limits.ENTRIES.value:,} whole tiles"))
        tiles = {n: EGA.tile(tile, 16, False) for n, tile in enumerate(pixels.split(data[:most], TILE_SIZE))}
        if tiles:
            return images.tile_set(tiles, len(tiles), 16, palette, number=0, name="16x16", source=Source(file.name))
    return images.stand_in_tiles(1024, palette, number=0, source=Source(TILES))


def _level(number: int, file: File, tiles: TileSet) -> Items:
    source = Source(file.name)
    level = dave.read_level(file.read())
    layers = [Layer(name, words(plane)) for name, plane in zip(LAYER_NAMES, level.planes, strict=False)]
    layers[0] = Layer(layers[0].name, layers[0].values, ((0, tiles),), empty=None)
    yield Level(number=number, name=file.stem, source=source, width=level.width, height=level.height, layers=layers)
    for index, plane in enumerate(level.planes):
        yield Blob(
            kind="raw",
            group="levels",
            number=3 * number + index,
            name=f"{file.stem}-plane{index}",
            source=source,
            data=plane,
        )


def _open(files: list[File], programs: list[File], options: Options) -> Contents:
    contents = Contents()
    palette = palettes.overlay(palettes.EGA, options.palette)
    levels = [file for file in files if _LEVEL.fullmatch(file.stem)]
    tile_files = [file for file in files if file.stem == TILES]
    for number, file in enumerate(files):
        if file not in levels + tile_files and not _is_sprite_file(file):
            contents.tasks.append(
                Task(("picture",), Source(file.name), partial(single.file_assets, number, file, palette))
            )
    _add_sprites(contents, {n: file for n, file in enumerate(files) if _is_sprite_file(file)}, programs, palette)
    if levels or tile_files:
        tiles = _read_tiles(contents, tile_files, palette)
        contents.tasks.append(Task(("tileset",), tiles.source, partial(iter, [tiles])))
        contents.tasks += (Task(("level",), Source(f.name), partial(_level, n, f, tiles)) for n, f in enumerate(levels))
    return contents
