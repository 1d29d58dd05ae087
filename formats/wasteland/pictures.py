"""Still images and the two kinds of animation."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from construct import Bytes, GreedyBytes, Int8ul, Int16ul, Prefixed, Struct

from formats import limits, pixels
from formats.errors import FormatError
from formats.pixels import Bitmap, split
from formats.schema import parse, take, word_bytes
from formats.wasteland.blocks import undo_vertical_xor, vertical_xor, xor

SCREEN = (288, 128)
PORTRAIT = (96, 84)
TILE = (16, 16)
TICK_MS = 54.925
END = 0xFFFF
SCRIPT_END = 0xFF
SCREEN_CELLS = 40  # of 8 pixels, on a screen that is wider than the picture
REPEATED_UPDATES = 4
LONGEST_CYCLE = 2000  # ticks; scripts that only line up later than this are cut at the longest one's end

PortraitAnimation = Struct("scripts" / Prefixed(Int16ul, GreedyBytes), "updates" / Prefixed(Int16ul, GreedyBytes))
ScriptLine = Struct("delay" / Int8ul, "index" / Int8ul)
EndingPatch = Struct("cell" / Int16ul, "pixels" / Bytes(4))


class Frame(NamedTuple):
    bitmap: Bitmap
    ticks: int


def packed_size(shape: tuple[int, int]) -> int:
    return shape[0] * shape[1] // 2


def unscramble(data: bytes, shape: tuple[int, int]) -> bytes:
    """A packed image from its stored form."""
    return undo_vertical_xor(take(data, 0, packed_size(shape), "the picture"), shape[0] // 2)


def write_picture(picture: Bitmap) -> bytes:
    return vertical_xor(pixels.gather(picture.pixels, 4), picture.width // 2)


def bitmap(packed: bytes, shape: tuple[int, int]) -> Bitmap:
    return Bitmap(*shape, pixels.spread(packed, 4))


def read_tiles(data: bytes) -> list[Bitmap]:
    limits.ENTRIES.check(len(data) // packed_size(TILE))
    return [bitmap(unscramble(tile, TILE), TILE) for tile in split(data, packed_size(TILE))]


def read_cursor(data: bytes) -> Bitmap:
    """Each row of each plane is a mask word and a colour word, right half first. A set mask bit shows."""
    colours, mask = bytearray(128), bytearray(128)
    mask[0::2], mask[1::2], colours[0::2], colours[1::2] = data[1::4], data[0::4], data[3::4], data[2::4]
    return pixels.ega(bytes(colours), *TILE, xor(bytes(mask), b"\xff" * 128))


def write_cursor(cursor: Bitmap, *, hidden: int = 0) -> bytes:
    shown = split(xor(pixels.write_mask(cursor), b"\xff" * 32), 2) * 4
    rows = split(pixels.write_ega(cursor, hidden=hidden), 2)
    return b"".join(mask[::-1] + row[::-1] for mask, row in zip(shown, rows, strict=True))


def _read_scripts(data: bytes) -> list[list[tuple[int, int]]]:
    scripts: list[list[tuple[int, int]]] = [[]]
    position = 0
    while position < len(data):
        if data[position] == SCRIPT_END:
            scripts.append([])
            position += 1
        else:
            line = parse(ScriptLine, data, "a script", position)
            scripts[-1].append((line.delay, line.index))
            position += ScriptLine.sizeof()
    return [script for script in scripts if script]


def _read_updates(data: bytes) -> list[int]:
    """Each update as one large integer to XOR into the whole image."""
    size = packed_size(PORTRAIT)
    updates: list[int] = []
    change = position = 0
    while position < len(data) and len(updates) < 256:
        word = parse(Int16ul, data, "an update", position)
        position += 2
        if word == END:
            updates.append(change)
            change = 0
            continue
        length, offset = (word >> 12) + 1, word & 0xFFF
        if offset + length > size:
            raise FormatError("an update lies outside the portrait")
        change ^= int.from_bytes(take(data, position, length, "an update"), "little") << 8 * offset
        position += length
    return updates


def is_portrait(data: bytes) -> bool:
    """Whether a block is a base picture, and not an animation that happens to have its size."""
    if len(data) != packed_size(PORTRAIT):
        return False
    updates = 2 + int.from_bytes(data[:2], "little")
    return updates + 2 + int.from_bytes(data[updates : updates + 2], "little") != len(data)


def play_portrait(base: bytes, animation: bytes) -> list[Frame]:
    """All scripts side by side, until they line up again."""
    parts = parse(PortraitAnimation, animation, "the animation")
    scripts, updates = _read_scripts(parts.scripts), _read_updates(parts.updates)
    periods = [sum(delay + 1 for delay, _ in script) for script in scripts]
    cycle = math.lcm(*periods)
    cycle = cycle if cycle <= LONGEST_CYCLE else max(periods)
    limits.ENTRIES.check(sum(len(script) * (cycle // period) for script, period in zip(scripts, periods, strict=True)))
    changes = {cycle: 0}
    for script, period in zip(scripts, periods, strict=True):
        tick = 0
        for delay, update in script * (cycle // period):
            if update >= len(updates):
                raise FormatError("a script names an update that does not exist")
            tick += delay + 1
            changes[tick] = changes.get(tick, 0) ^ updates[update]
    limits.FRAMES.check(len(changes))
    frames, image, shown = [], int.from_bytes(base, "little"), 0
    for tick, change in sorted(changes.items()):
        frames.append(Frame(bitmap(image.to_bytes(len(base), "little"), PORTRAIT), tick - shown))
        image, shown = image ^ change, tick
    return frames


def play_ending(base: bytes, animation: bytes) -> Iterator[tuple[int, Bitmap]]:
    """The ticks to wait before each update, and the picture after it. The size that leads them is not needed."""
    image, position, count = bytearray(base), 2, 0
    while (delay := parse(Int16ul, animation, "the animation", position)) != END:
        count += 1
        limits.ANIMATION_PIXELS.check(count * 2 * len(base))
        position += 2
        while take(animation, position, 2, "an update") != b"\xff\xff":
            patch = parse(EndingPatch, animation, "an update", position)
            row, column = divmod(patch.cell, SCREEN_CELLS)
            start = row * SCREEN[0] // 2 + 4 * column
            if start + 4 > len(image):
                raise FormatError("an update lies outside the picture")
            image[start : start + 4] = patch.pixels
            position += EndingPatch.sizeof()
        position += 2
        yield delay + 1, bitmap(bytes(image), SCREEN)


def _changes(before: Bitmap, after: Bitmap) -> list[tuple[int, bytes, bytes]]:
    """Each group of four packed bytes that differs: its offset, old bytes and new bytes."""
    old, new = (split(pixels.gather(one.pixels, 4), 4) for one in (before, after))
    return [(4 * index, a, b) for index, (a, b) in enumerate(zip(old, new, strict=True)) if a != b]


def write_portrait_animation(
    base: Bitmap, changed: Sequence[Bitmap], scripts: Sequence[Sequence[tuple[int, int]]]
) -> bytes:
    """Update n switches between `base` and `changed[n]`. A script's lines are a delay and an update."""
    updates = b""
    for picture in changed:
        patches = (word_bytes([3 << 12 | at]) + xor(old, new) for at, old, new in _changes(base, picture))
        updates += b"".join(patches) + word_bytes([END])
    lines = b"".join(bytes([*itertools.chain(*script), SCRIPT_END]) for script in scripts)
    return bytes(PortraitAnimation.build({"scripts": lines, "updates": updates}))


def write_ending_animation(frames: Sequence[Bitmap], delays: Sequence[int]) -> bytes:
    body = b""
    for delay, pair in zip(delays, itertools.pairwise(frames), strict=True):
        body += word_bytes([delay])
        for at, _, new in _changes(*pair):
            row, column = divmod(at, SCREEN[0] // 2)
            body += EndingPatch.build({"cell": row * SCREEN_CELLS + column // 4, "pixels": new})
        body += word_bytes([END])
    return word_bytes([len(body) + 2]) + body + word_bytes([END, 0])
