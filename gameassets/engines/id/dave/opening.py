"""From the files of Dangerous Dave 2 to their tasks."""

from collections.abc import Sequence
from functools import partial

from formats import limits, palettes, pixels
from formats.id import dave
from formats.id.early.screens import read_logo
from gameassets.assets import Picture, Problem, Source, TileSet
from gameassets.engines import images, single
from gameassets.engines.base import Contents, Edit, Items, Match, Options, Rebuilt, Task
from gameassets.engines.id.beside import Beside
from gameassets.engines.id.dave import putback
from gameassets.engines.id.dave.files import TILE_SIZE, TILES, DaveFiles
from gameassets.engines.id.dave.sprite_files import SpriteFiles
from gameassets.engines.id.early import levels, sounds
from gameassets.sources import File


def match(files: DaveFiles) -> Match:
    title = "Dangerous Dave 2" if files.tag == "DD2" else f"A game like Dangerous Dave 2 ({files.tag})"
    own = (*files.numbered, *filter(None, [files.logo, files.sounds]), *files.side)
    return Match(
        "dave", title, files.tag, own, files.programs, partial(_open, files), put_back=partial(_put_back, files)
    )


def _read_tiles(contents: Contents, files: DaveFiles, palette: bytes) -> TileSet:
    for file in files.tiles:
        contents.used.add(file.name)
        data = (contents.read(file) or b"").removesuffix(dave.TRAILER)
        most = limits.ENTRIES.value * TILE_SIZE
        if len(data) % TILE_SIZE or not 0 < len(data) <= most:
            contents.problems.append(Problem(file.name, f"it does not hold 1 to {limits.ENTRIES.value:,} whole tiles"))
        tiles = {n: pixels.ega(tile, 16, 16) for n, tile in enumerate(pixels.split(data[:most], TILE_SIZE))}
        if tiles:
            return images.tile_set(tiles, len(tiles), 16, palette, number=0, name="16x16", source=Source(file.name))
    name = f"{TILES}.{files.tag}"
    contents.problems.append(Problem(name, "the tiles are missing, so levels are drawn with stand-ins", damage=False))
    return images.stand_in_tiles(levels.STAND_IN_TILES, palette, number=0, source=Source(TILES))


def _level(number: int, file: File, tiles: TileSet) -> Items:
    data = file.read().removesuffix(dave.TRAILER)
    return levels.assets(data, tiles, number=number, name=file.stem, source=Source(file.name))


def _logo(number: int, file: File, palette: bytes) -> Items:
    image = images.to_image(read_logo(file.read()), palette)
    yield Picture(number=number, name=file.stem, source=Source(file.name), image=image)


def _open(files: DaveFiles, options: Options) -> Contents:
    contents = Contents()
    palette = palettes.overlay(palettes.EGA, options.palette)
    for number, file in files.pictures.items():
        contents.tasks.append(Task(("picture",), Source(file.name), partial(single.file_assets, number, file, palette)))
    if logo := files.logo:
        contents.tasks.append(Task(("picture",), Source(logo.name), partial(_logo, len(files.numbered), logo, palette)))
    sprites = SpriteFiles(files, contents)
    contents.tasks += sprites.tasks(palette)
    if files.levels or files.tiles:
        tiles = _read_tiles(contents, files, palette)
        contents.tasks.append(Task(("tileset",), tiles.source, partial(iter, [tiles])))
        for number, file in enumerate(files.levels):
            contents.tasks.append(Task(("level",), Source(file.name), partial(_level, number, file, tiles)))
    contents.tasks += sounds.tasks(contents, files.sounds, sprites.program, sounds.DAVE_RATE)
    contents.tasks += Beside(files.side, sprites.program, options).tasks()
    if sprites.program and files.tag == "DD2":
        message = "the font, small pictures and tile properties that it holds are not extracted"
        contents.problems.append(Problem(sprites.program.file.name, message, damage=False))
    return contents


def _put_back(files: DaveFiles, edits: Sequence[Edit], options: Options) -> Rebuilt:
    sprites = SpriteFiles(files, Contents())
    return putback.put_back(files, sprites, Beside(files.side, sprites.program, options), edits)
