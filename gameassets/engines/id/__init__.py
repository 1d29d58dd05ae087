"""id Software's chunked-file engines: Keen 4-6 and Dreams, Catacomb, Wolfenstein, and their kin."""

from collections.abc import Iterator, Sequence
from functools import partial

from gameassets.engines.base import Contents, Edit, Match, Options, Rebuilt
from gameassets.engines.id import audio, levels, pages, putback
from gameassets.engines.id.graphics import Graphics
from gameassets.engines.id.opening import open_game
from gameassets.engines.id.tables.families import Family, families
from gameassets.engines.id.titles import KNOWN, UNKNOWN
from gameassets.sources import Folder


def recognise(folder: Folder) -> Iterator[Match]:
    for family in families(folder):
        title = KNOWN[family.tag].title if family.tag in KNOWN else f"{UNKNOWN.title} ({family.tag})"
        helpers = tuple(family.tables + family.programs + family.scripts + family.counts + family.properties)
        yield Match(
            "id",
            f"{title} (mod)" if family.scripted else title,
            family.tag,
            tuple(family.data),
            helpers,
            partial(_open, family),
            put_back=partial(_put_back, family),
        )


def _put_back(family: Family, edits: Sequence[Edit], options: Options) -> Rebuilt:
    return putback.put_back(open_game(family, options), edits)


def _open(family: Family, options: Options) -> Contents:
    game = open_game(family, options)
    contents = Contents(tables=game.tables, problems=game.problems, used=game.used)
    graphics = [Graphics(found, options) for found in game.graphics]
    for one in graphics:
        contents.tasks += one.tasks()
        contents.details.setdefault("graphics", one.mode.name)
    for page_set in game.pages:
        contents.tasks += pages.tasks(page_set.name, page_set.vswap, page_set.group, page_set.palette)
    for audio_set in game.audio:
        contents.tasks += audio.tasks(audio_set, options, wolfenstein=game.wolfenstein)
    if game.levels:
        contents.tasks += levels.Scenery(game, graphics).tasks()
    contents.tasks += game.colours.tasks()
    return contents
