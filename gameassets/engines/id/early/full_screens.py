"""Keen's pictures that fill the screen, each in a file of its own."""

from collections.abc import Iterator, Sequence
from functools import partial

from formats.id.early.screens import read_screen
from gameassets.assets import Picture, Source
from gameassets.engines.base import Items, Task, problem
from gameassets.engines.images import to_image
from gameassets.sources import File

GROUP = "screens"


def _screen(number: int, file: File, palette: bytes) -> Items:
    (bitmap, fault), source = read_screen(file.read()), Source(file.name)
    if fault:
        yield problem(source, fault)
    image = to_image(bitmap, palette)
    yield Picture(number=number, name=file.stem, group=GROUP, source=source, image=image, damaged=bool(fault))


def tasks(files: Sequence[File], palette: bytes) -> Iterator[Task]:
    for number, file in enumerate(files):
        yield Task(("picture",), Source(file.name), partial(_screen, number, file, palette))
