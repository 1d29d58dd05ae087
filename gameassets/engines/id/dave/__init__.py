"""Dangerous Dave 2: HUFF pictures and sprites, stored tiles, a file for each level."""

from collections.abc import Iterator

from gameassets.engines.base import Match
from gameassets.engines.id.dave.files import dave_files
from gameassets.sources import Folder


def recognise(folder: Folder) -> Iterator[Match]:
    for files in dave_files(folder):
        from gameassets.engines.id.dave.opening import match

        yield match(files)
