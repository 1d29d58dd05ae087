"""The search that chunked files and map files share: try tables, and keep those under which a file decodes."""

from collections.abc import Callable, Iterator
from typing import Protocol, TypeVar

from formats.huffman.id import DICTIONARY_SIZE, trivial_tree
from formats.huffman.tree import Tree
from gameassets.engines.base import Table
from gameassets.engines.id.tables.hosts import Host, Hosts


class Attempt(Protocol):
    @property
    def rank(self) -> tuple[float, float]:
        """Higher is better."""

    @property
    def settled(self) -> bool:
        """Whether it is so good that no further executable need be unpacked."""


Pairing = TypeVar("Pairing", bound=Attempt)


def best_pairing(hosts: Hosts, attempts: Callable[[list[Host]], Iterator[Pairing]]) -> Pairing | None:
    best = None
    for circle in hosts.circles():
        for pairing in attempts(circle):
            if best is None or pairing.rank > best.rank:
                best = pairing
        if best and best.settled:
            break
    return best


def dictionaries(circle: list[Host], serves: str) -> dict[Tree | None, list[Table]]:
    """No dictionary at all, then each different one."""
    found: dict[Tree | None, list[Table]] = {None: []}
    for host in circle:
        for offset, tree, _ in host.dictionaries:
            found.setdefault(tree, [Table("dictionary", host.name, offset, DICTIONARY_SIZE, serves)])
    found.setdefault(trivial_tree(), [])  # mods use it, and some only patch it into the running game
    return found
