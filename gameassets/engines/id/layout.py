"""Infers which chunk of a graphics file is what. The order is fixed, but no count is stored.

`infer` is the row of steps. Each step's docstring names its evidence.
"""

from typing import NamedTuple

from formats import limits
from formats.errors import FormatError
from formats.id.chunks import ChunkFile
from formats.id.graphics import CGA, EGA, MODES, VGA, Mode, PictureSize, SpriteShape, read_font
from gameassets.engines.id.art_tables import ArtTable, Run, SizedChunks, Start
from gameassets.engines.id.scaled_art import ScaledArt, find_scaled_art
from gameassets.engines.id.tile_ranges import UNMASKED, Tiles, Witnesses, find_tiles, kind_of

__all__ = ["Layout", "Run", "infer", "is_foreign"]

MOST_FONTS = 32
TILE_SAMPLES = 12
NO_WITNESSES = Witnesses()


class Layout(NamedTuple):
    """Every range is one of chunks."""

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
    shapes: range = range(0)  # among the pictures: the monsters and items of the Catacomb games
    walls: range = range(0)  # and their walls
    tiles_guessed: bool = False  # nothing decided where the masked tiles begin


class _Pictures(NamedTuple):
    mode: Mode
    table: ArtTable[PictureSize]
    first: int


class _MaskedTables(NamedTuple):
    """One reading of the chunks after the picture table."""

    tables: int  # with the picture table
    masked: ArtTable[PictureSize]
    masked_start: Start
    sprites: ArtTable[SpriteShape]
    sprite_start: Start

    @property
    def votes(self) -> int:
        return self.masked_start.votes + self.sprite_start.votes


class _Art(NamedTuple):
    """All that comes before the tiles."""

    mode: Mode
    tables: int
    pictures: Run[PictureSize]
    masked: Run[PictureSize]
    sprites: Run[SpriteShape]
    end_is_known: bool  # the last table is whole


def _is_font(chunks: ChunkFile, number: int, mode: Mode) -> bool:
    try:
        return bool(chunks.readable(number) and read_font(chunks.sized(number).data, mode))
    except FormatError:
        return False


def _modes_named(name: str) -> list[Mode]:
    return [mode for mode in MODES if mode.name in name.upper()]


def _find_bare_tiles(chunks: ChunkFile, name: str) -> _Art | None:
    """An editor's project has tiles and no tables.

    Evidence: hardly any of the first chunks has a size field, and nearly all pass the fit test as tiles of one mode.
    """
    numbers = list(filter(chunks.readable, range(len(chunks))))[:TILE_SAMPLES]
    if not numbers or 4 * sum(map(chunks.has_size, numbers)) > len(numbers):
        return None
    fitting = {mode: sum(bool(kind_of(chunks, mode, number)) for number in numbers) for mode in MODES}
    mode = max([*_modes_named(name), *MODES], key=fitting.__getitem__)
    if 4 * fitting[mode] < 3 * len(numbers):
        return None
    return _Art(mode, 0, Run(0, []), Run(0, []), Run(0, []), end_is_known=True)


def _find_masked_tables(sized: SizedChunks, mode: Mode, after: int) -> _MaskedTables:
    """Most games have a table of masked pictures and one of sprites; some have only one of the two.

    Evidence: the reading under which most entries agree with the chunks from `after` on.
    """
    no_masked, no_sprites = ArtTable[PictureSize]([], 0, masked=True), ArtTable[SpriteShape]([], 0, masked=True)
    masked = sized.picture_table(1, masked=True)
    choices = [(2, no_masked, sized.sprite_table(1)), (2, masked, no_sprites)]
    if not _is_font(sized.chunks, 2, mode):
        choices.insert(0, (3, masked, sized.sprite_table(2)))
    readings = []
    for count, masked, sprites in choices:
        masked_start = sized.start(masked, mode, range(after, len(sized.chunks)))
        earliest = after if masked_start.chunk is None else masked_start.chunk + 1
        sprite_start = sized.start(sprites, mode, range(earliest, len(sized.chunks)))
        readings.append(_MaskedTables(count, masked, masked_start, sprites, sprite_start))
    return max(readings, key=lambda reading: reading.votes)


def _find_pictures(sized: SizedChunks, name: str) -> _Pictures:
    """The mode, and the first picture's chunk.

    Evidence: where, and in which mode, the picture table agrees with the chunks. The file's name breaks a tie.
    With no table to go by, the pictures begin after the last chunk that reads as a font.
    """
    chunks, table, named = sized.chunks, sized.picture_table(0, masked=False), _modes_named(name)
    starts = {mode: sized.start(table, mode, range(1, MOST_FONTS + 4)) for mode in MODES}
    mode = max([*named, EGA, VGA], key=lambda mode: starts[mode].votes)
    first = starts[mode].chunk
    if first is None or sized.contradicts(table, mode, first):
        mode = VGA if _is_font(chunks, 1, VGA) else mode
        after = range(1 if mode == VGA else 3, len(chunks))
        first = next((number for number in after if not _is_font(chunks, number, mode)), len(chunks))
        return _Pictures(mode, ArtTable([], None, masked=False), first)
    if mode == VGA and not named and not _is_font(chunks, 1, VGA) and _find_masked_tables(sized, CGA, first).votes:
        mode = CGA  # its pictures have the sizes that VGA's would, but only it has sprites
    return _Pictures(mode, table, first)


