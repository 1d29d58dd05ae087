"""Pictures and sprites as chunks, and their entries in the tables."""

from collections.abc import Sequence
from typing import Any

from formats.id.graphics import EGA, PictureSize, SpriteShape, write_picture_table, write_sprite_table
from formats.pixels import Bitmap
from gameassets.assets import Picture
from gameassets.engines import images
from gameassets.engines.id.layout import Run
from gameassets.engines.id.opened import GraphicsSet
from gameassets.engines.id.putback.draft import require_segment
from gameassets.errors import FormatError

SCREEN = (320, 200)
SHIFTS = (1, 2, 4)
PICTURES, MASKED, SPRITES = range(3)  # the tables


def _sixteenths(picture: Picture, key: str) -> tuple[int, ...]:
    values = [16 * value for value in picture.details[key]]
    if any(value % 1 or not -0x8000 <= value < 0x8000 for value in values):
        raise FormatError(f"its {key} must be in sixteenths of a pixel, and less than 2,048 pixels either way")
    return tuple(map(int, values))


def _require_room(before: Picture, after: Picture, unit: int) -> None:
    """The games do not clip a picture, so one that outgrows the screen overwrites other things."""
    if after.image.size == before.image.size:
        return
    if after.image.width % unit:
        raise FormatError(f"its width is {after.image.width}, and the game needs a multiple of {unit}")
    width, height = map(max, SCREEN, before.image.size)
    if after.image.width > width or after.image.height > height:
        raise FormatError(f"it is too large: the game has room for {width} x {height} pixels")


def _keyed(bitmap: Bitmap, before: Picture) -> Bitmap:
    """A shape that is scaled has no mask: one colour stands for transparency."""
    if bitmap.transparent != before.image.info.get("transparency"):
        raise FormatError("it uses the colour that stands for transparency in this picture")
    return bitmap._replace(transparent=None)


class Pictures:
    def __init__(self, found: GraphicsSet) -> None:
        self._found, self._layout, self._mode = found, found.layout, found.layout.mode
        self._entries: dict[int, dict[int, bytes]] = {}  # new ones, by table and place

    def _sprite_entry(self, size: PictureSize, before: Picture, after: Picture) -> SpriteShape:
        shifts, hit_box = after.details["shifts"], _sixteenths(after, "hit_box")
        if shifts != before.details["shifts"] and shifts not in SHIFTS:
            raise FormatError("its shifts must be 1, 2 or 4")
        if self._mode == EGA:  # the game makes the shifted copies when it loads a sprite, each a byte wider
            copy = self._mode.size(size.width + 1, size.height, masked=True)
            require_segment(copy * shifts, f"with its {shifts} shifted copies it")
        return SpriteShape(*size, _sixteenths(after, "origin"), hit_box, shifts)

    def stored(self, before: Picture, after: Picture, number: int) -> bytes:
        """The chunk's bytes. Its new entry is kept for `changed_tables`."""
        layout, bitmap = self._layout, images.to_bitmap(after.image)
        runs: tuple[Run[Any], ...] = (layout.pictures, layout.masked, layout.sprites)
        table = next(index for index, run in enumerate(runs) if run.first <= number < run.end)
        if table == PICTURES and before.kind != "picture":
            if after.image.size != before.image.size:
                raise FormatError(f"the game scales it, and needs {before.image.width} x {before.image.height} pixels")
            bitmap = _keyed(bitmap, before)
        _require_room(before, after, max(4, self._mode.unit))  # VGA keeps four planes of columns
        size = PictureSize(bitmap.width // self._mode.unit, bitmap.height)
        if table == SPRITES:
            entry = write_sprite_table([self._sprite_entry(size, before, after)])
        else:
            entry = write_picture_table([size])
        self._entries.setdefault(table, {})[number - runs[table].first] = entry
        return self._mode.stored(bitmap)

    def _chunk_of(self, table: int) -> int:
        """A game with no masked pictures may have no table for them."""
        return self._layout.tables[-1 if table == SPRITES else table]

    def _old_table(self, table: int) -> bytes:
        """From its entries if its size field is wrong, as some editors leave it."""
        chunk = self._found.chunks.sized(self._chunk_of(table))
        if chunk.fits:
            return chunk.data
        sizes: Sequence[PictureSize] = (self._layout.masked if table == MASKED else self._layout.pictures).entries
        return write_sprite_table(self._layout.sprites.entries) if table == SPRITES else write_picture_table(sizes)

    def changed_tables(self) -> dict[int, bytes]:
        changed = {}
        for table, entries in self._entries.items():
            old = self._old_table(table)
            new = bytearray(old)
            for place, entry in entries.items():
                new[place * len(entry) : (place + 1) * len(entry)] = entry
            if new != old:
                changed[self._chunk_of(table)] = bytes(new)
        return changed
