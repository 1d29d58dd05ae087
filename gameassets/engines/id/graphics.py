"""The assets of a graphics file."""

import itertools
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import Any

from formats import limits, palettes, pixels
from formats.id import extras
from formats.id.chunks import SIZE_FIELD, Chunk
from formats.id.graphics import VGA, PictureSize, SpriteShape, read_font
from gameassets.assets import Palette, Picture, Source, Text, TileSet
from gameassets.engines import images
from gameassets.engines.base import Item, Items, Task, problem
from gameassets.engines.id import screens
from gameassets.engines.id.chunked import MISFIT, ChunkTasks, join_groups
from gameassets.engines.id.colours import own_palette
from gameassets.engines.id.opened import GraphicsSet
from gameassets.errors import FormatError


def _in_pixels(sixteenths: tuple[int, ...]) -> list[float]:
    return [value / 16 if value % 16 else value // 16 for value in sixteenths]


class Graphics(ChunkTasks):
    def __init__(self, found: GraphicsSet) -> None:
        super().__init__(found, "graphics")
        self.layout, self.mode, self.palette = found.layout, found.layout.mode, found.palette
        self._sheets: dict[bool, tuple[TileSet | None, list[Item]]] = {}

    def tasks(self) -> Iterator[Task]:
        found = self.layout
        for number in found.tables:
            yield from self.task(("picture", "sprite"), number, lambda data, source: (), self._read_table)
        for index, number in enumerate(found.fonts):
            yield from self.task(("font",), number, partial(self._font, index))
        for run, kind, family in (
            (found.pictures, "picture", ""),
            (found.masked, "picture", "masked"),
            (found.sprites, "sprite", ""),
        ):
            entries: Sequence[PictureSize | SpriteShape] = run.entries
            for index, entry in enumerate(entries):
                masked = run is not found.pictures
                read = partial(self._read_picture, self.mode.size(entry.width, entry.height, masked=masked))
                convert = partial(self._picture, kind, family, index, entry, masked)
                yield from self.task((kind,), run.first + index, convert, read)
        for number in found.undescribed:
            yield from self.task(("picture", "sprite"), number, self._undescribed)
        for number, masked in zip(found.small_tiles, (False, True), strict=False):
            yield from self.task(
                ("tileset",), number, partial(self._small_tiles, masked), partial(self._read_small_tiles, masked)
            )
        for masked in (False, True):
            yield Task(("tileset",), Source(self.name), partial(self._tiles, masked))
        for number in found.extras:
            yield from self.task(("text", "picture", "palette"), number, self._extra)

    def _read_table(self, number: int) -> Chunk:
        """Editors write a wrong size before the picture table, which costs nothing if its entries agree."""
        chunk, entries = self.chunks.sized(number), self.layout.pictures.entries
        if chunk.fits or number or self.layout.undescribed or not entries:
            return chunk
        whole = self.chunks.to_end(number, SIZE_FIELD)
        return Chunk(whole[: 4 * len(entries)], len(whole) < 4 * len(entries) + 24)

    def _read_picture(self, size: int, number: int) -> Chunk:
        chunk = self.chunks.sized(number)
        if chunk.fits or not size or size > limits.DECODED_SIZE.value:
            return chunk
        # The table knows the size too. What damage leaves short is filled in, as far as the chunk could have held it.
        data = self.chunks.sized(number, size).data
        return Chunk(data.ljust(min(size, 8 * len(self.chunks.body(number))), b"\0"), False)

    def _font(self, index: int, data: bytes, source: Source) -> Items:
        try:
            glyphs = read_font(data, self.mode)
        except FormatError:
            if len(data) > 770:  # anything shorter than a font's header is some other table
                raise
            yield self.blob(data, source)
        else:
            yield images.font(glyphs, number=index, group=self.group, source=source)

    @cached_property
    def _palette_chunks(self) -> dict[int, bytes]:
        numbers = (n for n in self.layout.extras if self.chunks.declared_size(n) == palettes.VGA_SIZE)
        found = {n: self.chunks.sized(n).data for n in itertools.islice(numbers, 64)} if self.mode == VGA else {}
        return {number: palettes.widen(data) for number, data in found.items() if palettes.is_six_bit(data)}

    def _picture(
        self,
        kind: str,
        family: str,
        index: int,
        entry: PictureSize | SpriteShape,
        masked: bool,
        data: bytes,
        source: Source,
    ) -> Items:
        if len(data) != self.mode.size(entry.width, entry.height, masked=masked):
            raise FormatError("its size is not the one that its table gives, so it is saved as data")
        bitmap = self.mode.bitmap(data, entry.width, entry.height, masked=masked)
        palette, details = self.palette, dict[str, Any]()
        if isinstance(entry, SpriteShape):
            details = {"origin": _in_pixels(entry.origin), "hit_box": _in_pixels(entry.hit_box), "shifts": entry.shifts}
        elif (chunk := own_palette(bitmap, palette, self._palette_chunks)) is not None:
            palette, details = self._palette_chunks[chunk], {"palette_chunk": chunk, "palette_guessed": True}
        image, group = images.to_image(bitmap, palette), join_groups(self.group, family)
        yield Picture(kind=kind, number=index, group=group, source=source, image=image, details=details)

    def _undescribed(self, data: bytes, source: Source) -> Items:
        raise FormatError("no table gives its width and height, so it is saved as data")

    def _read_small_tiles(self, masked: bool, number: int) -> Chunk:
        data, size = self.chunks.to_end(number), self.mode.tile_size(8, masked=masked)
        whole = len(data) // size * size
        return Chunk(data[:whole], self.chunks.tile(number, whole).fits)

    def _small_tiles(self, masked: bool, data: bytes, source: Source) -> Items:
        pieces = pixels.split(data, self.mode.tile_size(8, masked=masked))
        limits.ENTRIES.check(len(pieces))
        tiles = {index: self.mode.tile(piece, 8, masked=masked) for index, piece in enumerate(pieces)}
        name = "8x8-masked" if masked else "8x8"
        yield images.tile_set(
            tiles, len(tiles), 8, self.palette, number=int(masked), name=name, group=self.group, source=source
        )

    def _read_tiles(self, masked: bool) -> tuple[TileSet | None, list[Item]]:
        numbers = self.layout.masked_tiles if masked else self.layout.tiles
        size = self.mode.tile_size(16, masked=masked)
        found = {number: self.chunks.tile(number, size) for number in numbers if self.chunks.readable(number)}
        fits = [True, *(chunk.fits for chunk in found.values()), True]
        tiles, suspect = {}, []
        items: list[Item] = []
        for index, (number, chunk) in enumerate(found.items()):
            # A tile between two bad ones has most likely passed by chance.
            good = chunk.fits and (fits[index] or fits[index + 2])
            tiles[number - numbers.start] = self.mode.tile(chunk.data.ljust(size, b"\0"), 16, masked=masked)
            items.append(self.blob(chunk.data, self.source(number), "raw", damaged=not good))
            if not good:
                suspect.append(number - numbers.start)
                items.append(problem(self.source(number), MISFIT))
        if not tiles:
            return None, []
        sheet = images.tile_set(
            tiles,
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
        return sheet, [sheet, *items]

    def _cached_tiles(self, masked: bool) -> tuple[TileSet | None, list[Item]]:
        if masked not in self._sheets:
            self._sheets[masked] = self._read_tiles(masked)
        return self._sheets[masked]

    def _tiles(self, masked: bool) -> Items:
        yield from self._cached_tiles(masked)[1]

    def sheet(self, masked: bool) -> TileSet | None:
        return self._cached_tiles(masked)[0]

    def _extra(self, data: bytes, source: Source) -> Items:
        assert isinstance(source.chunk, int)
        number, group = source.chunk, self.group
        if palettes.is_six_bit(data) and self.mode == VGA:
            yield Palette(
                number=number, group=join_groups(group, "pictures"), source=source, colours=palettes.widen(data)
            )
        elif screen := extras.read_screen(data):
            image = screens.draw(screen)
            yield Text(number=number, name="screen", group=group, source=source, text=screens.text(screen), image=image)
        elif text := extras.read_text(data):
            yield Text(number=number, group=group, source=source, text=text)
        elif lettering := extras.read_lettering(data):
            image = images.to_image(lettering, images.FONT_PALETTE)
            yield Picture(number=number, group=join_groups(group, "lettering"), source=source, image=image)
        elif (level := extras.demo_level(data)) is not None:
            yield self.blob(data, source, name=f"demo-of-level-{level}")
        else:
            yield self.blob(data, source)
