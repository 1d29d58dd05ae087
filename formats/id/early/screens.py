"""Pictures with a file of their own and no header: Keen's full screens, and Dave 2's flying logo."""

from construct import Int32ul

from formats.errors import FormatError
from formats.id.early.sprites import cut, planes_of, split_planes
from formats.lz import rle, rleb
from formats.pixels import Bitmap
from formats.schema import parse

SCREEN = 320, 200
SCREEN_PLANE = 8192  # of which 8000 are shown
LOGO = 256, 64
LOGO_PLANE = 2048

DecodedSize = Int32ul


def is_screen(head: bytes) -> bool:
    """A level may state the same size, so the file's name must rule that out."""
    return head.startswith(DecodedSize.build(4 * SCREEN_PLANE))


def is_logo(head: bytes) -> bool:
    return head.startswith(DecodedSize.build(4 * LOGO_PLANE))


def read_screen(data: bytes) -> tuple[Bitmap, str]:
    """With what is wrong with it. Planes that were cut off are left black."""
    parse(DecodedSize, data, "the screen's size")
    body, needed = rle.expand(data[DecodedSize.sizeof() :], 4 * SCREEN_PLANE), 3 * SCREEN_PLANE + 8000
    planes = split_planes(body.ljust(needed, b"\0"), 4, SCREEN_PLANE)
    fault = f"it ends early, after {len(body):,} of {needed:,} bytes" if len(body) < needed else ""
    return cut(planes, 0, SCREEN[0] // 8, SCREEN[1]), fault


def read_logo(data: bytes) -> Bitmap:
    body = rleb.decompress(data[DecodedSize.sizeof() :], 4 * LOGO_PLANE)
    return cut(split_planes(body, 4, LOGO_PLANE), 0, LOGO[0] // 8, LOGO[1])


def _body(bitmap: Bitmap, size: tuple[int, int], plane_size: int) -> bytes:
    if (bitmap.width, bitmap.height) != size:
        raise FormatError(f"it must stay {size[0]} x {size[1]} pixels")
    return b"".join(plane.ljust(plane_size, b"\0") for plane in planes_of(bitmap, masked=False))


def write_screen(bitmap: Bitmap) -> bytes:
    return bytes(DecodedSize.build(4 * SCREEN_PLANE)) + rle.compress(_body(bitmap, SCREEN, SCREEN_PLANE))


def write_logo(bitmap: Bitmap) -> bytes:
    return bytes(DecodedSize.build(4 * LOGO_PLANE)) + rleb.compress(_body(bitmap, LOGO, LOGO_PLANE))
