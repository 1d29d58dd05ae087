"""What graphics and audio files share: the fit test's verdict, and raw output."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from formats.id.chunks import Chunk
from gameassets.assets import Asset, Blob, Problem, Source
from gameassets.engines.base import Item, Items, Task, problem
from gameassets.engines.id.opened import ChunkSet
from gameassets.errors import FormatError

MISFIT = "it does not end where the header says, so what it holds is marked as damaged"

Convert = Callable[[bytes, Source], Iterable[Item]]


def join_groups(*groups: str) -> str:
    return "/".join(filter(None, groups))


def placeholder(source: Source) -> Problem:
    return problem(source, "placeholders with nothing to hear, which are not written", damage=False)


class ChunkTasks:
    def __init__(self, found: ChunkSet, family: str) -> None:
        self.name, self.chunks, self.group = found.name, found.chunks, found.group
        self._blob_group = join_groups(found.group, family)

    def source(self, number: int) -> Source:
        return Source(self.name, number, self.chunks.offset(number))

    def raw(self, data: bytes, source: Source, *, damaged: bool = False) -> Blob:
        assert isinstance(source.chunk, int)
        return Blob(kind="raw", number=source.chunk, group=self._blob_group, source=source, data=data, damaged=damaged)

    def unconverted(self, data: bytes, source: Source, reason: str, *, name: str = "", damaged: bool = False) -> Blob:
        return replace(self.raw(data, source, damaged=damaged), kind="data", name=name, reason=reason)

    def task(
        self, kinds: tuple[str, ...], number: int, convert: Convert, read: Callable[[int], Chunk] | None = None
    ) -> Iterator[Task]:
        """A task for a chunk that the file holds. A chunk that does not convert is still saved, as data."""

        def work() -> Items:
            chunk, source = (read or self.chunks.sized)(number), self.source(number)
            if not chunk.fits:
                yield problem(source, MISFIT)
            if not chunk.data:
                return
            yield self.raw(chunk.data, source, damaged=not chunk.fits)
            try:
                for item in convert(chunk.data, source):
                    yield replace(item, damaged=True) if isinstance(item, Asset) and not chunk.fits else item
            except FormatError as error:
                yield self.unconverted(chunk.data, source, str(error), damaged=True)
                raise

        if self.chunks.readable(number):
            yield Task(kinds, self.source(number), work)
