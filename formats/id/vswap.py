"""VSWAP: the pages of walls, sprites and digitised sound in the Wolfenstein engine."""

import bisect
import itertools
import re
import struct
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from construct import Int16sl, Int16ul, Int32ul, Struct, this

from formats import limits
from formats.errors import FormatError
from formats.pixels import Bitmap
from formats.schema import parse, parse_all, take, word_bytes, words

SIDE = 64
SIDES = (SIDE, 128, 256)  # source ports let mods use the larger ones
SECTOR = 512  # some editors pad pages to it
PAGE_SIZE = SIDE * SIDE
SAMPLE_RATE = 7042

PageCounts = Struct(
    "pages" / Int16ul,
    "first_sprite" / Int16ul,
    "first_sound" / Int16ul,
)
VswapHeader = Struct(
    *PageCounts.subcons,
    "offsets" / Int32ul[this.pages],  # 0: absent
    "lengths" / Int16ul[this.pages],
)
SpriteHeader = Struct("first_column" / Int16ul, "last_column" / Int16ul)  # an offset for each column follows
Post = Struct("end" / Int16ul, "base" / Int16sl, "start" / Int16ul)  # rows are doubled
SoundEntry = Struct("first_page" / Int16ul, "length" / Int16ul)
SPRITE_HEADER_SIZE: int = SpriteHeader.sizeof()
POST_SIZE: int = Post.sizeof()


class SoundPlace(NamedTuple):
    number: int
    pages: range
    length: int | None  # modulo 65536; None if the list of sounds is lost


