"""Sprites: four records for each, and five planes that hold them all."""

from collections.abc import Sequence
from typing import NamedTuple

from construct import Default, Int16sl, Int16ul, Struct

from formats import limits, pixels
from formats.errors import FormatError
from formats.pixels import Bitmap
from formats.schema import DosString, parse

PLANES = 5  # four colours, then the mask
RECORDS_PER_SPRITE = 4  # the game makes the other three itself, shifted by 2, 4 and 6 pixels
PARAGRAPH = 16

SpriteRecord = Struct(
    "width" / Int16ul,  # in bytes
    "height" / Int16ul,
    "offset" / Int16ul,
    "paragraph" / Int16ul,
    "hit_box" / Int16sl[4],
    "name" / DosString(12),
    "drawn_at" / Default(Int16sl[2], [0, 0]),
)
RECORD_SIZE: int = SpriteRecord.sizeof()
ENTRY_SIZE = RECORDS_PER_SPRITE * RECORD_SIZE


class Sprite(NamedTuple):
    name: str
    width: int  # in bytes
    height: int
    position: int  # within each plane
    hit_box: tuple[int, ...]  # left, top, right, bottom; in 256ths of a pixel in Keen
    drawn_at: tuple[int, ...] = (0, 0)  # from its actor, in sixteenths of a pixel

    @property
    def end(self) -> int:
        return self.position + self.width * self.height


def read_record(table: bytes, offset: int = 0) -> Sprite:
    record = parse(SpriteRecord, table[offset : offset + RECORD_SIZE], "the sprite's record")
    position = PARAGRAPH * record.paragraph + record.offset
    return Sprite(record.name, record.width, record.height, position, tuple(record.hit_box), tuple(record.drawn_at))


def _write_record(sprite: Sprite) -> bytes:
    paragraph = min(sprite.position // PARAGRAPH, 0xFFFF)
    place = {"paragraph": paragraph, "offset": sprite.position - PARAGRAPH * paragraph}
    return bytes(SpriteRecord.build(sprite._asdict() | place))


def write_entry(sprite: Sprite) -> bytes:
    """All four records. A shifted copy is a byte wider."""
    shifted = sprite._replace(width=min(sprite.width + 1, 0xFFFF))
    return _write_record(sprite) + _write_record(shifted) * (RECORDS_PER_SPRITE - 1)


def _moved(values: Sequence[int], was: Sequence[int], now: Sequence[int]) -> tuple[int, ...]:
    return tuple(max(-0x8000, min(value + new - old, 0x7FFF)) for value, old, new in zip(values, was, now, strict=True))


def rewrite_entry(entry: bytes, sprite: Sprite) -> bytes:
    """All four records, each changed by as much as the first. What else tells them apart is kept."""
    records = [read_record(entry, start) for start in range(0, len(entry), RECORD_SIZE)]
    first = records[0]
    if sprite == first:
        return entry
    changed = (
        old._replace(
            width=max(0, min(old.width + sprite.width - first.width, 0xFFFF)),
            height=sprite.height,
            position=sprite.position if old.position == first.position else old.position,
            hit_box=_moved(old.hit_box, first.hit_box, sprite.hit_box),
            drawn_at=_moved(old.drawn_at, first.drawn_at, sprite.drawn_at),
        )
        for old in records
    )
    return b"".join(map(_write_record, changed))


def cut(planes: Sequence[bytes], position: int, width: int, height: int) -> Bitmap:
    """What lies at the same place in each plane. A fifth is the mask. `width` counts bytes."""
    limits.check_picture(8 * width, height)
    length = width * height
    if not length:
        raise FormatError("it has no pixels")
    if any(position + length > len(plane) for plane in planes):
        raise FormatError("it lies outside its file, which may have been cut short")
    parts = [plane[position : position + length] for plane in planes]
    return pixels.ega(b"".join(parts[:4]), 8 * width, height, parts[4] if len(parts) == PLANES else None)


def cut_column(planes: Sequence[bytes], position: int, length: int) -> bytes:
    """The pixels of `length` bytes in each of four planes, whatever their shape."""
    return pixels.ega(b"".join(plane[position : position + length] for plane in planes), 8, length).pixels


def planes_of(bitmap: Bitmap, *, masked: bool) -> list[bytes]:
    """The reverse of `cut`."""
    if bitmap.width % 8:
        raise FormatError(f"its width must be a multiple of 8, and is {bitmap.width}")
    stored = pixels.write_ega(bitmap) + (pixels.write_mask(bitmap) if masked else b"")
    return pixels.split(stored, bitmap.width // 8 * bitmap.height)


def split_planes(data: bytes, count: int, size: int) -> list[bytes]:
    """Those of a file that was cut short are short or empty."""
    return [data[number * size : (number + 1) * size] for number in range(count)]


def splice(planes: Sequence[bytes], old: range, new: Sequence[bytes], *, step: int = 1) -> tuple[list[bytes], int]:
    """The planes with `new` in place of `old`, and how far that moves what follows: a multiple of `step`."""
    growth = len(new[0]) - len(old)
    growth += -growth % step
    pairs = zip(planes, new, strict=True)
    return [
        plane[: old.start] + part.ljust(len(old) + growth, b"\0") + plane[old.stop :] for plane, part in pairs
    ], growth
