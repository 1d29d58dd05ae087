"""Files and folders as the engines see them, wherever they lie."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, Protocol

from formats import limits
from formats.archives.spans import Held, Span
from gameassets.errors import FormatError, reading
from gameassets.sources.trails import Trail

HEAD_SIZE = 80


class Content(Span, Protocol):
    """A file's bytes. `read` gives what there is of a damaged file, so that an archive in it can be searched."""

    @property
    def head(self) -> bytes: ...

    def damage(self) -> FormatError | None:
        """What is wrong with the file as a whole. Finding out may take all of it to be decoded."""

    def pieces(self) -> Iterator[bytes]:
        """All of it, and then its damage as an error."""


@dataclass(frozen=True)
class File:
    name: str  # its path from the game's folder, with `/`
    location: str  # for messages
    content: Content = field(compare=False, repr=False)
    path: Path  # the file itself, or the outermost archive around it
    members: tuple[int, ...] = ()  # its index in each archive on the way down

    @property
    def size(self) -> int:
        return self.content.size

    @property
    def head(self) -> bytes:
        """The first bytes, enough for any magic number; empty if the file cannot be read."""
        return self.content.head

    @cached_property
    def base_name(self) -> str:
        return self.name.rpartition("/")[2]

    @cached_property
    def stem(self) -> str:
        """In upper case, like `extension`, as DOS would see it."""
        return (self.base_name.rpartition(".")[0] or self.base_name).upper()

    @cached_property
    def extension(self) -> str:
        return self.base_name.upper()[len(self.stem) + 1 :]

    @property
    def _limit(self) -> limits.Limit:
        return limits.MEMBER_SIZE if self.members else limits.FILE_SIZE

    def read(self) -> bytes:
        return self.read_part(0, self.size)

    def read_part(self, offset: int, size: int) -> bytes:
        """Up to `size` bytes; fewer at the end of the file."""
        with reading(self.location):
            size = self._limit.check(max(0, min(size, self.size - offset)) if offset >= 0 else 0)
            if damage := self.content.damage():
                raise damage
            data = self.content.read(offset if size else 0, size)
            if len(data) < size:  # as when an archive further out broke off
                raise FormatError("it is cut short")
            return data

    def pieces(self) -> Iterator[bytes]:
        """The whole file a piece at a time, whatever its size."""
        with reading(self.location):
            yield from self.content.pieces()


class _InMemory(Held):
    @property
    def head(self) -> bytes:
        return self.data[:HEAD_SIZE]

    def damage(self) -> None:
        return None

    def pieces(self) -> Iterator[bytes]:
        yield self.data


def held_file(name: str, data: bytes) -> File:
    """A file that is on no disk."""
    return File(name, name, _InMemory(data), Path(name))


class Layer(NamedTuple):
    """An archive or disk image on the way to a game."""

    kind: str
    file: str


class Folder(NamedTuple):
    name: str
    location: str
    files: tuple[File, ...]
    list_below: Callable[[], Iterable[File]] = tuple
    layers: tuple[Layer, ...] = ()  # outermost first
    trail: Trail = ()

    def below(self) -> tuple[File, ...]:
        """The files of its subfolders, at any depth. They are listed on each call."""
        return in_order(self.list_below())

    def everything(self) -> tuple[File, ...]:
        return self.files + self.below()


class Skipped(NamedTuple):
    """Something that might have held a game, and the sentence that says why it was passed over."""

    path: str
    message: str
    failed: bool = False  # it could not be read, as opposed to being of no use


def in_order(files: Iterable[File]) -> tuple[File, ...]:
    return tuple(sorted(files, key=lambda file: (file.name.upper(), file.name)))


def is_litter(name: str) -> bool:
    return name.startswith("._") or name in ("__MACOSX", ".git")
