"""Keen 1-3's story, help and other texts: in files, in the executable, or a mod's in place of those."""

import re
from collections.abc import Iterator
from functools import partial

from formats import palettes
from formats.id.early import texts
from gameassets.assets import Blob, Figure, Source, Text, Words
from gameassets.engines.base import Items, Task, problem
from gameassets.engines.id.beside.wording import opening_words
from gameassets.engines.id.early.files import HEAD, LATCH, SPRITES
from gameassets.engines.id.early.keen import Keen
from gameassets.sources import File

LARGEST = 0x10000
RED = palettes.EGA[12:15]

_UPPER_HALF = re.compile("[\ue000-\ue0ff\uff01-\uff5e]")
_NO_TEXT = re.compile(rf"{HEAD}|{LATCH}|{SPRITES}|LEVEL[0-9]+|SOUNDS|SCORES|CTLPANEL|SAVED[0-9]")


def _page(text: str) -> list[Words | Figure]:
    """As the game lays it out, less the pieces of pictures."""
    lines = texts.paragraphs(re.sub("[\ue000-\ue0ff]", " ", text))
    return [Words(f"{line[1:]}\n", RED) if line.startswith(texts.HEADING) else Words(f"{line}\n") for line in lines]


def _text(data: bytes, encoding: str | None, source: Source, *, number: int, name: str = "") -> Items:
    if not texts.is_text(data):
        reason = "it begins like a text, but is none"
        yield Blob(number=number, name=name, group="texts", source=source, data=data, suffix="", reason=reason)
        return
    text = texts.read_text(data, encoding)
    name = name or opening_words(text)
    yield Text(number=number, name=name, source=source, text=text, pages=[_page(text)])
    if 5 * len(_UPPER_HALF.findall(text)) > len(text):
        message = "much of it is in the upper half of the font; for a translation, name its encoding with --encoding"
        yield problem(source, message, damage=False)


def text_files(game: Keen) -> list[File]:
    named = {patch.file for patch in game.patches}
    files = (file for file in game.files.own if file.extension == game.files.tag or file.name.upper() in named)
    return [
        file
        for file in files
        if file.size <= LARGEST and not _NO_TEXT.fullmatch(file.stem) and texts.is_text(file.head)
    ]


def linked_places(game: Keen) -> list[range]:
    return list(texts.find_texts(game.program.image)) if game.program else []


def replaced(game: Keen, file: File) -> range | None:
    """The executable's text that a script puts this file over. Its offset may be that of a slightly other release."""

    def overlap(place: range) -> int:
        starts = (patch.offset for patch in game.patches if patch.file == file.name.upper())
        return max((min(start + file.size, place.stop) - max(start, place.start) for start in starts), default=0)

    return max((place for place in linked_places(game) if overlap(place) > 0), key=overlap, default=None)


def _file(file: File, encoding: str | None, number: int) -> Items:
    return _text(file.read(), encoding, Source(file.name), number=number, name=file.stem)


def _linked(game: Keen, files: list[File]) -> Items:
    assert game.program
    named = {patch.file for patch in game.patches}
    hidden = {replaced(game, file) for file in files if file.name.upper() in named}
    for number, place in enumerate(linked_places(game), len(files)):
        if place not in hidden:
            data, source = game.program.image[place.start : place.stop], game.program.source(place.start)
            yield from _text(data, game.options.encoding, source, number=number)


def tasks(game: Keen) -> Iterator[Task]:
    files = text_files(game)
    for number, file in enumerate(files):
        yield Task(("text",), Source(file.name), partial(_file, file, game.options.encoding, number))
    if game.program:
        yield Task(("text",), Source(game.program.file.name), partial(_linked, game, files))
