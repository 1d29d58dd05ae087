"""Opens a game: pairs its files with their tables, infers what each chunk is, and chooses its palettes."""

from collections.abc import Iterator

from formats.id.graphics import VGA
from formats.id.maps import MapHeader
from gameassets.assets import Problem
from gameassets.engines.base import Options
from gameassets.engines.id import layout
from gameassets.engines.id.audio_layout import infer_audio
from gameassets.engines.id.colours import Colours
from gameassets.engines.id.opened import AudioSet, GraphicsSet, LevelSet, OpenedGame, PageSet
from gameassets.engines.id.tables.families import Family
from gameassets.engines.id.tables.pairing import ChunkPairing, LevelPairing
from gameassets.engines.id.tables.survey import Survey, survey
from gameassets.engines.id.titles import KNOWN, UNKNOWN
from gameassets.errors import FormatError


def _header_problems(pairing: ChunkPairing) -> Iterator[Problem]:
    header, size = pairing.tables[0].file, len(pairing.chunks.data)
    if pairing.header.broken:
        yield Problem(pairing.name, f"lost: {header} lists an offset that is out of order", pairing.header.broken)
    lost = tuple(n for n in range(len(pairing.chunks)) if pairing.chunks.exists(n) and not pairing.chunks.readable(n))
    mismatch = f"it has {size:,} bytes where {header} expects {pairing.header.end:,}"
    if lost:
        yield Problem(pairing.name, f"lost: {mismatch}, so it was cut short or is from another release", lost)
    elif not pairing.rank[0]:
        # Old transfer programs padded files, which costs nothing.
        padded = not pairing.chunks.data[pairing.header.end :].strip(b"\0\x1a")
        yield Problem(pairing.name, f"{mismatch}, so one is damaged or from another release", damage=not padded)


def _group(index: int, name: str) -> str:
    """The first set of a kind goes in the kind's folder. Further ones, such as a mod's originals, go below it."""
    return f"{index + 1}-{name}" if index else ""


def _after_header(found: Survey, pairing: LevelPairing) -> bytes:
    header = pairing.tables[0]
    return found.hosts.holder(header.file)[1].data[header.offset + MapHeader.sizeof() :][:0x10000]


def open_game(family: Family, options: Options) -> OpenedGame:
    found = survey(family)
    known = KNOWN.get(family.tag, UNKNOWN)
    colours = Colours(found, known, options.palette)
    problems = found.problems + [one for pairing in found.graphics + found.audio for one in _header_problems(pairing)]

    graphics = []
    for index, one in enumerate(found.graphics):
        try:
            inferred = layout.infer(one.chunks, one.name)
        except FormatError as error:
            problems.append(Problem(one.name, str(error)))
            continue
        group, palette = _group(index, one.name), colours.of(inferred.mode)
        graphics.append(GraphicsSet(one.name, group, one.chunks, one.header, one.tables, inferred, palette))
    pages = [PageSet(name, _group(index, name), vswap, colours.vga) for index, (name, vswap) in enumerate(found.pages)]
    audio = [
        AudioSet(one.name, _group(index, one.name), one.chunks, one.header, one.tables, infer_audio(one.chunks))
        for index, one in enumerate(found.audio)
    ]
    wolfenstein = bool(pages) or (graphics[0].layout.mode == VGA if graphics else known.wolfenstein)
    levels = []
    for index, maps in enumerate(found.levels):
        palette = colours.vga if wolfenstein else graphics[0].palette if graphics else colours.ega
        group, properties = _group(index, maps.name), _after_header(found, maps)
        levels.append(LevelSet(maps.name, group, maps.maps, maps.tables, properties, palette))
    return OpenedGame(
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
        problems=problems + colours.problems,
    )
