"""id Software's chunked-file engines: Keen 4-6 and Dreams, Catacomb, Wolfenstein, and their kin."""

from collections.abc import Iterator
from functools import partial

from gameassets.assets import Problem
from gameassets.engines.base import Contents, Match, Options
from gameassets.engines.id import audio, levels, pages
from gameassets.engines.id.colours import Colours
from gameassets.engines.id.graphics import Graphics
from gameassets.engines.id.tables.families import Family, families
from gameassets.engines.id.tables.pairing import ChunkPairing
from gameassets.engines.id.tables.survey import survey
from gameassets.engines.id.titles import KNOWN, UNKNOWN
from gameassets.errors import FormatError
from gameassets.sources import Folder


def recognise(folder: Folder) -> Iterator[Match]:
    for family in families(folder):
        title = KNOWN[family.tag].title if family.tag in KNOWN else f"{UNKNOWN.title} ({family.tag})"
        helpers = tuple(family.tables + family.programs + family.scripts)
        yield Match(
            "id",
            f"{title} (mod)" if family.scripted else title,
            family.tag,
            tuple(family.data),
            helpers,
            partial(_open, family),
        )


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


def _open(family: Family, options: Options) -> Contents:
    found = survey(family)
    known = KNOWN.get(family.tag, UNKNOWN)
    contents = Contents(tables=found.tables, problems=found.problems)
    colours = Colours(found, known, options.palette, contents)
    for pairing in found.graphics + found.audio:
        contents.problems += _header_problems(pairing)

    graphics = []
    for index, pairing in enumerate(found.graphics):
        try:
            graphics.append(Graphics(pairing.name, pairing.chunks, _group(index, pairing.name), colours))
        except FormatError as error:
            contents.problems.append(Problem(pairing.name, str(error)))
            continue
        contents.tasks += graphics[-1].tasks()
        contents.details.setdefault("graphics", graphics[-1].mode.name)
    for index, (name, vswap) in enumerate(found.pages):
        contents.tasks += pages.tasks(name, vswap, _group(index, name), colours.vga)

    wolfenstein = bool(found.pages) or (contents.details["graphics"] == "VGA" if graphics else known.wolfenstein)
    for index, pairing in enumerate(found.audio):
        contents.tasks += audio.tasks(pairing.name, pairing.chunks, _group(index, pairing.name), wolfenstein)
    if found.levels:
        vswap_or_none = found.pages[0][1] if found.pages else None
        scenery = levels.Scenery(found.levels[0].name, graphics, vswap_or_none, colours, known, wolfenstein)
        contents.tasks += scenery.tasks()
        for index, maps in enumerate(found.levels):
            contents.tasks += levels.tasks(
                maps.name, maps.maps, _group(index, maps.name), partial(scenery.layer, index)
            )
    contents.tasks += colours.tasks()
    return contents
