"""Sierra's SCI, from SCI0 to SCI3."""

from collections.abc import Iterator

from gameassets.engines.base import Match
from gameassets.engines.sci.evidence import is_container, is_surely_a_patch
from gameassets.sources import Folder


def recognise(folder: Folder) -> Iterator[Match]:
    if any(is_container(file) or is_surely_a_patch(file) for file in folder.files):
        from gameassets.engines.sci.opening import matches

        yield from matches(folder)