def _first_offsets(head: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{min(16, (len(head) - 6) // 4)}I", head, 6)


def matches(head: bytes) -> bool:
    """Whether the first page lies where a header of this size would put it."""
    if len(head) < 10:
        return False
    pages, first_sprite, first_sound = words(head[:6])  # every file of a search is asked, so no schema is run
    if not 0 < first_sprite <= first_sound <= pages:
        return False
    first = next(filter(None, _first_offsets(head)), 0)
    return bool(0 <= first - PageCounts.sizeof() - 6 * pages <= 4096)


def begins_with_walls(head: bytes) -> bool:
    """A stricter test, for a file that nothing else ties to a game: its first pages lie a wall's size apart."""
    if not matches(head):
        return False
    offsets = _first_offsets(head)[: PageCounts.parse(head).first_sprite + 1]
    steps = {after - before for before, after in itertools.pairwise(filter(None, offsets))}
    return len(offsets) > 2 and len(steps) == 1 and steps <= {side * side for side in SIDES}


class Vswap:
    def __init__(self, data: bytes) -> None:
        header = parse(VswapHeader, data, "the table of pages")
        if not header.first_sprite <= header.first_sound <= header.pages or not header.pages:
            raise FormatError("the table of pages is not valid")
        self._data = data
        self._lengths: list[int] = header.lengths
        self.offsets: list[int] = header.offsets
        self.walls = range(header.first_sprite)
        self.sprites = range(header.first_sprite, header.first_sound)
        self.sound_pages = range(header.first_sound, header.pages)
        for page in self.walls[: header.pages - 1]:
            if (
                self.offsets[page]
                and not self._lengths[page]
                and self.offsets[page + 1] - self.offsets[page] == 1 << 16
            ):
                self._lengths[page] = 1 << 16  # the length of the largest wall wraps to 0

    @cached_property
    def sprite_side(self) -> int:
        """Sprites stand in the middle of their square, so most reach into its right half."""
        pages = (self.page(page) for page in self.sprites if self.readable(page))
        sides = sorted(_side_for(words(page[:4])[1]) for page in pages if len(page) >= SPRITE_HEADER_SIZE)
        return sides[len(sides) // 2] if sides else SIDE

    def exists(self, page: int) -> bool:
        return bool(self.offsets[page] and self._lengths[page])

    def readable(self, page: int) -> bool:
        return self.exists(page) and self.offsets[page] + self._lengths[page] <= len(self._data)

    def page(self, page: int) -> bytes:
        return take(self._data, self.offsets[page], self._lengths[page], "the page") if self.exists(page) else b""

    def sounds(self) -> Iterator[SoundPlace]:
        if not self.sound_pages:
            return
        first, last = self.sound_pages[0], self.sound_pages[-1]
        if not self.readable(last):
            yield from self._sounds_by_short_pages()
            return
        entries = parse_all(SoundEntry, self.page(last), "the list of sounds")
        starts = [min(first + entry.first_page, last) for entry in entries] + [last]
        in_order = sorted(set(starts))
        for number, entry in enumerate(entries):
            start, end = starts[number : number + 2]
            if end < start:  # editors point an unused entry back at the first page
                end = in_order[min(bisect.bisect_right(in_order, start), len(in_order) - 1)]
            pages = range(start, end)
            if any(map(self.exists, pages)) and (entry.length or self._size(pages) % 65536 == 0):
                yield SoundPlace(number, pages, entry.length)

    def _size(self, pages: range) -> int:
        return sum(self._lengths[pages.start : pages.stop])

    def _sounds_by_short_pages(self) -> Iterator[SoundPlace]:
        """Without the list, a page that is not full shows where a sound ends."""
        start = self.sound_pages.start
        ends = (page + 1 for page in self.sound_pages[:-1] if self._lengths[page] < PAGE_SIZE)
        for number, end in enumerate(ends):
            if self.exists(start):
                yield SoundPlace(number, range(start, end), None)
            start = end

    def samples(self, place: SoundPlace) -> bytes:
        limits.DECODED_SIZE.check(self._size(place.pages))
        data = b"".join(map(self.page, place.pages))
        if place.length is None:
            return data
        padding = (len(data) - place.length) % 65536
        return data[: len(data) - padding] if padding < len(data) else data

    def replaced(self, pages: Mapping[int, bytes], sounds: Mapping[int, bytes]) -> bytes:
        """The file with some pages of walls or sprites changed, and the samples of some sounds."""
        walls, sprites, sound_pages = (
            [pages[page] if page in pages else self.page(page) for page in run]
            for run in (self.walls, self.sprites, self.sound_pages)
        )
        if sounds:
            entries = parse_all(SoundEntry, sound_pages.pop(), "the list of sounds")
            ends = [entry.first_page for entry in entries[1:]] + [len(sound_pages)]
            old = [(sound_pages[one.first_page : end], one.length) for one, end in zip(entries, ends, strict=True)]
            sound_pages = _list_sounds([_paged(sounds[n]) if n in sounds else kept for n, kept in enumerate(old)])
        return _write_pages(walls, sprites, sound_pages)


def _paged(samples: bytes) -> tuple[list[bytes], int]:
    return [samples[start : start + PAGE_SIZE] for start in range(0, len(samples), PAGE_SIZE)], len(samples) & 0xFFFF


def _list_sounds(sounds: Sequence[tuple[list[bytes], int]]) -> list[bytes]:
    """The pages of all the sounds, then the page that lists them."""
    pages: list[bytes] = []
    listing = b""
    for own, length in sounds:
        listing += SoundEntry.build({"first_page": len(pages), "length": length})
        pages += own
    return [*pages, listing]


def _write_pages(walls: Sequence[bytes], sprites: Sequence[bytes], sound_pages: Sequence[bytes]) -> bytes:
    pages = [*walls, *sprites, *sound_pages]
    if max(len(pages), *map(len, pages)) > 0xFFFF:
        raise FormatError("the file holds at most 65,535 pages of 65,535 bytes")
    starts = itertools.accumulate(map(len, pages), initial=PageCounts.sizeof() + 6 * len(pages))
    header = {
        "pages": len(pages),
        "first_sprite": len(walls),
        "first_sound": len(walls) + len(sprites),
        "offsets": [start if page else 0 for start, page in zip(starts, pages, strict=False)],
        "lengths": list(map(len, pages)),
    }
    return bytes(VswapHeader.build(header)) + b"".join(pages)


def write_vswap(walls: Sequence[bytes], sprites: Sequence[bytes], sounds: Sequence[bytes]) -> bytes:
    """From the pages of walls and sprites, of which an empty one is absent, and the samples of each sound."""
    return _write_pages(walls, sprites, _list_sounds(list(map(_paged, sounds))))


def _rows(columns: bytes, side: int) -> bytes:
    return b"".join(columns[y::side] for y in range(side))


def _side_for(last_column: int) -> int:
    return next((side for side in SIDES if last_column < side), SIDE)


def read_wall(page: bytes) -> Bitmap:
    side = next((side for side in SIDES if 0 <= len(page) - side * side <= SECTOR), None)
    if side is None:
        raise FormatError(f"a wall cannot have {len(page):,} bytes")
    return Bitmap(side, side, _rows(page[: side * side], side))


def read_sprite(page: bytes, side: int = SIDE) -> tuple[Bitmap, bytes]:
    """The colours, and a mask that is 255 where they show. A sprite may use any of the 256, and need a larger side."""
    header = parse(SpriteHeader, page, "the sprite")
    side = max(side, _side_for(header.last_column))
    if not header.first_column <= header.last_column + 1 <= side:
        raise FormatError("the sprite's columns are not valid")
    offsets = take(page, SPRITE_HEADER_SIZE, 2 * (header.last_column + 1 - header.first_column), "the sprite")
    colours, mask = bytearray(side * side), bytearray(side * side)
    for x, offset in enumerate(words(offsets), header.first_column):
        for post in range(offset, offset + (side + 1) * POST_SIZE, POST_SIZE):
            if take(page, post, 2, "a column") == b"\0\0":
                break
            end, base, start = words(take(page, post, POST_SIZE, "a column"))
            start, end = start // 2, end // 2
            if not start <= end <= side:
                raise FormatError("a column of the sprite is not valid")
            colours[x * side + start : x * side + end] = take(page, (base + start) & 0xFFFF, end - start, "a column")
            mask[x * side + start : x * side + end] = b"\xff" * (end - start)
    return Bitmap(side, side, _rows(bytes(colours), side)), _rows(bytes(mask), side)


def _columns(pixels: bytes, side: int) -> list[bytes]:
    return [pixels[x::side] for x in range(side)]


def write_wall(bitmap: Bitmap) -> bytes:
    return b"".join(_columns(bitmap.pixels, bitmap.width))


def write_sprite(bitmap: Bitmap, mask: bytes) -> bytes:
    """The reverse of `read_sprite`. The DOS games cannot load a page of more than PAGE_SIZE bytes."""
    side = bitmap.width
    columns, shown = _columns(bitmap.pixels, side), _columns(mask, side)
    used = [x for x in range(side) if any(shown[x])] or [side // 2]
    # The games draw outwards from the middle, and read that column's offset even if the sprite ends before it.
    first, last = used[0], max(used[-1], side // 2 - 1)
    start = SPRITE_HEADER_SIZE + 2 * (last + 1 - first)
    colours, posts = b"", []
    for x in range(first, last + 1):
        stored = b""
        for run in re.finditer(rb"[^\0]+", shown[x]):
            base = (start + len(colours) - run.start()) & 0xFFFF
            stored += word_bytes([2 * run.end(), base, 2 * run.start()])
            colours += columns[x][run.start() : run.end()]
        posts.append(stored + b"\0\0")
    *offsets, size = itertools.accumulate(map(len, posts), initial=start + len(colours))
    if size > 0xFFFF:
        raise FormatError("the sprite is larger than 64 KiB")
    return word_bytes([first, last, *offsets]) + colours + b"".join(posts)
