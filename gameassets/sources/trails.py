"""The way to a folder, through folders and archives, and what two such ways say about each other."""

import itertools
import re
from typing import NamedTuple

_DISK_NAME = re.compile(r"(dis[kc]|diskette|disquette|floppy)[ _#.-]*\d+", re.IGNORECASE)


class Step(NamedTuple):
    name: str
    kind: str = ""  # of archive; empty for a folder

    @property
    def stem(self) -> str:
        if not self.kind:
            return self.name
        stem = self.name.rpartition(".")[0] or self.name
        return stem[:-4] if stem[1:].lower().endswith(".tar") else stem

    @property
    def is_carrier(self) -> bool:
        """An archive, or a folder that a disk was copied to."""
        return bool(self.kind or _DISK_NAME.search(self.name))


Trail = tuple[Step, ...]


def shared(one: Trail, other: Trail) -> Trail:
    pairs = itertools.takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False))
    return tuple(step for step, _ in pairs)


def side_by_side(one: Trail, other: Trail) -> bool:
    """Whether the ways part at archives or disks of one folder, or one goes on into an archive within an archive."""
    common = shared(one, other)
    forks = [trail[len(common)] for trail in (one, other) if len(trail) > len(common)]
    return all(step.is_carrier for step in forks) and (len(forks) != 1 or any(step.kind for step in common))


def named_alike(one: Trail, other: Trail) -> bool:
    """Whether the ways part at names that differ as those of a set of disks do: in a number, or in one letter."""
    fork = len(shared(one, other))
    if fork in (len(one), len(other)):
        return False
    first, second = (re.sub(r"\d+", "0", trail[fork].name.upper()) for trail in (one, other))
    return len(first) == len(second) and sum(a != b for a, b in zip(first, second, strict=True)) <= 1