def _lay_out_art(sized: SizedChunks, found: _Pictures) -> _Art:
    """Pictures, masked pictures and sprites. Evidence: each run ends where the next table's begins."""
    (mode, table, first), total = found, len(sized.chunks)
    pictures = sized.run(table, mode, range(first, total))
    if mode == VGA:
        end = pictures.end
        return _Art(mode, 1, pictures, Run(end, []), Run(end, []), end_is_known=table.declared is not None)
    agreed = sized.agreed_end(table, mode, range(first, total))
    reading = _find_masked_tables(sized, mode, agreed)
    first_masked, first_sprite = reading.masked_start.chunk, reading.sprite_start.chunk
    if first_masked is None:
        first_masked = max(agreed, first_sprite - (reading.masked.declared or 0)) if first_sprite else pictures.end
    pictures = sized.run(table, mode, range(first, first_masked))
    masked = sized.run(reading.masked, mode, range(first_masked, first_sprite or total))
    sprites = sized.run(reading.sprites, mode, range(first_sprite or masked.end, total))
    end_is_known = reading.sprites.declared is not None
    return _Art(mode, min(reading.tables, first), pictures, masked, sprites, end_is_known=end_is_known)


def _end_of_art(chunks: ChunkFile, art: _Art) -> int:
    """Evidence: the last table's end. Past a damaged one, the chunks with a size field still come before the tiles."""
    end = art.sprites.end
    while not art.end_is_known and (chunks.has_size(end) or (art.mode != VGA and chunks.has_size(end + 1))):
        end += 1
    return end


def _undescribed(chunks: ChunkFile, art: _Art, end: int) -> list[int]:
    described = {*art.pictures.chunks, *art.masked.chunks, *art.sprites.chunks}
    return [number for number in range(art.pictures.first, end) if number not in described and chunks.exists(number)]


def _find_small_tiles(chunks: ChunkFile, art: _Art, first: int, witnesses: Witnesses) -> range:
    """Two chunks of 8 x 8 tiles, or one in a VGA game, unless the game does without.

    Evidence: GFXINFO; else a size field, which tiles lack; else a chunk that can only be a 16 x 16 tile.
    """
    mode = art.mode
    usual = range(first, min(len(chunks), first + (1 if mode == VGA and art.tables else 2)))
    if chunks.has_size(first) and art.tables:
        return usual[:0]
    for listed in witnesses.listed:
        if listed.tiles and first <= listed.tiles.start <= usual.stop:
            return range(first, listed.tiles.start)

    def is_large(number: int) -> bool:
        return chunks.readable(number) and kind_of(chunks, mode, number) == UNMASKED

    if not art.tables:
        return range(first, next((n for n in usual if is_large(n) or not chunks.readable(n)), usual.stop))
    small = mode.tile_size(8, masked=True)
    below = mode.tile_size(16, masked=False) // small * small
    if mode == EGA and is_large(first + 1) and not chunks.tile(first + 1, below).fits:
        return usual[: 0 if is_large(first) else 1]
    return usual


def is_foreign(chunks: ChunkFile, name: str) -> bool:
    """Whether the picture table is whole, and so are the chunks, and yet they agree in no mode."""
    if len(chunks) > limits.ENTRIES.value:
        return False
    sized = SizedChunks(chunks)
    table, found = sized.picture_table(0, masked=False), _find_pictures(sized, name)
    return bool(table.declared) and not found.table.entries and sized.contradicts(table, found.mode, found.first)


def infer(chunks: ChunkFile, name: str, witnesses: Witnesses = NO_WITNESSES) -> Layout:
    limits.ENTRIES.check(len(chunks))
    sized = SizedChunks(chunks)
    art = _find_bare_tiles(chunks, name) or _lay_out_art(sized, _find_pictures(sized, name))
    end = _end_of_art(chunks, art)
    small_tiles = _find_small_tiles(chunks, art, end, witnesses)
    if art.mode == VGA and art.tables:  # the games of that mode draw no levels with tiles
        tiles = Tiles(range(small_tiles.stop, small_tiles.stop), range(small_tiles.stop, small_tiles.stop))
    else:
        tiles = find_tiles(chunks, art.mode, small_tiles.stop, witnesses)
    scaled = find_scaled_art(chunks, art.pictures) if art.mode == EGA else ScaledArt()
    return Layout(
        mode=art.mode,
        tables=range(art.tables),
        fonts=range(art.tables, art.pictures.first),
        pictures=art.pictures,
        masked=art.masked,
        sprites=art.sprites,
        undescribed=_undescribed(chunks, art, end),
        small_tiles=small_tiles,
        tiles=tiles.unmasked,
        masked_tiles=tiles.masked,
        extras=range(tiles.masked.stop, len(chunks)),
        shapes=scaled.shapes,
        walls=scaled.walls,
        tiles_guessed=tiles.guessed,
    )
