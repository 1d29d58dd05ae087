"""Lays a table of pictures or sprites against the chunks that it describes. The evidence is their size fields."""

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from formats.id.chunks import SIZE_FIELD, ChunkFile
from formats.id.graphics import (
    Mode,
    PictureEntry,
    PictureSize,
    SpriteEntry,
    SpriteShape,
    read_picture_table,
    read_sprite_table,
)

VOTERS = 64

Entry = TypeVar("Entry", PictureSize, SpriteShape)


class Run(NamedTuple, Generic[Entry]):
    """Chunks that a table describes, one for each entry."""

    first: int
    entries: list[Entry]

    @property
    def end(self) -> int:
        return self.first + len(self.entries)

    @property
    def chunks(self) -> range:
        return range(self.first, self.end)


class ArtTable(NamedTuple, Generic[Entry]):
    entries: list[Entry]  # all that the chunk decodes to: editors write wrong sizes
    declared: int | None  # the count, if the size field passes the fit test
    masked: bool

    def sizes(self, mode: Mode) -> list[int]:
        return [mode.size(entry.width, entry.height, masked=self.masked) for entry in self.entries]


class Start(NamedTuple):
    votes: int
    chunk: int | None  # None: the table agrees with no run of chunks


class SizedChunks:
    """A graphics file, with each chunk's size field at hand."""

    def __init__(self, chunks: ChunkFile) -> None:
        self.chunks = chunks
        self.sizes = [chunks.declared_size(number) for number in range(len(chunks))]
        self._by_size: dict[int | None, list[int]] = defaultdict(list)
        for number, size in enumerate(self.sizes):
            self._by_size[size].append(number)

    def _table(self, number: int, step: int, read: Callable[[bytes], list[Entry]], *, masked: bool) -> ArtTable[Entry]:
        if not self.chunks.readable(number):
            return ArtTable([], None, masked)
        data = self.chunks.to_end(number, SIZE_FIELD)[: len(self.chunks) * step]
        size = self.sizes[number] or 0
        whole = self.chunks.sized(number).fits and size % step == 0
        return ArtTable(read(data), size // step if whole else None, masked)

    def picture_table(self, number: int, *, masked: bool) -> ArtTable[PictureSize]:
        return self._table(number, PictureEntry.sizeof(), read_picture_table, masked=masked)

    def sprite_table(self, number: int) -> ArtTable[SpriteShape]:
        return self._table(number, SpriteEntry.sizeof(), read_sprite_table, masked=True)

    def start(self, table: ArtTable[Entry], mode: Mode, places: range) -> Start:
        """Each entry votes for the first chunk under which its size would agree."""
        votes: Counter[int] = Counter()
        voters = list(enumerate(table.sizes(mode)[: table.declared]))
        for index, size in voters[:VOTERS] + voters[VOTERS :: len(voters) // VOTERS + 1]:
            if size:
                votes.update(number - index for number in self._by_size.get(size, ()) if number - index in places)
        place = max(sorted(votes), key=votes.__getitem__, default=None)
        # A damaged table still agrees here and there by chance.
        if place is None or (table.declared is None and votes[place] < min(3, len(voters))):
            return Start(0, None)
        return Start(votes[place], place)

    def agreed_end(self, table: ArtTable[Entry], mode: Mode, places: range) -> int:
        """The chunk after the last one that has its entry's size."""
        pairs = zip(places, table.sizes(mode), strict=False)
        return max((number + 1 for number, size in pairs if size and size == self.sizes[number]), default=places.start)

    def run(self, table: ArtTable[Entry], mode: Mode, places: range) -> Run[Entry]:
        """The entries up to the last that agrees, and any after it that the file cannot contradict."""
        count = self.agreed_end(table, mode, places) - places.start
        for number, size in zip(places[count:], table.sizes(mode)[count : table.declared], strict=False):
            if self.chunks.readable(number) and not (
                self.chunks.has_size(number) or self.chunks.sized(number, size).fits
            ):
                break  # a dummy entry, or the padding's stray bytes
            count += 1
        return Run(places.start, table.entries[:count])

    def contradicts(self, table: ArtTable[Entry], mode: Mode, first: int) -> bool:
        """Whether most chunks are whole and yet of another size than the table gives. Damage does not look so."""
        pairs = zip(range(first, len(self.chunks)), table.sizes(mode)[: table.declared], strict=False)
        agrees = {number: size == self.sizes[number] for number, size in pairs if self.chunks.readable(number)}
        if 4 * sum(agrees.values()) >= len(agrees):
            return False
        others = [number for number, agreed in agrees.items() if not agreed]
        sample = others[:: len(others) // VOTERS + 1]
        return 4 * sum(map(self.chunks.has_size, sample)) > 3 * len(sample)
