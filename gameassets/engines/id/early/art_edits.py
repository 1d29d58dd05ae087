"""Edits to EGALATCH and EGASPRIT. What grows pushes the rest along, so that a mod keeps its own order."""

from formats.id.early import graphics, sprites
from formats.id.early.graphics import Head
from formats.id.early.sprites import PARAGRAPH
from formats.pixels import Bitmap
from gameassets.assets import Font, Picture, TileSet
from gameassets.engines import images
from gameassets.engines.base import Edit, Rebuilt
from gameassets.engines.id.early.art import FONT_SIDE, HIT_BOX_UNIT, Art, PlaneFile
from gameassets.engines.id.early.sprites import from_pixels
from gameassets.errors import FormatError

SCREEN = 320, 200
LARGEST_LATCH_PLANE = 0x9000  # the video memory that the two screens leave
LARGEST_SPRITE_PLANE = 0x3FF0
LARGEST_SPRITE = 64, 64


def _require_size(bitmap: Bitmap, old_width: int, old_height: int, largest: tuple[int, int]) -> None:
    width, height = max(largest[0], 8 * old_width), max(largest[1], old_height)
    if bitmap.width > width or bitmap.height > height:
        raise FormatError(
            f"it is {bitmap.width} x {bitmap.height} pixels, and the game draws {width} x {height} at most"
        )


class ArtEdits:
    def __init__(self, art: Art) -> None:
        self._art, self._new_head = art, art.head
        self._planes = {file.name: file.planes for file in (art.latch, art.sprite_file) if file}
        self._edits: dict[str, list[Edit]] = {}

    @property
    def _head(self) -> Head:
        assert self._new_head
        return self._new_head

    def _tiles(self, name: str, side: int, tiles: dict[int, Bitmap], what: str) -> None:
        planes, size = self._planes[name], graphics.tile_size(side)
        for number, tile in tiles.items():
            start = self._head.tiles[side].start + number * size
            new = sprites.planes_of(images.solid(tile, f"{what} {number:,}"), masked=False)
            planes, _ = sprites.splice(planes, range(start, start + size), new)
        self._planes[name] = planes

    def _font(self, name: str, before: Font, after: Font) -> None:
        font = images.font_bitmaps(after)
        sizes = {(glyph.width, glyph.height) for glyph in font.glyphs.values()}
        if (
            font.glyphs.keys() != before.glyphs.keys()
            or sizes != {(FONT_SIDE, FONT_SIDE)}
            or font.line_height != FONT_SIDE
        ):
            raise FormatError(
                f"the font must keep its {len(before.glyphs):,} characters of {FONT_SIDE} x {FONT_SIDE} pixels"
            )
        self._tiles(name, FONT_SIDE, font.glyphs, "character")

    def _picture(self, name: str, number: int, bitmap: Bitmap) -> None:
        head = self._head
        old = head.pictures[number]
        _require_size(bitmap, old.width, old.height, SCREEN)
        place, new = range(old.position, old.position + old.width * old.height), sprites.planes_of(bitmap, masked=False)
        self._planes[name], growth = sprites.splice(self._planes[name], place, new, step=PARAGRAPH)
        pictures = [
            one._replace(position=one.position + growth * (one.position >= place.stop)) for one in head.pictures
        ]
        pictures[number] = old._replace(width=bitmap.width // 8, height=bitmap.height)
        tiles = {
            side: one._replace(start=one.start + growth * (one.start >= place.stop)) for side, one in head.tiles.items()
        }
        self._new_head = head._replace(latch_plane=head.latch_plane + growth, pictures=pictures, tiles=tiles)

    def _sprite(self, name: str, after: Picture) -> None:
        head, bitmap = self._head, images.to_bitmap(after.image)
        old = head.sprites[after.number]
        _require_size(bitmap, old.width, old.height, LARGEST_SPRITE)
        hit_box, new = (
            from_pixels(after.details["hit_box"], HIT_BOX_UNIT, "hit_box"),
            sprites.planes_of(bitmap, masked=True),
        )
        self._planes[name], growth = sprites.splice(
            self._planes[name], range(old.position, old.end), new, step=PARAGRAPH
        )
        shapes = [one._replace(position=one.position + growth * (one.position >= old.end)) for one in head.sprites]
        shapes[after.number] = old._replace(width=bitmap.width // 8, height=bitmap.height, hit_box=hit_box)
        self._new_head = head._replace(sprite_plane=head.sprite_plane + growth, sprites=shapes)

    def add(self, edit: Edit) -> None:
        name = edit.before.source.file
        if edit.before.damaged or self._head.lost:
            raise FormatError(f"{name} is damaged in the game, so part of it would be lost")
        match edit:
            case (TileSet() as before, TileSet() as after):
                self._tiles(name, before.side, images.changed_tiles(before, after), "tile")
            case (Font() as before, Font() as after):
                self._font(name, before, after)
            case (_, Picture(kind="sprite") as after):
                self._sprite(name, after)
            case (_, Picture() as after):
                self._picture(name, after.number, images.solid(images.to_bitmap(after.image)))
        self._edits.setdefault(name, []).append(edit)

    def _write_planes(self, file: PlaneFile, largest: int, what: str, rebuilt: Rebuilt) -> None:
        planes = self._planes[file.name]
        with rebuilt.trying(*self._edits[file.name]):
            if len(planes[0]) > (most := max(largest, len(file.planes[0]))):
                raise FormatError(
                    f"{what} take {8 * len(planes[0]):,} pixels in all, and the game has room for {8 * most:,}"
                )
            rebuilt.files[file.name] = b"".join(planes)

    def write(self, rebuilt: Rebuilt) -> None:
        """A file that changes is stored as it is, as mods have it."""
        for file, flag, largest, what in (
            (self._art.latch, graphics.PACKED_LATCH, LARGEST_LATCH_PLANE, "the font, tiles and pictures"),
            (self._art.sprite_file, graphics.PACKED_SPRITES, LARGEST_SPRITE_PLANE, "the sprites"),
        ):
            if file and file.name in self._edits:
                self._write_planes(file, largest, what, rebuilt)
                self._new_head = self._head._replace(packed=self._head.packed & ~flag)
        if self._new_head != self._art.head and not rebuilt.refused:
            rebuilt.files[self._art.head_name] = graphics.write_head(self._head)
