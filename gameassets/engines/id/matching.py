"""From the families of a folder's files to games, and from each game to its tasks."""

from collections.abc import Iterator, Sequence
from functools import partial

from gameassets.engines.base import Contents, Edit, Match, Options, Rebuilt
from gameassets.engines.id import audio, beside, levels, meaning, pages
from gameassets.engines.id.beside.chunk_games import beside_of
from gameassets.engines.id.graphics import Graphics
from gameassets.engines.id.opening import open_game
from gameassets.engines.id.tables.families import Family
from gameassets.engines.id.titles import KNOWN, UNKNOWN
from gameassets.sources import File, Folder


def matches(folder: Folder, found: list[Family]) -> Iterator[Match]:
    side_files = beside.share(folder, [family.tag for family in found])
    for family in found:
        side = side_files[family.tag]
        title = KNOWN[family.tag].title if family.tag in KNOWN else f"{UNKNOWN.title} ({family.tag})"
        helpers = tuple(family.tables + family.programs + list(family.scripts) + family.counts + family.properties)
        yield Match(
            "id",
            f"{title} (mod)" if family.scripted else title,
            family.tag,
            tuple(dict.fromkeys([*family.data, *side])),
            helpers,
            partial(_open, family, side),
            put_back=partial(_put_back, family, side),
        )


def _put_back(family: Family, side: Sequence[File], edits: Sequence[Edit], options: Options) -> Rebuilt:
    from gameassets.engines.id.putback.chunk_games import put_back

    game = open_game(family, options)
    rebuilt = put_back(game, [edit for edit in edits if not beside.takes(edit)])
    beside_of(game, side).put_back(edits, rebuilt)
    return rebuilt


def _open(family: Family, side: Sequence[File], options: Options) -> Contents:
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
    contents.tasks += beside_of(game, side).tasks()
    contents.tasks += game.colours.tasks()
    contents.tasks = meaning.explain(game, contents.tasks)
    return contents
