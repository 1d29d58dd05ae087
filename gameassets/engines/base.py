"""What every engine provides: a cheap match, and then the game's contents as independent tasks."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from gameassets.assets import Asset, Problem, Source, Text
from gameassets.errors import UNEXPECTED, FormatError, GameAssetsError, cause
from gameassets.sources import File

Item = Asset | Problem
Items = Iterator[Item]
Value = TypeVar("Value")


@dataclass(frozen=True)
class Table:
    kind: str  # dictionary, chunk_header, map_header, palette or sprite_table
    file: str
    offset: int  # in an executable, from the start of the unpacked load image
    size: int
    serves: str | None  # the data file that it was proved on


class Options(NamedTuple):
    """What the user knows about a game and its files do not say."""

    palette: bytes | None = None
    encoding: str | None = None  # of all its text

    @property
    def codec(self) -> str:
        return self.encoding or "cp437"


class Deferred(NamedTuple):
    """Assets of one kind that take time, and are made only if that kind is wanted."""

    kind: str
    make: Callable[[], Iterable[Item]]


Offers = Iterator[Item | Deferred]


class Task(NamedTuple):
    """A piece of work that fails alone, and that any process can do."""

    kinds: tuple[str, ...]  # what it may yield, besides data and raw
    source: Source
    work: Callable[[], Iterable[Item | Deferred]]

    def run(self, is_wanted: Callable[[str], bool] = lambda kind: True) -> Items:
        def items() -> Items:
            for item in self.work():
                if not isinstance(item, Deferred):
                    yield item
                elif is_wanted(item.kind):
                    yield from item.make()

        return guarded(self.source, items)


@dataclass
class Contents:
    tasks: list[Task] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)  # files that were read, besides those that a task or table names

    def read(self, file: File) -> bytes | None:
        """A file's bytes, or None with the problem recorded."""
        try:
            return file.read()
        except GameAssetsError as error:
            self.problems.append(Problem(file.name, cause(error, file.name)))
            return None


class Edit(NamedTuple):
    """An asset as the game has it, and as the user wants it. Pixels and samples are in the game's own form."""

    before: Asset
    after: Asset


class LeftOut(GameAssetsError):
    """An edit is of a kind that cannot be put back."""


@dataclass
class Rebuilt:
    """What an engine makes of some edits. Each reason reads on from the edited file's name."""

    files: dict[str, bytes] = field(default_factory=dict)  # changed or new, by path from the game's folder
    refused: list[tuple[Edit, str]] = field(default_factory=list)  # would break the game, so nothing is written
    left_out: list[tuple[Edit, str]] = field(default_factory=list)  # cannot be put back; the rest is

    @contextmanager
    def trying(self, *edits: Edit) -> Iterator[None]:
        """An error in the block is recorded as the reason why these edits are refused or left out."""
        try:
            yield
        except GameAssetsError as error:
            (self.left_out if isinstance(error, LeftOut) else self.refused).extend((one, str(error)) for one in edits)


class Match(NamedTuple):
    """A game as far as names and magic numbers show it."""

    engine: str
    title: str
    tag: str  # tells it from other games in its folder
    files: tuple[File, ...]  # its own
    helpers: tuple[File, ...]  # executables and tables that it may need, and may share
    open: Callable[[Options], Contents]  # like those below, it must survive pickling
    find_title: Callable[[], str | None] | None = None  # a better title, which costs some decoding
    put_back: Callable[[Sequence[Edit], Options], Rebuilt] | None = None


def guarded(source: Source, work: Callable[[], Iterable[Value]]) -> Iterator[Value | Problem]:
    """What `work` yields, and then its failure as a problem."""
    try:
        yield from work()
    except GameAssetsError as error:
        yield problem(source, cause(error, source.file))
    except Exception as error:  # a fault of ours must not cost the user the other assets
        yield problem(source, f"{UNEXPECTED} ({type(error).__name__}: {error}); please report it")


def encoded(text: str, codec: str) -> bytes:
    """Edited text as the game stores it."""
    try:
        return text.encode(codec)
    except UnicodeEncodeError as error:
        character = text[error.start]
        raise FormatError(f"{codec} has no {character!r} (U+{ord(character):04X}); --encoding names another") from None


def json_text(value: object, **fields: Any) -> Text:
    return Text(text=json.dumps(value, ensure_ascii=False, indent=1) + "\n", suffix="json", **fields)


def problem(source: Source, message: str, damage: bool = True) -> Problem:
    return Problem(source.file, message, () if source.chunk is None else (source.chunk,), damage)
