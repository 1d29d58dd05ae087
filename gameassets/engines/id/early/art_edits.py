"""Edits to EGALATCH and EGASPRIT. What grows pushes the rest along, so that a mod keeps its own order."""

import itertools

from formats.id.early import graphics, sprites
from formats.id.early.graphics import Head
from formats.id.early.sprites import PARAGRAPH
from formats.pixels import Bitmap
from gameassets.assets import Font, Picture, TileSet
from gameassets.engines import images
from gameassets.engines.base import Edit, Rebuilt
from gameassets.engines.id.early.art import FONT_SIDE, HIT_BOX_UNIT, Art
from gameassets.engines.id.early.sprites import from_pixels
from gameassets.errors import FormatError

SCREEN = 320, 200
LARGEST_LATCH_PLANE = 0x9000  # the video memory that the two screens leave
LARGEST_SPRITE_PLANE = 0xFFF0  # one segment
LARGEST_SPRITE = 56, 64  # the drawing code is unrolled for no more width, and does not clip at the bottom


def _require_size(bitmap: Bitmap, old_width: int, old_height: int, largest: tuple[int, int]) -> None:
    width, height = max(largest[0], 8 * old_width), max(largest[1], old_height)
    if bitmap.width > width or bitmap.height > height:
        raise FormatError(
            f"it is {bitmap.width} x {bitmap.height} pixels, and the game draws {width} x {height} at most"
        )


def _latch_size(head: Head) -> int:
    return head.latch_plane


def _shifted_size(head: Head) -> int:
    """Of a plane in memory, where each sprite has three more copies that are a byte wider."""
    return sum((4 * sprite.width + 3) * sprite.height for sprite in head.sprites)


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

    def _require_room(self, was: Head, rebuilt: Rebuilt) -> None:
        for file, size, largest, what in (
            (self._art.latch, _latch_size, LARGEST_LATCH_PLANE, "the font, tiles and pictures"),
            (self._art.sprite_file, _shifted_size, LARGEST_SPRITE_PLANE, "the sprites and their shifted copies"),
        ):
            with rebuilt.trying(*self._edits.get(file.name if file else "", ())):
                needed, most = 8 * size(self._head), 8 * max(largest, size(was))
                if needed > most:
                    raise FormatError(f"{what} take {needed:,} pixels in all, and the game has room for {most:,}")

    def write(self, rebuilt: Rebuilt) -> None:
        """The planes are stored as they are, as mods have them. The game has one flag for both files."""
        was = self._art.head
        if not was or not self._edits:
            return
        self._require_room(was, rebuilt)
        with rebuilt.trying(*itertools.chain(*self._edits.values())):
            files = [file for file in (self._art.latch, self._art.sprite_file) if file and not file.damaged]
            if was.packed and len(files) < 2:
                raise FormatError("the game's other graphics file is missing or damaged, and both must be unpacked")
            for file in files:
                if was.packed or self._planes[file.name] != file.planes:
                    rebuilt.files[file.name] = b"".join(self._planes[file.name])
            if (head := self._head._replace(packed=False)) != was:
                rebuilt.files[self._art.head_name] = graphics.write_head(head)
