"""From the files of Keen 1-3 to their tasks."""

from collections.abc import Sequence
from functools import partial

from gameassets.assets import Palette, Source
from gameassets.engines.base import Contents, Edit, Match, Options, Rebuilt, Task
from gameassets.engines.id.early import full_screens, keen_levels, putback, sounds, texts
from gameassets.engines.id.early.episodes import title
from gameassets.engines.id.early.files import KeenFiles
from gameassets.engines.id.early.keen import Keen


def match(files: KeenFiles) -> Match:
    return Match(
        "keen",
        f"{title(files.tag)} (mod)" if files.scripts else title(files.tag),
        files.tag,
        files.own,
        files.programs,
        partial(_open, files),
        put_back=partial(_put_back, files),
    )


def _open(files: KeenFiles, options: Options) -> Contents:
    game = Keen(files, options)
    contents = game.contents
    contents.details["graphics"] = "EGA"
    contents.tasks += game.art.tasks()
    contents.tasks += full_screens.tasks(files.screens, game.palette)
    contents.tasks += keen_levels.tasks(game)
    contents.tasks += sounds.tasks(contents, files.named("SOUNDS"), game.program, sounds.KEEN_RATE)
    contents.tasks += texts.tasks(game)
    contents.tasks += game.beside.tasks()
    details = {"from": "user" if options.palette else "built in", "guessed": False}
    if game.art.head:
        source = Source(game.art.head_name)
        palette = Palette(number=0, name="EGA", source=source, colours=game.palette, details=details)
        contents.tasks.append(Task(("palette",), source, partial(iter, [palette])))
    return contents


def _put_back(files: KeenFiles, edits: Sequence[Edit], options: Options) -> Rebuilt:
    return putback.put_back(Keen(files, options), edits)
