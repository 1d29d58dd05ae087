"""VSWAP: the pages of walls, sprites and digitised sound in the Wolfenstein engine."""

from collections.abc import Iterator
from typing import NamedTuple

from construct import Int16sl, Int16ul, Int32ul, Struct, this

from formats import limits
from formats.errors import FormatError
from formats.pixels import Bitmap
from formats.schema import parse, parse_all, take, words

SIDE = 64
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


class SoundPlace(NamedTuple):
    number: int
    pages: range
    length: int | None  # modulo 65536; None if the list of sounds is lost


def matches(head: bytes) -> bool:
    """Whether the first page lies where a header of this size would put it."""
    if len(head) < PageCounts.sizeof() + 4:
        return False
    counts = PageCounts.parse(head)
    first = next(filter(None, parse_all(Int32ul, head[6:70], "the offsets")), 0)
    gap = first - PageCounts.sizeof() - 6 * counts.pages
    return bool(0 < counts.first_sprite <= counts.first_sound <= counts.pages and 0 <= gap <= 4096)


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
        for number, entry in enumerate(entries):
            pages = range(starts[number], starts[number + 1])
            if any(map(self.exists, pages)):
                yield SoundPlace(number, pages, entry.length)

    def _sounds_by_short_pages(self) -> Iterator[SoundPlace]:
        """Without the list, a page that is not full shows where a sound ends."""
        start = self.sound_pages.start
        ends = (page + 1 for page in self.sound_pages[:-1] if self._lengths[page] < PAGE_SIZE)
        for number, end in enumerate(ends):
            if self.exists(start):
                yield SoundPlace(number, range(start, end), None)
            start = end

    def samples(self, place: SoundPlace) -> bytes:
        limits.DECODED_SIZE.check(sum(self._lengths[page] for page in place.pages))
        data = b"".join(map(self.page, place.pages))
        if place.length is None:
            return data
        padding = (len(data) - place.length) % 65536
        return data[: len(data) - padding] if padding < len(data) else data


def _rows(columns: bytes) -> bytes:
    return b"".join(columns[y::SIDE] for y in range(SIDE))


def read_wall(page: bytes) -> Bitmap:
    return Bitmap(SIDE, SIDE, _rows(take(page, 0, SIDE * SIDE, "the wall")))


def read_sprite(page: bytes) -> tuple[Bitmap, bytes]:
    """The colours, and a mask that is 255 where they show. A sprite may use any of the 256."""
    header = parse(SpriteHeader, page, "the sprite")
    if not header.first_column <= header.last_column + 1 <= SIDE:
        raise FormatError("the sprite's columns are not valid")
    offsets = take(page, SpriteHeader.sizeof(), 2 * (header.last_column + 1 - header.first_column), "the sprite")
    colours, mask = bytearray(SIDE * SIDE), bytearray(SIDE * SIDE)
    for x, offset in enumerate(words(offsets), header.first_column):
        for post in range(offset, offset + (SIDE + 1) * Post.sizeof(), Post.sizeof()):
            if take(page, post, 2, "a column") == b"\0\0":
                break
            end, base, start = words(take(page, post, Post.sizeof(), "a column"))
            start, end = start // 2, end // 2
            if not start <= end <= SIDE:
                raise FormatError("a column of the sprite is not valid")
            colours[x * SIDE + start : x * SIDE + end] = take(page, (base + start) & 0xFFFF, end - start, "a column")
            mask[x * SIDE + start : x * SIDE + end] = b"\xff" * (end - start)
    return Bitmap(SIDE, SIDE, _rows(bytes(colours))), _rows(bytes(mask))
