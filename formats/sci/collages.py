"""The pictures of SCI2 and later: cels laid over each other, with no vector part."""

from typing import NamedTuple

from construct import Const, Int8ul, Int16sl, Int16ul, Int32ul, Padding, Struct

from formats import limits
from formats.errors import FormatError, LimitError
from formats.pixels import Bitmap
from formats.schema import parse
from formats.sci.palettes import Colours, read_palette
from formats.sci.views import late

MARK = b"\x0e\0"  # the header's size
COARSE = (320, 200)
SAMPLE_ROWS = 16

CollageHeader = Struct(
    Const(MARK),
    "cels" / Int8ul,
    Padding(1),
    "cel_size" / Int16ul,
    "palette_offset" / Int32ul,
    "screen" / Int16ul[2],  # what it was drawn for
)
Placement = Struct("priority" / Int16sl, "x" / Int16sl, "y" / Int16sl)
PLACEMENT_OFFSET = 36  # in a cel's record
# With no height, the screen's width is one of these codes.
SCREENS = {(0, 0): COARSE, (1, 0): (640, 480), (2, 0): (640, 400)}


class Piece(NamedTuple):
    number: int
    bitmap: Bitmap
    priority: int
    x: int
    y: int


class Collage(NamedTuple):
    pieces: list[Piece]  # the hindmost first
    colours: Colours
    screen: tuple[int, int]
    lost: list[tuple[int, FormatError]]


def read_collage(data: bytes) -> Collage:
    header = parse(CollageHeader, data, "the picture's header")
    pieces, lost, area = [], [], 0
    for number in range(header.cels):
        offset = CollageHeader.sizeof() + number * header.cel_size
        try:
            place = parse(Placement, data, "the cel", offset + PLACEMENT_OFFSET)
            bitmap = late.read_cel(data, offset, sci32=True).bitmap
        except LimitError:
            raise
        except FormatError as error:
            lost.append((number, error))
            continue
        area = limits.ANIMATION_PIXELS.check(area + len(bitmap.pixels))
        if bitmap.pixels:
            pieces.append(Piece(number, bitmap, place.priority, place.x, place.y))
    colours = read_palette(data[header.palette_offset :]) if header.palette_offset else {}
    screen = header.screen[0], header.screen[1]
    return Collage(sorted(pieces, key=lambda piece: piece.priority), colours, SCREENS.get(screen, screen), lost)


def _agreement(pieces: list[Piece]) -> float:
    """The share of the front pieces that repeats the hindmost, fills a hole in it, or carries on from its edge."""
    back, agreeing, total = pieces[0], 0, 0
    for piece in pieces[1:]:
        width, height, pixels, key = piece.bitmap
        left, top = piece.x - back.x, piece.y - back.y
        adjoins = (left, top) in ((back.bitmap.width, 0), (0, back.bitmap.height))
        for y in range(0, height, height // SAMPLE_ROWS + 1):
            row = pixels[y * width : (y + 1) * width]
            solid = len(row.translate(None, bytes([key or 0])))
            total += solid
            if adjoins:
                agreeing += solid
            elif left >= 0 and 0 <= top + y < back.bitmap.height:
                behind = back.bitmap.pixels[(top + y) * back.bitmap.width :][: back.bitmap.width][left:]
                pairs = zip(row, behind, strict=False)
                agreeing += sum(front != key and rear in (front, back.bitmap.transparent) for front, rear in pairs)
    return agreeing / total if total else 0


def arrange(collage: Collage) -> tuple[list[Piece], bool]:
    """The pieces with their places in pixels, and whether that is sure.

    Places are in the units of the game's scripts, which may count 320 x 200 on a finer screen. Nothing records that,
    but pieces in front are mostly cut from the one behind.
    """
    (width, height), plain = collage.screen, collage.pieces
    scaled = [one._replace(x=one.x * width // COARSE[0], y=one.y * height // COARSE[1]) for one in plain]
    if scaled == plain:
        return plain, True
    as_plain, as_scaled = _agreement(plain), _agreement(scaled)
    if as_scaled > max(as_plain, 0.5):
        return scaled, True
    return plain, as_plain > 0.5 or any(one.y >= COARSE[1] for one in plain)
