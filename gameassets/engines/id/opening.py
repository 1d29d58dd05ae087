"""Opens a game: pairs its files with their tables, infers what each chunk is, and chooses its palettes."""

from collections.abc import Iterator
from contextlib import suppress

from formats.id.early.patches import read_script
from formats.id.gfxinfo import TileChunks, read_gfxinfo
from formats.id.graphics import VGA
from formats.id.maps import MapHeader
from gameassets.assets import Problem
from gameassets.engines.base import Options
from gameassets.engines.id import layout, patch_notes
from gameassets.engines.id.audio_layout import infer_audio
from gameassets.engines.id.colours import Colours
from gameassets.engines.id.opened import AudioSet, GraphicsSet, LevelSet, OpenedGame, PageSet
from gameassets.engines.id.tables.chunk_pairing import ChunkPairing, is_padding
from gameassets.engines.id.tables.families import Family
from gameassets.engines.id.tables.level_pairing import LevelPairing
from gameassets.engines.id.tables.survey import Survey, survey
from gameassets.engines.id.tile_ranges import Witnesses, properties_fit
from gameassets.engines.id.titles import KNOWN, UNKNOWN, Known
from gameassets.errors import FormatError, GameAssetsError, cause
from gameassets.sources import File

LONGEST_PROPERTIES = 0x10000


def _header_problems(pairing: ChunkPairing) -> Iterator[Problem]:
    header, size = pairing.tables[0].file, len(pairing.chunks.data)
    if pairing.header.broken:
        yield Problem(pairing.name, f"lost: {header} lists an offset that is out of order", pairing.header.broken)
    lost = tuple(n for n in range(len(pairing.chunks)) if pairing.chunks.exists(n) and not pairing.chunks.readable(n))
    mismatch = f"it has {size:,} bytes where {header} expects {pairing.header.end:,}"
    if lost:
        yield Problem(pairing.name, f"lost: {mismatch}, so it was cut short or is from another release", lost)
    elif not pairing.whole and is_padding(pairing.chunks.data[pairing.header.end :]):
        yield Problem(pairing.name, f"{mismatch}; the rest is padding", damage=False)
    elif not pairing.whole:
        yield Problem(pairing.name, f"{mismatch}, so one is damaged or from another release")


def _group(index: int, name: str) -> str:
    """The first set of a kind goes in the kind's folder. Further ones, such as a mod's originals, go below it."""
    return f"{index + 1}-{name}" if index else ""


def _after_header(found: Survey, pairing: LevelPairing) -> bytes:
    """The tile properties, in games that have them. In an executable, other things follow."""
    if not pairing.tables or (pairing.loose and pairing.tables[0].offset):
        return b""
    header = pairing.tables[0]
    return found.hosts.holder(header.file)[1].data[header.offset + MapHeader.sizeof() :][:LONGEST_PROPERTIES]


def _listed_tiles(family: Family) -> dict[str, TileChunks]:
    listed = {}
    for file in family.counts:
        with suppress(GameAssetsError):  # only a witness; it is then named as unread
            listed[file.name] = read_gfxinfo(file.read())
    return listed


def _witnesses(found: Survey, family: Family, index: int, listed: list[TileChunks]) -> Witnesses:
    """Sets of graphics and of levels go together in order."""
    sizes = [file.size for file in family.properties] if index == 0 else []
    if not found.levels:
        return Witnesses(listed, sizes)
    levels = found.levels[min(index, len(found.levels) - 1)]
    if levels.loose and not levels.maps.tree:
        sizes.append(len(_after_header(found, levels)))
    return Witnesses(listed, sizes, levels.maps)


def _open_graphics(found: Survey, family: Family, colours: Colours, listed: list[TileChunks]) -> list[GraphicsSet]:
    sets = []
    for index, one in enumerate(found.graphics):
        try:
            inferred = layout.infer(one.chunks, one.name, _witnesses(found, family, index, listed))
        except FormatError as error:
            found.problems.append(Problem(one.name, str(error)))
            continue
        group, palette = _group(index, one.name), colours.of(inferred.mode)
        sets.append(GraphicsSet(one.name, group, one.chunks, one.header, one.tables, inferred, palette))
    return sets


