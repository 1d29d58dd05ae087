"""The assets of EGAHEAD, EGALATCH and EGASPRIT."""

from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from typing import NamedTuple

from formats import limits
from formats.font import BitmapFont
from formats.id.early import graphics, sprites
from formats.id.early.graphics import LATCH_PLANES, Head
from formats.pixels import Bitmap, split
from gameassets.assets import Blob, Picture, Problem, Source, TileSet, TileTraits
from gameassets.engines import images
from gameassets.engines.base import Contents, Item, Items, Task, guarded, problem
from gameassets.engines.id.early.files import HEAD, LATCH, SPRITES, KeenFiles
from gameassets.engines.id.early.sprites import in_pixels, sheets
from gameassets.errors import FormatError

HIT_BOX_UNIT = 256
FONT_SIDE, TILE_SIDE = 8, 16


class PlaneFile(NamedTuple):
    name: str
    planes: list[bytes]
    damaged: bool


class Art:
    """What is wrong with a whole file is added to `contents` at once."""

    def __init__(self, files: KeenFiles, contents: Contents, palette: bytes) -> None:
        self._files, self._contents, self._palette = files, contents, palette
        self._blobs: list[Blob] = []
        self.traits: Mapping[int, TileTraits] = {}  # for the tile sheet, once they are found
        self.head_name = f"{HEAD}.{files.tag}"
        self.head = self._read_head()
        self.latch = self._read_planes(1, LATCH, LATCH_PLANES, self.head.latch_plane if self.head else 0)
        self.sprite_file = self._read_planes(2, SPRITES, sprites.PLANES, self.head.sprite_plane if self.head else 0)

    def _keep(self, number: int, name: str, data: bytes, reason: str = "", *, damaged: bool = False) -> None:
        kind, source = "data" if reason else "raw", Source(name)
        self._blobs.append(
            Blob(
                kind=kind, number=number, name=name, source=source, data=data, suffix="", reason=reason, damaged=damaged
            )
        )
        if reason:
            self._contents.problems.append(Problem(name, reason))

    def _read_head(self) -> Head | None:
        file = self._files.named(HEAD)
        if not file or (data := self._contents.read(file)) is None:
            return None
        self.head_name = file.name
        try:
            head = graphics.read_head(data)
        except FormatError as error:
            self._keep(0, file.name, data, str(error), damaged=True)
            return None
        if head.lost:
            self._contents.problems.append(Problem(file.name, f"it was cut short: {head.lost:,} records are lost"))
        return head

    def _read_planes(self, number: int, stem: str, count: int, size: int) -> PlaneFile | None:
        file = self._files.named(stem)
        if not file and size:
            self._contents.problems.append(Problem(self.head_name, f"{stem}.{self._files.tag} is missing"))
        if not file or (data := self._contents.read(file)) is None:
            return None
        try:
            if not self.head:
                raise FormatError(f"it cannot be cut apart without {self.head_name}")
            unpacked, fault = graphics.read_planes(data, count * size)
        except FormatError as error:
            self._keep(number, file.name, data, str(error), damaged=bool(self.head))
            return None
        mismatch = fault and f"{fault}, so it is damaged or from another release"
        self._keep(number, file.name, unpacked, mismatch, damaged=bool(fault))
        return PlaneFile(file.name, sprites.split_planes(unpacked, count, size), bool(fault))

    def tasks(self) -> Iterator[Task]:
        yield from (Task((), blob.source, partial(iter, [blob])) for blob in self._blobs)
        if self.head and (latch := self.latch):
            yield Task(("picture",), Source(latch.name), partial(self._pictures, self.head, latch))
            yield Task(("font",), Source(latch.name), self._font)
            yield Task(("tileset",), Source(latch.name), lambda: self._tile_sets)
        if self.sprite_file:
            source = Source(self.sprite_file.name)
            yield Task(("sprite",), source, lambda: self._sprite_items)
            yield Task(("sheet",), source, lambda: sheets(list(self.sprites.values()), source))

    def _picture(self, number: int, placed: graphics.Placed, latch: PlaneFile, source: Source) -> Items:
        bitmap = sprites.cut(latch.planes, placed.position, placed.width, placed.height)
        yield Picture(
            number=number,
            name=placed.name,
            label="title screen" if not number and placed.name in ("TITLE", "") else "",
            source=source,
            image=images.to_image(bitmap, self._palette),
            damaged=latch.damaged,
        )

    def _pictures(self, head: Head, latch: PlaneFile) -> Items:
        _require_room([one.width * one.height for one in head.pictures], head.latch_plane)
        for number, placed in enumerate(head.pictures):
            source = Source(latch.name, number, placed.position)
            yield from guarded(source, partial(self._picture, number, placed, latch, source))

    def _tiles(self, side: int) -> tuple[dict[int, Bitmap], Source, list[Problem]]:
        """All are cut as one column, which is far quicker than one by one."""
        assert self.head and self.latch
        (stated, start), size = self.head.tiles[side], graphics.tile_size(side)
        count = max(0, min(stated, (len(self.latch.planes[-1]) - start) // size))
        source = Source(self.latch.name, offset=start)
        lost = f"{stated - count:,} of its {stated:,} tiles of {side} x {side} lie outside the file"
        column = sprites.cut_column(self.latch.planes, start, count * size) if count else b""
        tiles = {number: Bitmap(side, side, tile) for number, tile in enumerate(split(column, side * side))}
        return tiles, source, [problem(source, lost)] * (count < stated)

    def _font(self) -> Items:
        assert self.latch
        glyphs, source, problems = self._tiles(FONT_SIDE)
        yield from problems
        if glyphs:
            font = BitmapFont(FONT_SIDE, glyphs)
            yield images.font(font, self._palette, number=0, name="8x8", source=source, damaged=self.latch.damaged)

    @cached_property
    def _tile_sets(self) -> list[Item]:
        items: list[Item] = []
        for number, side in enumerate((TILE_SIDE, 2 * TILE_SIDE) if self.latch else ()):
            tiles, source, problems = self._tiles(side)
            items += problems
            if tiles and self.latch:
                traits = {n: one for n, one in self.traits.items() if n in tiles} if side == TILE_SIDE else {}
                fields = {"name": f"{side}x{side}", "source": source, "damaged": self.latch.damaged, "traits": traits}
                items.append(images.tile_set(tiles, len(tiles), side, self._palette, number=number, **fields))
        return items

    @property
    def tiles(self) -> TileSet | None:
        return next((one for one in self._tile_sets if isinstance(one, TileSet) and one.side == TILE_SIDE), None)

    def _sprite(self, number: int, sprite: sprites.Sprite, file: PlaneFile, source: Source) -> Items:
        bitmap = sprites.cut(file.planes, sprite.position, sprite.width, sprite.height)
        yield Picture(
            kind="sprite",
            number=number,
            name=sprite.name,
            source=source,
            image=images.to_image(bitmap, self._palette),
            details={"hit_box": in_pixels(sprite.hit_box, HIT_BOX_UNIT)},
            damaged=file.damaged,
        )

    def _cut_sprites(self, head: Head, file: PlaneFile) -> Items:
        _require_room([one.width * one.height for one in head.sprites], head.sprite_plane)
        for number, sprite in enumerate(head.sprites):
            source = Source(file.name, number, sprite.position)
            yield from guarded(source, partial(self._sprite, number, sprite, file, source))

    @cached_property
    def _sprite_items(self) -> list[Item]:
        head, file = self.head, self.sprite_file
        return list(guarded(Source(file.name), partial(self._cut_sprites, head, file))) if head and file else []

    @property
    def sprites(self) -> dict[int, Picture]:
        return {item.number: item for item in self._sprite_items if isinstance(item, Picture)}


def _require_room(sizes: list[int], plane: int) -> None:
    """A record that asks for more than a plane fails alone, and so does not count."""
    limits.OVERLAP.check(sum(size for size in sizes if size <= plane) // max(1, plane))
