"""One game that was found, and the choice of what to take from it."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from formats.palettes import read_palette_file
from gameassets.assets import Asset, Problem, kind_named
from gameassets.engines.base import Item, Match, Task
from gameassets.errors import FormatError, reading
from gameassets.export.manifest import merge
from gameassets.sources import open_file

StrPath = str | os.PathLike[str]


class Selection(NamedTuple):
    raw: bool = False
    only: frozenset[str] | None = None
    palette: bytes | None = None

    def run(self, task: Task) -> Iterator[Item]:
        if self.only and self.only.isdisjoint((*task.kinds, "data", "raw")):
            return
        for item in task.run():
            if isinstance(item, Problem) or (
                self.raw if item.kind == "raw" else not self.only or item.kind in self.only
            ):
                yield item


def select(raw: bool, only: Iterable[str] | None, palette: StrPath | None) -> Selection:
    kinds = set(map(kind_named, only.split(",") if isinstance(only, str) else only or ()))
    if "level" in kinds:
        kinds.add("tileset")  # maps refer to them
    colours = None
    if palette is not None:
        data = open_file(Path(palette)).read()
        with reading(palette):
            colours = read_palette_file(data)
    return Selection(raw or "raw" in kinds, frozenset(kinds) or None, colours)


class Game:
    """A game as its file names show it. Nothing is decoded until `assets` is called."""

    def __init__(self, match: Match, name: str, path: str) -> None:
        self.name = name
        self.title = match.title
        self.engine = match.engine
        self.path = path
        self.problems: list[Problem] = []
        self.match = match  # not public

    def __repr__(self) -> str:
        return f"<Game {self.name}: {self.title}>"

    def assets(
        self, *, raw: bool = False, only: Iterable[str] | None = None, palette: StrPath | None = None
    ) -> Iterator[Asset]:
        """Each asset in turn. When the last is out, `problems` lists what was lost or is doubtful."""
        selection = select(raw, only, palette)
        contents = self.match.open(selection.palette)
        self.problems = list(contents.problems)
        count = 0
        for task in contents.tasks:
            for item in selection.run(task):
                if isinstance(item, Problem):
                    self.problems.append(item)
                else:
                    count += 1
                    yield item
        self.problems = merge(self.problems)
        if not count:
            self.require_no_damage(self.problems)

    def require_no_damage(self, problems: list[Problem]) -> None:
        """When nothing came out, the problem of the largest file is the game's error."""
        sizes = {file.name: file.size for file in self.match.files}
        if damage := [problem for problem in problems if problem.damage]:
            raise FormatError(f"{self.path}/{max(damage, key=lambda problem: sizes.get(problem.file, 0))}")
