"""Blake Stone's movies: a row of records, in which each frame patches the one before."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from construct import Bytes, Int16ul, Int32ul, Struct

from formats import limits
from formats.errors import FormatError
from formats.pixels import Bitmap, split
from formats.schema import parse, take, words

WIDTH, HEIGHT = 320, 200
TICK_RATE = 70
FRAME_TICKS = 3
FRAME, PAUSE, SOUND, END = b"GR", b"PA", b"SD", b"XX"

RecordHeader = Struct("tag" / Bytes(2), "serial" / Int32ul, "length" / Int32ul)
PatchHeader = Struct("more" / Int16ul, "offset" / Int16ul, "length" / Int16ul)  # all zero at a frame's end
_PATCH_HEADER = PatchHeader.sizeof()


class Movie(NamedTuple):
    frames: list[Bitmap]  # no two in a row are alike
    ticks: list[int]  # how long each is shown
    sounds: list[tuple[int, int]]  # a tick, and the effect that starts then
    fault: str = ""  # why it ends too soon


def matches(head: bytes) -> bool:
    if len(head) <= RecordHeader.sizeof() or head[:2] not in (FRAME, PAUSE, SOUND, b"FI", b"FO", b"PL", b"MU"):
        return False
    header = RecordHeader.parse(head)
    return bool(header.serial == 1 and header.length <= 2 * WIDTH * HEIGHT)


def _records(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    at = 0
    for serial in range(1, limits.ENTRIES.value):
        header = parse(RecordHeader, data[at : at + RecordHeader.sizeof()], f"record {serial}")
        if not header.tag.isalpha():
            raise FormatError(f"record {serial} is not valid")
        if header.tag == END:
            return
        yield header.tag, take(data, at + RecordHeader.sizeof(), header.length, f"record {serial}")
        at += RecordHeader.sizeof() + header.length
    limits.ENTRIES.check(limits.ENTRIES.value + 1)


def _patch(screen: bytearray, patches: bytes) -> None:
    at = 0
    while at < len(patches):
        more, offset, length = words(take(patches, at, _PATCH_HEADER, "a frame"))  # too many for the schema
        if not more:
            return
        if offset + length > len(screen):
            raise FormatError("a frame draws outside the screen")
        screen[offset : offset + length] = take(patches, at + _PATCH_HEADER, length, "a frame")
        at += _PATCH_HEADER + length


def read_movie(data: bytes) -> Movie:
    """The frames before any damage. Fades are left out."""
    movie, screen, now = Movie([], [], []), bytearray(), 0
    try:
        for tag, body in _records(data):
            value, ticks = int.from_bytes(body[:2], "little"), 0
            if tag == FRAME:
                if not screen:  # the first begins with the colour to fill with
                    screen, body = bytearray(take(body, 0, 1, "a frame") * (WIDTH * HEIGHT)), body[1:]
                _patch(screen, body)
                if not movie.frames or screen != movie.frames[-1].pixels:
                    limits.ANIMATION_PIXELS.check((len(movie.frames) + 1) * len(screen))
                    movie.frames.append(Bitmap(WIDTH, HEIGHT, bytes(screen)))
                    movie.ticks.append(0)
                ticks = FRAME_TICKS
            elif tag == PAUSE:
                ticks = value
            elif tag == SOUND:
                movie.sounds.append((now, value))
            if movie.frames:
                movie.ticks[-1] += ticks
                now += ticks
    except FormatError as error:
        return movie._replace(fault=str(error))
    return movie


def write_frame(bitmap: Bitmap, before: Bitmap | None) -> bytes:
    """A patch for each row that differs."""
    old = split(before.pixels if before else bytes(WIDTH * HEIGHT), WIDTH)
    patches = [
        PatchHeader.build({"more": 1, "offset": y * WIDTH, "length": WIDTH}) + row
        for y, row in enumerate(split(bitmap.pixels, WIDTH))
        if row != old[y]
    ]
    return (b"" if before else b"\0") + b"".join(patches) + bytes(_PATCH_HEADER)


def write_records(records: Sequence[tuple[bytes, bytes]]) -> bytes:
    return b"".join(
        RecordHeader.build({"tag": tag, "serial": serial, "length": len(body)}) + body
        for serial, (tag, body) in enumerate([*records, (END, b"")], 1)
    )
