"""One game that was found."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from gameassets.assets import Asset, Problem, Unread
from gameassets.discovery.selection import StrPath, select
from gameassets.discovery.unread import unread
from gameassets.engines.base import Match
from gameassets.errors import FormatError
from gameassets.export.manifest import merge
from gameassets.sources import File, Folder, Layer


class Game:
    """A game as its file names show it. Nothing is decoded until `assets` is called."""

    def __init__(
        self, match: Match, name: str, path: str, beside: Iterable[File] = (), folder: Folder | None = None
    ) -> None:
        self.name = name
        self.engine = match.engine
        self.path = path
        self.layers: tuple[Layer, ...] = folder.layers if folder else ()
        self.problems: list[Problem] = []
        self.unread: list[Unread] = []
        self.match = match  # not public, like `folder` and `files`
        self.folder = folder or Folder(name, path, (*match.files, *match.helpers))
        self.files = tuple(dict.fromkeys([*beside, *match.files, *match.helpers]))  # all that must be accounted for

    @cached_property
    def title(self) -> str:
        return (self.match.find_title and self.match.find_title()) or self.match.title

    def __repr__(self) -> str:
        return f"<Game {self.name}: {self.title}>"

    def assets(
        self,
        *,
        raw: bool = False,
        only: Iterable[str] | None = None,
        palette: StrPath | None = None,
        encoding: str | None = None,
    ) -> Iterator[Asset]:
        """Each asset in turn. When the last is out, `problems` lists what was lost or is doubtful."""
        selection = select(raw, only, palette, encoding)
        contents = self.match.open(selection.options)
        self.unread = unread(self.files, contents, self.match, self.folder)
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
