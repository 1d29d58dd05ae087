"""Still and animated PNG.

Pillow's writer tries its filters on every row, which takes three times as long and makes pixel art no smaller.
"""

import io
import zlib
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from construct import Int8ub, Int16ub, Int32ub, Padding, Struct
from PIL import ImageChops
from PIL.Image import Image

from formats.flat import pack
from gameassets.assets import Animation

LONGEST_FRAME = 65_535  # milliseconds
COMPRESSION = 3  # twice as quick as level 5, and a seventh larger
QUICK_COMPRESSION = 1  # a third quicker again, and a fifth larger
SIGNATURE = b"\x89PNG\r\n\x1a\n"
ENDING = b"\0\0\0\0IEND\xae\x42\x60\x82"
INDEXED = 3

ImageHeader = Struct(
    "width" / Int32ub,
    "height" / Int32ub,
    "bits" / Int8ub,
    "colour_type" / Int8ub,
    Padding(3),  # deflated, not interlaced
)
AnimationControl = Struct("frames" / Int32ub, "plays" / Int32ub)  # no plays: without end
FrameControl = Struct(
    "sequence" / Int32ub,
    "width" / Int32ub,
    "height" / Int32ub,
    "left" / Int32ub,
    "top" / Int32ub,
    "duration" / Int16ub,
    "per_second" / Int16ub,
    Padding(2),  # it replaces what is under it, and stays
)


class _Colours(NamedTuple):
    """How an image's pixels are stored."""

    colour_type: int
    bits: int  # of one channel
    raw_mode: str
    palette: bytes = b""
    clear: int | None = None


TRUE_COLOUR = {"RGB": _Colours(2, 8, "RGB"), "RGBA": _Colours(6, 8, "RGBA")}


def _colours(image: Image) -> _Colours | None:
    """None for the kinds of image that are left to Pillow."""
    clear = image.info.get("transparency")
    if image.mode != "P":
        return TRUE_COLOUR.get(image.mode) if clear is None else None
    if isinstance(clear, bytes) or not image.palette or image.palette.mode != "RGB":
        return None
    return _indexed(bytes(image.palette.tobytes()), clear)


@lru_cache(maxsize=16)
def _indexed(palette: bytes, clear: int | None) -> _Colours | None:
    if not palette:
        return None
    bits = next(bits for bits in (1, 2, 4, 8) if len(palette) <= 3 << bits)
    return _Colours(INDEXED, bits, "P" if bits == 8 else f"P;{bits}", palette, clear)


def _chunk(kind: bytes, data: bytes) -> bytes:
    return len(data).to_bytes(4) + kind + data + zlib.crc32(data, zlib.crc32(kind)).to_bytes(4)


def _rows(image: Image, colours: _Colours, level: int = COMPRESSION) -> bytes:
    channels = 1 if colours.palette else len(colours.raw_mode)
    # Each row gets a spare zero at its end, which is the next row's "no filter".
    rows = image.tobytes("raw", colours.raw_mode, (image.width * channels * colours.bits + 7) // 8 + 1)
    return zlib.compress(b"\0" + memoryview(rows)[:-1], level)


@lru_cache(maxsize=16)
def _palette_chunks(palette: bytes, clear: int | None) -> bytes:
    opacities = b"" if clear is None else _chunk(b"tRNS", (b"\xff" * clear + b"\0")[: len(palette) // 3])
    return _chunk(b"PLTE", palette) + opacities if palette else b""


def _file(image: Image, colours: _Colours, body: bytes) -> bytes:
    header = _chunk(b"IHDR", pack(ImageHeader, *image.size, colours.bits, colours.colour_type))
    return b"".join([SIGNATURE, header, _palette_chunks(colours.palette, colours.clear), body, ENDING])


def still(image: Image, *, level: int = COMPRESSION) -> bytes:
    if (colours := _colours(image)) and all(image.size):
        return _file(image, colours, _chunk(b"IDAT", _rows(image, colours, level)))
    out = io.BytesIO()
    image.save(out, "PNG", compress_level=level)
    return out.getvalue()


class _Change(NamedTuple):
    frame: Image
    box: tuple[int, int, int, int]  # where it differs from the frame before
    duration: int


def _changes(frames: list[Image], durations: list[int]) -> list[_Change]:
    """Equal frames are joined."""
    changes = [_Change(frames[0], (0, 0, *frames[0].size), durations[0])]
    for frame, duration in zip(frames[1:], durations[1:], strict=True):
        last = changes[-1]
        if box := ImageChops.subtract_modulo(frame, last.frame).getbbox(alpha_only=False):
            changes.append(_Change(frame, box, duration))
        else:
            changes[-1] = last._replace(duration=last.duration + duration)
    return changes


def _frame_chunks(changes: list[_Change], colours: _Colours) -> Iterator[bytes]:
    for number, (frame, box, duration) in enumerate(changes):
        part, sequence = frame.crop(box) if number else frame, max(0, 2 * number - 1)
        yield _chunk(b"fcTL", pack(FrameControl, sequence, *part.size, *box[:2], min(duration, LONGEST_FRAME), 1000))
        rows = _rows(part, colours)
        yield _chunk(b"fdAT", (sequence + 1).to_bytes(4) + rows) if number else _chunk(b"IDAT", rows)


def animated(animation: Animation) -> bytes:
    frames, colours = animation.frames, _colours(animation.frames[0])
    if not colours or any(_colours(frame) != colours for frame in frames[1:]):
        frames, colours = [frame.convert("RGBA") for frame in frames], TRUE_COLOUR["RGBA"]
    changes = _changes(frames, animation.durations)
    if len(changes) == 1:
        return still(frames[0])
    control = _chunk(b"acTL", pack(AnimationControl, len(changes), int(not animation.loops)))
    return _file(frames[0], colours, control + b"".join(_frame_chunks(changes, colours)))
