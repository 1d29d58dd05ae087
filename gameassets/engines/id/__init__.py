"""id Software's chunked-file engines: Keen 4-6 and Dreams, Catacomb, Wolfenstein, and their kin."""

from collections.abc import Iterator

from gameassets.engines.base import Match
from gameassets.engines.id.tables.families import families
from gameassets.sources import Folder


def recognise(folder: Folder) -> Iterator[Match]:
    if found := list(families(folder)):
        from gameassets.engines.id.matching import matches

        yield from matches(folder, found)
