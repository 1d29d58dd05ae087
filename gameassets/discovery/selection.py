"""The choice of what to take from a game."""

import codecs
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from gameassets.assets import Problem, kind_named
from gameassets.discovery.user_palette import read_user_palette
from gameassets.engines.base import Item, Options, Task
from gameassets.errors import reading
from gameassets.sources import open_file

StrPath = str | os.PathLike[str]


class Selection(NamedTuple):
    raw: bool = False
    only: frozenset[str] | None = None
    options: Options = Options()

    def wants(self, kind: str) -> bool:
        return self.raw if kind == "raw" else not self.only or kind in self.only

    def run(self, task: Task) -> Iterator[Item]:
        if self.only and self.only.isdisjoint((*task.kinds, "data", "raw")):
            return
        for item in task.run(self.wants):
            if isinstance(item, Problem) or self.wants(item.kind):
                yield item


def checked_encoding(encoding: str) -> str:
    """The usual name of an encoding in which a game's text could be."""
    try:
        if b"A\0".decode(encoding) == "A\0":
            return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        pass
    raise ValueError(f"{encoding!r} is not an encoding of DOS text; try one such as cp850, cp866, cp1255 or shift_jis")


def select(raw: bool, only: Iterable[str] | None, palette: StrPath | None, encoding: str | None = None) -> Selection:
    kinds = set(map(kind_named, only.split(",") if isinstance(only, str) else only or ()))
    if "level" in kinds:
        kinds.add("tileset")  # maps refer to them
    colours = None
    if palette is not None:
        data = open_file(Path(palette)).read()
        with reading(palette):
            colours = read_user_palette(data)
    options = Options(colours, encoding and checked_encoding(encoding))
    return Selection(raw or "raw" in kinds, frozenset(kinds) or None, options)
