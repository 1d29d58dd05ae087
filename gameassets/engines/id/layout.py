"""Infers which chunk of a graphics file is what. The order is fixed, but no count is stored."""

from collections import Counter, defaultdict
from typing import Any, Generic, NamedTuple, TypeVar

from formats import limits
from formats.errors import FormatError
from formats.id.chunks import SIZE_FIELD, ChunkFile
from formats.id.graphics import (
    CGA,
    EGA,
    MODES,
    VGA,
    Mode,
    PictureEntry,
    PictureSize,
    SpriteEntry,
    SpriteShape,
    read_font,
    read_picture_table,
    read_sprite_table,
)

TILE_ROW = 18  # editors count unmasked tiles in whole rows
MOST_FONTS = 32
VOTERS = 64


Entry = TypeVar("Entry", PictureSize, SpriteShape)


class Run(NamedTuple, Generic[Entry]):
    """Chunks that a table describes, one for each entry."""

    first: int
    entries: list[Entry]

    @property
    def end(self) -> int:
        return self.first + len(self.entries)


class Layout(NamedTuple):
    mode: Mode
    tables: range
    fonts: range
    pictures: Run[PictureSize]
    masked: Run[PictureSize]
    sprites: Run[SpriteShape]
    undescribed: list[int]  # pictures or sprites whose table is damaged
    small_tiles: range  # the chunk of 8 x 8 tiles, then that of masked ones
    tiles: range
    masked_tiles: range
    extras: range


class _Table(NamedTuple):
    entries: list[Any]  # all that the chunk decodes to: editors write wrong sizes
    declared: int | None  # the count, if the size field passes the fit test


