"""Still and animated PNG."""

import io
import zlib

from construct import Const, Int8ub, Int32ub, Struct
from PIL.Image import Image

from gameassets.assets import Animation

LONGEST_FRAME = 65_535  # milliseconds
COMPRESSION = 5
QUICK_COMPRESSION, QUICK_FROM = 3, 1 << 18  # for a picture of more pixels, such as a level
SIGNATURE = b"\x89PNG\r\n\x1a\n"

IndexedHeader = Struct(
    "width" / Int32ub,
    "height" / Int32ub,
    "bits" / Int8ub,
    Const(bytes([3, 0, 0, 0])),  # with a palette, deflated, not interlaced
)


def _chunk(kind: bytes, data: bytes) -> bytes:
    return len(data).to_bytes(4) + kind + data + zlib.crc32(data, zlib.crc32(kind)).to_bytes(4)


def _indexed(image: Image, palette: bytes, clear: int | None) -> bytes:
    """Pillow tries its filters on every row, which takes three times as long and makes tiled art no smaller."""
    bits = next(bits for bits in (1, 2, 4, 8) if len(palette) <= 3 << bits)
    # Each row gets a spare zero at its end, which is the next row's "no filter".
    rows = image.tobytes("raw", "P" if bits == 8 else f"P;{bits}", (image.width * bits + 7) // 8 + 1)
    level = QUICK_COMPRESSION if image.width * image.height > QUICK_FROM else COMPRESSION
    chunks = [
        _chunk(b"IHDR", IndexedHeader.build({"width": image.width, "height": image.height, "bits": bits})),
        _chunk(b"PLTE", palette),
        b"" if clear is None else _chunk(b"tRNS", (b"\xff" * clear + b"\0")[: len(palette) // 3]),
        _chunk(b"IDAT", zlib.compress(b"\0" + rows[:-1], level)),
        _chunk(b"IEND", b""),
    ]
    return SIGNATURE + b"".join(chunks)


def still(image: Image) -> bytes:
    clear = image.info.get("transparency")
    plain = image.mode == "P" and image.palette and image.palette.mode == "RGB" and not isinstance(clear, bytes)
    if plain and all(image.size) and (palette := image.getpalette()):
        return _indexed(image, bytes(palette), clear)
    out = io.BytesIO()
    image.save(out, "PNG", compress_level=COMPRESSION)
    return out.getvalue()


def animated(animation: Animation) -> bytes:
    # Pillow would join equal frames itself, but fails when their total time outgrows the field.
    frames: list[Image] = []
    durations: list[int] = []
    for frame, duration in zip(animation.frames, animation.durations, strict=True):
        if frames and frame.tobytes() == frames[-1].tobytes():
            duration += durations.pop()
        else:
            frames.append(frame)
        durations.append(min(duration, LONGEST_FRAME))
    out = io.BytesIO()
    frames[0].save(
        out, "PNG", save_all=True, append_images=frames[1:], duration=durations, loop=int(not animation.loops)
    )
    return out.getvalue()
