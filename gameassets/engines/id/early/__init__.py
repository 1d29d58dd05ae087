"""Commander Keen 1-3 and their mods. Dave 2 shares the modules for sprites, levels and sounds."""

from collections.abc import Iterator

from gameassets.engines.base import Match
from gameassets.engines.id.early.files import keen_files
from gameassets.sources import Folder


def recognise(folder: Folder) -> Iterator[Match]:
    for files in keen_files(folder):
        from gameassets.engines.id.early.opening import match

        yield match(files)
