"""The assets of a graphics file."""

import itertools
from collections.abc import Iterator
from functools import cached_property, partial
from typing import NamedTuple

from formats import limits, palettes, pixels
from formats.id import extras
from formats.id.chunks import SIZE_FIELD, Chunk
from formats.id.graphics import VGA, FontHeader, PictureSize, SpriteShape, read_font, read_vga_tiles
from formats.pixels import Bitmap
from gameassets.assets import Palette, Picture, Source, Text, TileSet
from gameassets.engines import images
from gameassets.engines.base import Deferred, Items, Offers, Options, Task, problem
from gameassets.engines.encodings import encoding_notes
from gameassets.engines.id import scaled_art, screens
from gameassets.engines.id.chunked import MISFIT, ChunkTasks, join_groups
from gameassets.engines.id.colours import own_palette
from gameassets.engines.id.opened import GraphicsSet
from gameassets.engines.id.tile_ranges import is_filler
from gameassets.errors import FormatError

LONGEST_TEXT = 1 << 16
DEMO = "it is a demo: recorded input, which only the game can play"
UNKNOWN = "it is not a text, a screen, a palette, lettering or a demo, and nothing in the file says what it is"


class _Slot(NamedTuple):
    """What a table says of one chunk, and which asset that makes it."""

    kind: str
    family: str
    number: int
    entry: PictureSize | SpriteShape
    masked: bool


