"""From the ways that DOS games store pixels to one byte a pixel, and back."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from formats import native
from formats.errors import FormatError

CLEAR = 16  # the index of transparent pixels in pictures of 16 colours or fewer

_HEX_DIGITS = bytes.maketrans(b"0123456789abcdef", bytes(range(16)))
_HIDDEN_IN_CGA = bytes(value == 3 for value in range(256))
_MASKED = bytes(min(value, CLEAR) for value in range(256))


class Bitmap(NamedTuple):
    width: int
    height: int
    pixels: bytes  # palette indices, row by row
    transparent: int | None = None


@cache
def _field(bits: int, place: int) -> bytes:
    return bytes(byte >> (8 - bits * (place + 1)) & ((1 << bits) - 1) for byte in range(256))


def spread(data: bytes, bits: int) -> bytes:
    """A byte for each field of 1, 2 or 4 bits, top field first."""
    if bits == 4:
        return data.hex().encode().translate(_HEX_DIGITS)
    per_byte = 8 // bits
    out = bytearray(len(data) * per_byte)
    for place in range(per_byte):
        out[place::per_byte] = data.translate(_field(bits, place))
    return bytes(out)


def split(data: bytes, size: int) -> list[bytes]:
    """The whole pieces of `size` bytes in `data`."""
    return [data[start : start + size] for start in range(0, len(data) - size + 1, size)]


def _stack(layers: Sequence[bytes], shifts: Sequence[int]) -> bytes:
    """OR shifted layers together, all pixels at once as one large integer."""
    total = 0
    for layer, shift in zip(layers, shifts, strict=True):
        total |= int.from_bytes(layer) << shift
    return total.to_bytes(len(layers[0]))


@native.twin("merge_planes")
def _merge_planes(data: bytes, plane: int, /) -> bytes:
    """Planes of `plane` bytes each, the lowest bit's first."""
    layers = split(spread(data, 1), 8 * plane)
    return _stack(layers, range(len(layers)))


def ega(data: bytes, width: int, height: int, mask: bytes | None = None) -> Bitmap:
    """Four whole planes in turn. In the mask, 1 is transparent."""
    plane = width * height // 8
    if not plane or len(data) < 4 * plane or (mask is not None and len(mask) < plane):
        raise FormatError("the picture's planes are cut short")
    pixels = _merge_planes(data[: 4 * plane] + (mask or b"")[:plane], plane)
    return Bitmap(width, height, pixels) if mask is None else Bitmap(width, height, pixels.translate(_MASKED), CLEAR)


def cga(data: bytes, width: int, height: int, mask: bytes | None = None) -> Bitmap:
    """Two bits a pixel. In the mask, 3 is transparent."""
    if mask is None:
        return Bitmap(width, height, spread(data, 2))
    hidden = spread(mask, 2).translate(_HIDDEN_IN_CGA)
    return Bitmap(width, height, _stack([spread(data, 2), hidden], [0, 4]).translate(_MASKED), CLEAR)


def vga(data: bytes, width: int, height: int) -> Bitmap:
    """Four planes in turn; plane p holds the pixels with x % 4 = p."""
    if width % 4:
        raise FormatError(f"a VGA picture cannot be {width} pixels wide")
    out = bytearray(len(data))
    for number, plane in enumerate(split(data, len(data) // 4)):
        out[number::4] = plane
    return Bitmap(width, height, bytes(out))


def monochrome(data: bytes, width: int, height: int) -> Bitmap:
    """Rows padded to whole bytes, top bit leftmost. Ink is 1, the rest transparent."""
    stride = (width + 7) // 8 * 8
    bits = spread(data, 1)
    return Bitmap(width, height, b"".join(bits[y * stride : y * stride + width] for y in range(height)), 0)


def mirrored(bitmap: Bitmap) -> Bitmap:
    return bitmap._replace(pixels=b"".join(reversed(split(bitmap.pixels[::-1], bitmap.width))))


def gather(values: bytes, bits: int) -> bytes:
    """The reverse of `spread`, for the low bits of each value. The last byte is padded with zeros."""
    per_byte = 8 // bits
    fields = values.translate(_field(bits, per_byte - 1)) + bytes(-len(values) % per_byte)
    return _stack([fields[place::per_byte] for place in range(per_byte)], range(8 - bits, -1, -bits))


def write_mask(bitmap: Bitmap, bits: int = 1) -> bytes:
    """All bits are set where a pixel is transparent."""
    return gather(bitmap.pixels.translate(bytes(255 * (value == bitmap.transparent) for value in range(256))), bits)


def write_ega(bitmap: Bitmap, *, hidden: int = 0) -> bytes:
    """The four planes. `hidden` is the colour under the mask, which the games need to be 0."""
    colours = [hidden if value == bitmap.transparent else value for value in range(256)]
    return b"".join(
        gather(bitmap.pixels.translate(bytes(colour >> plane for colour in colours)), 1) for plane in range(4)
    )


def write_vga(bitmap: Bitmap) -> bytes:
    return b"".join(bitmap.pixels[plane::4] for plane in range(4))
