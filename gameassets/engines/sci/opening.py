"""From an SCI game's files to its tasks."""

from collections.abc import Iterator
from functools import partial

from gameassets.assets import Problem, Source
from gameassets.engines.base import Contents, Match, Options, Task
from gameassets.engines.sci.colouring import Colouring
from gameassets.engines.sci.convert import Converter
from gameassets.engines.sci.game_files import VIDEO, GameFiles, game_files
from gameassets.engines.sci.library import Library
from gameassets.engines.sci.putback import put_back
from gameassets.engines.sci.sound.soundtrack import Soundtrack
from gameassets.engines.sci.titles import find_title
from gameassets.engines.sci.words import Words
from gameassets.sources import Folder


def matches(folder: Folder) -> Iterator[Match]:
    if files := game_files(folder):
        yield Match(
            engine="sci",
            title="A Sierra SCI game" if files.containers else "Sierra SCI patch files",
            tag="sci",
            files=files.own,
            helpers=(),
            open=partial(_open, files),
            find_title=partial(find_title, files) if files.containers else None,
            put_back=partial(put_back, files),
        )


def _video_notes(names: tuple[str, ...]) -> Iterator[Problem]:
    for extension in VIDEO:
        if found := [name for name in names if name.upper().endswith(f".{extension}")]:
            subject = f"it and {len(found) - 1:,} more .{extension} files are" if found[1:] else "it is"
            yield Problem(found[0], f"{subject} video, which gameassets does not convert", damage=False)


def _amiga_palette(files: GameFiles, library: Library, contents: Contents) -> bytes:
    if not library.display.is_amiga or not files.extras:
        return b""
    contents.used.add(files.extras[0].name)
    return contents.read(files.extras[0]) or b""


def _open(files: GameFiles, options: Options) -> Contents:
    contents = Contents()
    library = Library(files, contents)
    contents.details |= {"version": library.version, **library.layouts}
    colouring = Colouring(library, options.palette, _amiga_palette(files, library, contents))
    words = Words(library, options)
    soundtrack = Soundtrack(library, files.audio, words.line)
    contents.problems += [*colouring.notes((files.containers + files.patches)[0].name), *_video_notes(files.videos)]
    contents.tasks += map(Converter(library, colouring, words, soundtrack).task, library.resources.values())
    if first := next(iter(library.resources.values()), None):
        contents.tasks.append(Task(("text",), Source(first.source.file), words.notes))
    soundtrack.add_recordings(contents)
    return contents