def _property_file(family: Family, graphics: list[GraphicsSet]) -> tuple[File | None, bytes]:
    """A mod's TLI file. Evidence: its size suits the counts of tiles."""
    for file in family.properties if graphics else ():
        if properties_fit(file.size, len(graphics[0].layout.tiles), len(graphics[0].layout.masked_tiles)):
            with suppress(GameAssetsError):
                return file, file.read()
    return None, b""


def _is_wolfenstein(found: Survey, graphics: list[GraphicsSet], known: Known) -> bool:
    """Evidence: a file of pages, or VGA pictures. Without either kind of file, only the extension tells."""
    if found.pages or not graphics:
        return bool(found.pages) or known.wolfenstein
    return graphics[0].layout.mode == VGA and not graphics[0].layout.tiles


def _guesses(game: OpenedGame) -> Iterator[tuple[str, str]]:
    """Each file about which something was chosen with no witness, and what."""
    for graphics in game.graphics:
        if graphics.layout.tiles_guessed:
            count = len(graphics.layout.tiles)
            yield graphics.name, f"its count of unmasked tiles, {count:,}, is a guess; a GFXINFOE file would settle it"
    for pages in game.pages[1:]:
        yield pages.name, f"it is drawn in the colours of {game.pages[0].name}, which is a guess"
    for audio in game.audio:
        if game.known is UNKNOWN and not (game.graphics or game.pages) and audio.layout.songs:
            yield audio.name, "with no graphics to show the engine, the music's rate of 560 Hz is a guess"
    if game.levels and not game.graphics and not game.wolfenstein:
        yield game.levels[0].name, "with no graphics file, its levels are drawn with a flat colour for each tile"
    if game.graphics and not game.wolfenstein and not game.hosts.is_program(game.graphics[0].tables[0].file):
        for levels in game.levels[len(game.graphics) :]:
            if levels.tables and game.hosts.is_program(levels.tables[0].file):
                yield levels.name, f"its levels are drawn with a mod's tiles, from {game.graphics[-1].name}"


def _script_notes(family: Family) -> Iterator[Problem]:
    for file, missing in family.scripts.items():
        try:
            yield from patch_notes.notes(file.name, read_script(file.read()), missing)
        except GameAssetsError as error:
            yield Problem(file.name, cause(error, file.name), damage=False)


def open_game(family: Family, options: Options) -> OpenedGame:
    found = survey(family)
    found.problems += [one for pairing in found.graphics + found.audio for one in _header_problems(pairing)]
    known = KNOWN.get(family.tag, UNKNOWN)
    colours = Colours(found, known, options.palette)

    listed = _listed_tiles(family)
    graphics = _open_graphics(found, family, colours, list(listed.values()))
    property_file, properties = _property_file(family, graphics)
    wolfenstein = _is_wolfenstein(found, graphics, known)
    pages = [PageSet(name, _group(index, name), vswap, colours.vga) for index, (name, vswap) in enumerate(found.pages)]
    audio = [
        AudioSet(one.name, _group(index, one.name), one.chunks, one.header, one.tables, infer_audio(one.chunks))
        for index, one in enumerate(found.audio)
    ]
    levels = []
    for index, maps in enumerate(found.levels):
        palette = colours.vga if wolfenstein else graphics[0].palette if graphics else colours.ega
        own = properties if property_file and not index else _after_header(found, maps)
        levels.append(LevelSet(maps.name, _group(index, maps.name), maps.maps, maps.tables, own, palette))

    used = {name for name, one in listed.items() if any(one.tiles == other.layout.tiles for other in graphics)}
    used |= {file.name for file in (*family.scripts, property_file) if file}
    game = OpenedGame(
        family=family,
        known=known,
        options=options,
        wolfenstein=wolfenstein,
        graphics=graphics,
        audio=audio,
        levels=levels,
        pages=pages,
        colours=colours,
        hosts=found.hosts,
        tables=found.tables + colours.tables,
        problems=[*found.problems, *colours.problems, *_script_notes(family)],
        used=used,
    )
    game.problems.extend(Problem(file, message, damage=False) for file, message in _guesses(game))
    return game