class _Reader:
    def __init__(self, chunks: ChunkFile) -> None:
        self.chunks = chunks
        self.sizes = [chunks.declared_size(number) for number in range(len(chunks))]
        self.by_size: dict[int | None, list[int]] = defaultdict(list)
        for number, size in enumerate(self.sizes):
            self.by_size[size].append(number)

    def table(self, number: int, schema: Any) -> _Table:
        if not self.chunks.readable(number):
            return _Table([], None)
        data = self.chunks.to_end(number, SIZE_FIELD)[: len(self.chunks) * schema.sizeof()]
        size = self.sizes[number] or 0
        whole = self.chunks.sized(number).fits and size % schema.sizeof() == 0
        entries = read_sprite_table(data) if schema is SpriteEntry else read_picture_table(data)
        return _Table(entries, size // schema.sizeof() if whole else None)

    def start(self, table: _Table, mode: Mode, masked: bool, places: range) -> tuple[int, int | None]:
        """The votes for, and the place of, the first chunk: each entry votes for wherever its size would agree."""
        votes: Counter[int] = Counter()
        voters = list(enumerate(table.entries[: table.declared]))
        for index, entry in voters[:VOTERS] + voters[VOTERS :: len(voters) // VOTERS + 1]:
            if size := mode.size(entry.width, entry.height, masked=masked):
                votes.update(number - index for number in self.by_size.get(size, ()) if number - index in places)
        place = max(sorted(votes), key=votes.__getitem__, default=None)
        # A damaged table still agrees here and there by chance.
        if place is None or (table.declared is None and votes[place] < min(3, len(voters))):
            return 0, None
        return votes[place], place

    def run(self, table: _Table, mode: Mode, masked: bool, first: int, stop: int) -> Run[Any]:
        """The entries up to the last that agrees, and any after it that the file cannot contradict."""
        entries = table.entries[: max(0, stop - first)]
        sizes = [mode.size(entry.width, entry.height, masked=masked) for entry in entries]
        count = max(
            (index + 1 for index, size in enumerate(sizes) if size and size == self.sizes[first + index]), default=0
        )
        for size in sizes[count : table.declared]:
            number = first + count
            if self.chunks.readable(number) and not (
                self.chunks.has_size(number) or self.chunks.sized(number, size).fits
            ):
                break  # a dummy entry, or the padding's stray bytes
            count += 1
        return Run(first, entries[:count])

    def is_font(self, number: int, mode: Mode) -> bool:
        try:
            return bool(self.chunks.readable(number) and read_font(self.chunks.sized(number).data, mode))
        except FormatError:
            return False


class _MaskedArt(NamedTuple):
    """One reading of the chunks after the picture table."""

    votes: int
    tables: int  # with the picture table
    masked: _Table
    first_masked: int | None
    sprites: _Table
    first_sprite: int | None


def _find_masked_art(reader: _Reader, mode: Mode, after: int) -> _MaskedArt:
    """Most games have a table of masked pictures and one of sprites; some have only one of the two."""
    absent, total = _Table([], 0), len(reader.chunks)
    choices = [(2, absent, reader.table(1, SpriteEntry)), (2, reader.table(1, PictureEntry), absent)]
    if not reader.is_font(2, mode):
        choices.insert(0, (3, reader.table(1, PictureEntry), reader.table(2, SpriteEntry)))
    readings = []
    for tables, masked, sprites in choices:
        votes, first_masked = reader.start(masked, mode, True, range(after, total))
        more, first_sprite = reader.start(sprites, mode, True, range((first_masked or after - 1) + 1, total))
        readings.append(_MaskedArt(votes + more, tables, masked, first_masked, sprites, first_sprite))
    return max(readings, key=lambda reading: reading.votes)


def _split_tiles(chunks: ChunkFile, mode: Mode, first: int) -> tuple[range, range]:
    plain, masked = mode.tile_size(16, masked=False), mode.tile_size(16, masked=True)
    numbers = [number for number in range(first, len(chunks)) if chunks.readable(number)]
    # 1 for an unmasked tile, -1 for a masked one, 0 for neither.
    kinds = [1 if chunks.tile(n, plain).fits else -1 if chunks.tile(n, masked).fits else 0 for n in numbers]

    def is_sized(index: int) -> bool:
        return index >= len(numbers) or chunks.has_size(numbers[index])

    # One chunk can pass either test by chance, so the tiles end where a run of sized chunks begins.
    count = next(
        (i for i, kind in enumerate(kinds) if not kind and is_sized(i) and (is_sized(i + 1) or not kinds[i + 1])),
        len(numbers),
    )
    while 0 < count < len(numbers) and is_sized(count - 1):
        count -= 1
    end = numbers[count] if count < len(numbers) else len(chunks)

    lead = best = 0
    unmasked_end = first
    for number, kind in zip(numbers[:count], kinds, strict=False):
        lead += kind
        if lead > best:
            best, unmasked_end = lead, number + 1
    first_masked = next((n for n, kind in zip(numbers, kinds, strict=True) if n >= unmasked_end and kind < 0), end)
    boundary = unmasked_end + -(unmasked_end - first) % TILE_ROW
    if boundary > first_masked:  # not whole rows after all; masked tile 0 is normally sparse
        boundary = first_masked if first_masked == end else max(unmasked_end, first_masked - 1)
    return range(first, min(boundary, end)), range(min(boundary, end), end)


def _find_pictures(reader: _Reader, name: str) -> tuple[Mode, _Table, int]:
    """The graphics mode, the picture table, and the first picture's chunk."""
    table, total = reader.table(0, PictureEntry), len(reader.chunks)
    starts = {mode: reader.start(table, mode, False, range(1, MOST_FONTS + 4)) for mode in MODES}
    named = [mode for mode in MODES if mode.name in name.upper()]
    mode = max([*named, EGA, VGA], key=lambda mode: starts[mode][0])
    first = starts[mode][1]
    if first is None:
        fonts = range(1 if mode == VGA else 3, total)
        return mode, _Table([], None), next((number for number in fonts if not reader.is_font(number, mode)), total)
    if mode == VGA and not named and not reader.is_font(1, VGA) and _find_masked_art(reader, CGA, first).votes:
        mode = CGA  # its pictures have the sizes that VGA's would, but only it has sprites
    return mode, table, first


def infer(chunks: ChunkFile, name: str) -> Layout:
    reader, total = _Reader(chunks), limits.ENTRIES.check(len(chunks))
    mode, table, first = _find_pictures(reader, name)
    pictures = reader.run(table, mode, False, first, total)
    masked, sprites = Run[PictureSize](pictures.end, []), Run[SpriteShape](pictures.end, [])
    tables, last_table = 1, table
    if mode != VGA:
        agreed = reader.run(table._replace(declared=0), mode, False, first, total).end
        art = _find_masked_art(reader, mode, agreed)
        first_masked = art.first_masked or pictures.end
        if art.first_sprite and not art.first_masked:
            first_masked = max(agreed, art.first_sprite - (art.masked.declared or 0))
        pictures = reader.run(table, mode, False, first, first_masked)
        masked = reader.run(art.masked, mode, True, first_masked, art.first_sprite or total)
        sprites = reader.run(art.sprites, mode, True, art.first_sprite or masked.end, total)
        tables, last_table = min(art.tables, first), art.sprites

    # Past a damaged table, the chunks with a size field still come before the tiles.
    end = sprites.end
    while last_table.declared is None and (chunks.has_size(end) or (mode != VGA and chunks.has_size(end + 1))):
        end += 1
    described = {number for run in (pictures, masked, sprites) for number in range(run.first, run.end)}
    undescribed = [number for number in range(first, end) if number not in described and chunks.exists(number)]
    small_tiles = range(end, end if chunks.has_size(end) else min(total, end + (1 if mode == VGA else 2)))
    no_tiles = range(small_tiles.stop, small_tiles.stop)
    tiles, masked_tiles = (no_tiles, no_tiles) if mode == VGA else _split_tiles(chunks, mode, small_tiles.stop)
    return Layout(
        mode,
        range(tables),
        range(tables, first),
        pictures,
        masked,
        sprites,
        undescribed,
        small_tiles,
        tiles,
        masked_tiles,
        range(masked_tiles.stop, total),
    )
