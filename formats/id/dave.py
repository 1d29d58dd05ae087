"""Dangerous Dave 2: what its HUFF files hold, and the sprite table in its executable."""

import itertools
import operator
import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from construct import Const, Int16ul, Struct

from formats import limits, pixels
from formats.id.early import sprites
from formats.id.early.sprites import ENTRY_SIZE, PARAGRAPH, RECORD_SIZE, Sprite
from formats.pixels import Bitmap
from formats.schema import parse

TRAILER = b"MsDos"
PICTURE_MAGIC = b"PIC\0"
LONGEST_GAP = 16 * ENTRY_SIZE  # of records that do not look like any, within one table

PictureHeader = Struct(Const(PICTURE_MAGIC), "width" / Int16ul, "height" / Int16ul)  # the width counts bytes
PlaneSize = Int16ul  # leads a sprite file

_RECORD = re.compile(rb"(?=[\x01-\x50]\0[\x01-\xff]\0.{12}[A-Z0-9][A-Z0-9_\0]{11})", re.DOTALL)


class SpriteGroup(NamedTuple):
    """The part of the table that one file holds."""

    offset: int  # in the load image
    sprites: list[Sprite | None]  # None: its record is not valid

    @property
    def end(self) -> int:
        return max((sprite.end for sprite in self.sprites if sprite), default=0)

    @property
    def borne_out(self) -> bool:
        """Whether two of its sprites lie end to end. Other data can look like a record, but seldom like two."""
        return any(itertools.starmap(_follows, itertools.pairwise(self.sprites)))

    def fits(self, plane_size: int) -> bool:
        return self.end <= plane_size and (plane_size < self.end + PARAGRAPH or self.sprites[-1] is None)

    def likeness(self, planes: Sequence[bytes]) -> int:
        """How many bytes equal the one below them. With wrong widths, fewer do."""
        parts = ((plane[one.position : one.end], one.width) for one in self.sprites if one for plane in planes)
        return sum(sum(map(operator.eq, part, part[width:])) for part, width in parts)


def trailer_of(data: bytes) -> bytes:
    return TRAILER if data.endswith(TRAILER) else b""


def read_picture(data: bytes) -> Bitmap:
    header = parse(PictureHeader, data, "the picture's header")
    limits.check_picture(8 * header.width, header.height)
    return pixels.ega(data[PictureHeader.sizeof() :], 8 * header.width, header.height)


def write_picture(bitmap: Bitmap) -> bytes:
    planes = sprites.planes_of(bitmap, masked=False)
    return bytes(PictureHeader.build({"width": bitmap.width // 8, "height": bitmap.height})) + b"".join(planes)


def read_sprite_file(data: bytes) -> tuple[int, list[bytes]]:
    """The size that it states for a plane, and the planes."""
    size = parse(PlaneSize, data, "the sprite file")
    return size, sprites.split_planes(data[PlaneSize.sizeof() :], sprites.PLANES, size)


def write_sprite_file(planes: Sequence[bytes]) -> bytes:
    return bytes(PlaneSize.build(len(planes[0]))) + b"".join(planes)


def _clusters(image: bytes) -> Iterator[list[int]]:
    """Places that look like a record, and lie close together and in step."""
    open_by_step: dict[int, list[int]] = {}
    for count, found in enumerate(_RECORD.finditer(image)):
        limits.ENTRIES.check(count)
        cluster = open_by_step.setdefault(found.start() % RECORD_SIZE, [])
        if cluster and found.start() - cluster[-1] > LONGEST_GAP:
            yield cluster.copy()
            cluster.clear()
        cluster.append(found.start())
    yield from open_by_step.values()


def _record(image: bytes, offset: int) -> Sprite | None:
    if not 0 <= offset <= len(image) - RECORD_SIZE:
        return None
    sprite = sprites.read_record(image, offset)
    return sprite if 0 < sprite.width <= 0x50 and 0 < sprite.height <= 0xFF else None


def _follows(one: Sprite | None, other: Sprite | None) -> bool:
    return bool(one and other and one.end == other.position)


def _chained(image: bytes, places: range) -> int:
    return sum(itertools.starmap(_follows, itertools.pairwise(_record(image, place) for place in places)))


def _first_records(image: bytes, cluster: list[int]) -> range:
    """A sprite's four records look alike. The first ones are those whose sprites lie end to end."""
    places = max((range(start, cluster[-1] + 1, ENTRY_SIZE) for start in cluster[:4]), key=partial(_chained, image))
    # The same witness brings in sprites at either end that have unusual names.
    first, last = places[0], places[-1]
    while _follows(_record(image, first - ENTRY_SIZE), _record(image, first)):
        first -= ENTRY_SIZE
    while _follows(_record(image, last), _record(image, last + ENTRY_SIZE)):
        last += ENTRY_SIZE
    return range(first, last + 1, ENTRY_SIZE)


def _groups(image: bytes, places: range) -> Iterator[SpriteGroup]:
    """Each file's positions start again from 0."""
    group, latest = SpriteGroup(places.start, []), -1
    for place in places:
        sprite = _record(image, place)
        if sprite and latest >= 0 and (not sprite.position or (group.sprites[-1] is None and sprite.position < latest)):
            lost = [group.sprites.pop()] if sprite.position else []  # the new file's first
            yield group
            group = SpriteGroup(place - len(lost) * ENTRY_SIZE, lost)
        group.sprites.append(sprite)
        latest = sprite.position if sprite else latest
    yield group


def _tables(image: bytes) -> list[range]:
    """The middle of a record can look like the start of one. Of two readings of the same bytes, the better stands."""
    readings, count = [], 0
    for cluster in filter(None, _clusters(image)):
        count = limits.ENTRIES.check(count + (cluster[-1] - cluster[0]) // RECORD_SIZE)
        readings.append(_first_records(image, cluster))
        count += len(readings[-1])
    limits.WINDOWS.check(len(readings))
    tables: list[range] = []
    for places in sorted(readings, key=lambda places: (-_chained(image, places), places.start)):
        if all(places[-1] + ENTRY_SIZE <= other.start or other[-1] + ENTRY_SIZE <= places.start for other in tables):
            tables.append(places)
    return sorted(tables, key=lambda places: places.start)


def find_sprite_groups(image: bytes) -> list[SpriteGroup]:
    groups: list[SpriteGroup] = []
    for places in _tables(image):
        found = list(_groups(image, places))
        if (first := found[0].sprites[0]) and first.position:
            if not _chained(image, places) or places.start < ENTRY_SIZE:
                found = found[1:]  # nothing bears it out
            else:
                found[0] = SpriteGroup(places.start - ENTRY_SIZE, [None, *found[0].sprites])
        groups += found
    return groups