def _in_pixels(sixteenths: tuple[int, ...]) -> list[float]:
    return [value / 16 if value % 16 else value // 16 for value in sixteenths]


class Graphics(ChunkTasks):
    def __init__(self, found: GraphicsSet, options: Options) -> None:
        super().__init__(found, "graphics")
        self._options = options
        self.layout, self.mode, self.palette = found.layout, found.layout.mode, found.palette
        self._sheets: dict[bool, TileSet | None] = {}

    def tasks(self) -> Iterator[Task]:
        found = self.layout
        for number in found.tables:
            yield from self.task(("picture", "sprite"), number, lambda data, source: (), self._read_table)
        for index, number in enumerate(found.fonts):
            yield from self.task(("font",), number, partial(self._font, index))
        for number, slot in self._slots():
            size = self.mode.size(slot.entry.width, slot.entry.height, masked=slot.masked)
            yield from self.task((slot.kind,), number, partial(self._picture, slot), partial(self._read_picture, size))
        for number in found.undescribed:
            yield from self.task(("picture", "sprite"), number, self._undescribed)
        for number, masked in zip(found.small_tiles, (False, True), strict=False):
            read = partial(self._read_small_tiles, masked=masked)
            yield from self.task(("tileset",), number, partial(self._small_tiles, masked=masked), read)
        for masked in (False, True):
            yield Task(("tileset",), Source(self.name), partial(self._tiles, masked=masked))
        for number in found.extras:
            yield from self.task(self._kinds_of_extra(number), number, self._extra)

    def _slots(self) -> Iterator[tuple[int, _Slot]]:
        """By chunk. Shapes and walls keep their numbers as pictures, which are the ones that the game's code uses."""
        found = self.layout
        clashes = found.shapes.start - found.pictures.first < len(found.sprites.entries)
        for index, (number, entry) in enumerate(zip(found.pictures.chunks, found.pictures.entries, strict=True)):
            kind, family = "picture", ""
            if number in found.shapes and scaled_art.is_scaled(entry):
                kind, family = "sprite", "scaled" if clashes else ""
            elif number in found.walls and scaled_art.is_scaled(entry):
                kind = "wall"
            yield number, _Slot(kind, family, index, entry, masked=False)
        for index, entry in enumerate(found.masked.entries):
            yield found.masked.first + index, _Slot("picture", "masked", index, entry, masked=True)
        for index, shape in enumerate(found.sprites.entries):
            yield found.sprites.first + index, _Slot("sprite", "", index, shape, masked=True)

    def _read_table(self, number: int) -> Chunk:
        """Editors write a wrong size before the picture table, which costs nothing if its entries agree."""
        chunk, entries = self.chunks.sized(number), self.layout.pictures.entries
        if chunk.fits or number or self.layout.undescribed or not entries:
            return chunk
        whole = self.chunks.to_end(number, SIZE_FIELD)
        return Chunk(whole[: 4 * len(entries)], fits=len(whole) < 4 * len(entries) + 24)

    def _read_picture(self, size: int, number: int) -> Chunk:
        chunk = self.chunks.sized(number)
        if chunk.fits or not size or size > limits.DECODED_SIZE.value:
            return chunk
        # The table knows the size too. What damage leaves short is filled in, as far as the chunk could have held it.
        data = self.chunks.sized(number, size).data
        return Chunk(data.ljust(min(size, 8 * len(self.chunks.body(number))), b"\0"), fits=False)

    def _font(self, index: int, data: bytes, source: Source) -> Items:
        try:
            glyphs = read_font(data, self.mode)
        except FormatError as error:
            # Some games keep other tables here. A chunk that is damaged has been reported by the fit test.
            reason = f"it lies among the fonts but is not one: {error}"
            yield self.unconverted(data, source, reason)
            if len(data) > FontHeader.sizeof():
                yield problem(source, f"{reason}, so it is saved as data", damage=False)
        else:
            yield images.font(glyphs, number=index, group=self.group, source=source)

    @cached_property
    def palette_chunks(self) -> dict[int, bytes]:
        numbers = (n for n in self.layout.extras if self.chunks.declared_size(n) == palettes.VGA_SIZE)
        found = {n: self.chunks.sized(n).data for n in itertools.islice(numbers, 64)} if self.mode == VGA else {}
        return {number: palettes.widen(data) for number, data in found.items() if palettes.is_six_bit(data)}

    def _picture(self, slot: _Slot, data: bytes, source: Source) -> Items:
        entry = slot.entry
        if len(data) != self.mode.size(entry.width, entry.height, masked=slot.masked):
            raise FormatError("its size is not the one that its table gives, so it is saved as data")
        bitmap = self.mode.bitmap(data, entry.width, entry.height, masked=slot.masked)
        palette, details = self.palette, dict[str, object]()
        if isinstance(entry, SpriteShape):
            details = {"origin": _in_pixels(entry.origin), "hit_box": _in_pixels(entry.hit_box), "shifts": entry.shifts}
        elif slot.kind == "sprite":
            bitmap = bitmap._replace(transparent=scaled_art.KEY_COLOUR)
        elif (chunk := own_palette(bitmap, palette, self.palette_chunks)) is not None:
            palette, details = self.palette_chunks[chunk], {"palette_chunk": chunk, "palette_guessed": True}
        image, group = images.to_image(bitmap, palette), join_groups(self.group, slot.family)
        yield Picture(kind=slot.kind, number=slot.number, group=group, source=source, image=image, details=details)

    def _undescribed(self, data: bytes, source: Source) -> Items:
        raise FormatError("no table gives its width and height, so it is saved as data")

    def _read_small_tiles(self, number: int, *, masked: bool) -> Chunk:
        data, size = self.chunks.to_end(number), self.mode.tile_size(8, masked=masked)
        whole = len(data) // size * size
        return Chunk(data[:whole], self.chunks.tile(number, whole).fits)

    def _tile_bitmaps(self, tiles: dict[int, bytes], side: int, *, masked: bool) -> dict[int, Bitmap]:
        if self.mode == VGA and not self.layout.tables:
            return read_vga_tiles(tiles, side, masked=masked)
        return dict(zip(tiles, self.mode.tiles(tiles.values(), side, masked=masked), strict=True))

    def _small_tiles(self, data: bytes, source: Source, *, masked: bool) -> Items:
        pieces = pixels.split(data, self.mode.tile_size(8, masked=masked))
        limits.ENTRIES.check(len(pieces))
        tiles = self._tile_bitmaps(dict(enumerate(pieces)), 8, masked=masked)
        name = "8x8-masked" if masked else "8x8"
        yield images.tile_set(
            tiles, len(tiles), 8, self.palette, number=int(masked), name=name, group=self.group, source=source
        )

    def _read_tile(self, number: int, size: int) -> Chunk:
        chunk = self.chunks.tile(number, size)
        return Chunk(bytes(size), fits=True) if not chunk.fits and is_filler(self.chunks, self.mode, number) else chunk

    def _read_tiles(self, *, masked: bool) -> dict[int, Chunk]:
        """By chunk. A tile between two bad ones has most likely passed the fit test by chance, and so fails it too."""
        numbers = self.layout.masked_tiles if masked else self.layout.tiles
        size = self.mode.tile_size(16, masked=masked)
        found = {number: self._read_tile(number, size) for number in numbers if self.chunks.readable(number)}
        fits = [True, *(chunk.fits for chunk in found.values()), True]
        return {
            number: chunk if fits[index] or fits[index + 2] else chunk._replace(fits=False)
            for index, (number, chunk) in enumerate(found.items())
        }

    def _make_sheet(self, *, masked: bool) -> TileSet | None:
        numbers = self.layout.masked_tiles if masked else self.layout.tiles
        size, found = self.mode.tile_size(16, masked=masked), self._read_tiles(masked=masked)
        if not found:
            return None
        tiles = {number - numbers.start: chunk.data.ljust(size, b"\0") for number, chunk in found.items()}
        suspect = [number - numbers.start for number, chunk in found.items() if not chunk.fits]
        return images.tile_set(
            self._tile_bitmaps(tiles, 16, masked=masked),
            len(numbers),
            16,
            self.palette,
            number=2 + masked,
            name="16x16-masked" if masked else "16x16",
            group=self.group,
            source=Source(self.name, numbers.start),
            damaged=bool(suspect),
            details={"damaged_tiles": suspect} if suspect else {},
        )

    def sheet(self, *, masked: bool) -> TileSet | None:
        if masked not in self._sheets:
            self._sheets[masked] = self._make_sheet(masked=masked)
        return self._sheets[masked]

    def _tiles(self, *, masked: bool) -> Offers:
        if sheet := self.sheet(masked=masked):
            yield sheet
            first = (self.layout.masked_tiles if masked else self.layout.tiles).start
            yield from (problem(self.source(first + tile), MISFIT) for tile in sheet.details.get("damaged_tiles", ()))
            yield Deferred("raw", partial(self._raw_tiles, masked=masked))

    def _raw_tiles(self, *, masked: bool) -> Items:
        for number, chunk in self._read_tiles(masked=masked).items():
            yield self.raw(chunk.data, self.source(number), damaged=not chunk.fits)

    def _kinds_of_extra(self, number: int) -> tuple[str, ...]:
        """Drawing screens and laying out pages is slow, and of no use to those who want only pictures."""
        if self.chunks.readable(number) and (self.chunks.declared_size(number) or 0) <= LONGEST_TEXT:
            data, fits, _ = self.chunks.sized(number)
            is_text = extras.read_screen(data) or (data.isascii() and extras.read_text(data))
            if fits and is_text and not palettes.is_six_bit(data):
                return ("text",)
        return ("text", "picture", "palette")

    def _extra(self, data: bytes, source: Source) -> Items:
        assert isinstance(source.chunk, int)
        number, group, codec = source.chunk, self.group, self._options.codec
        if palettes.is_six_bit(data) and self.mode == VGA:
            yield Palette(
                number=number, group=join_groups(group, "pictures"), source=source, colours=palettes.widen(data)
            )
        elif screen := extras.read_screen(data):
            words, image = screens.text(screen, codec), screens.draw(screen)
            yield Text(number=number, name="screen", group=group, source=source, text=words, image=image)
        elif text := extras.read_text(data, codec):
            yield Text(number=number, group=group, source=source, text=text)
            yield from encoding_notes(self.name, [data], self._options)
        elif lettering := extras.read_lettering(data):
            image = images.to_image(lettering, images.FONT_PALETTE)
            yield Picture(number=number, group=join_groups(group, "lettering"), source=source, image=image)
        elif (level := extras.demo_level(data)) is not None:
            yield self.unconverted(data, source, DEMO, name=f"demo-of-level-{level}")
        else:
            yield self.unconverted(data, source, UNKNOWN)
