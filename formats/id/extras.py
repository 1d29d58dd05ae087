"""The chunks after the tiles. None has a mark, so each reader returns None for what is not its own."""

import itertools

from construct import Int8ul, Int16ul, Struct

from formats import limits
from formats.pixels import Bitmap, split
from formats.schema import word_bytes, words

SCREEN_SIZE = 80 * 25 * 2
SAVED_SCREEN = bytes.fromhex("FD 00 B8 00 00 A0 0F")  # BASIC's BSAVE header for text-mode memory
ROW_END = 0xFFFF

LetteringHeader = Struct("height" / Int16ul, "width" / Int16ul)  # an offset for each row follows
KeenDemo = Struct("level" / Int16ul, "length" / Int16ul)
WolfensteinDemo = Struct("level" / Int8ul, "size" / Int16ul)

_PRINTABLE = bytes(range(32, 127)) + b"\t\n\r"
_CONTROLS = bytes(range(9))


def read_screen(data: bytes) -> bytes | None:
    """80 x 25 pairs of character and attribute."""
    if data.startswith(SAVED_SCREEN) and len(data) >= len(SAVED_SCREEN) + SCREEN_SIZE:
        return data[len(SAVED_SCREEN) :][:SCREEN_SIZE]
    if len(data) != SCREEN_SIZE or WolfensteinDemo.parse(data).size == SCREEN_SIZE:
        return None
    return data if read_text(data) is None else None


def read_text(data: bytes, codec: str = "cp437") -> str | None:
    data = data.rstrip(b"\0\x1a")
    odd = data.translate(None, _PRINTABLE)
    controls = len(odd) - len(odd.translate(None, _CONTROLS))
    # A translation may be mostly of high bytes. Unlike other data, it has lines and no control codes at all.
    translated = b"\r\n" in data and min(odd, default=0) > 127
    if not data or (len(odd) > len(data) // 5 and not translated) or controls > len(data) // 100:
        return None
    return data.decode(codec, "replace").replace("\r\n", "\n")


def read_lettering(data: bytes) -> Bitmap | None:
    """The huge letters of Keen's title: rows of run lengths, black first."""
    if len(data) < LetteringHeader.sizeof():
        return None
    header, values = LetteringHeader.parse(data), words(data)
    height, width = header.height, header.width
    if not height or not width or len(values) < 2 + height or values[2] != 4 + 2 * height:
        return None
    limits.check_picture(width, height)
    rows = []
    for offset in values[2 : 2 + height]:
        runs = values[offset // 2 : offset // 2 + width + 2]
        if ROW_END not in runs or sum(runs := runs[: runs.index(ROW_END)]) > 2 * width:
            return None
        row = b"".join((b"\0", b"\1")[index & 1] * run for index, run in enumerate(runs))
        rows.append(row[:width].ljust(width, b"\0"))
    return Bitmap(width, height, b"".join(rows))


def write_lettering(bitmap: Bitmap) -> bytes:
    """Whatever is not transparent is white."""
    rows = []
    for row in split(bitmap.pixels, bitmap.width):
        white = [pixel != (bitmap.transparent or 0) for pixel in row]
        runs = [len(list(run)) for _, run in itertools.groupby(white)]
        rows.append(word_bytes([0] * white[0] + runs + [ROW_END]))
    offsets = list(itertools.accumulate(map(len, rows), initial=LetteringHeader.sizeof() + 2 * len(rows)))[:-1]
    return word_bytes([bitmap.height, bitmap.width, *offsets]) + b"".join(rows)


def demo_level(data: bytes) -> int | None:
    """The level that recorded input belongs to."""
    if len(data) < 8:
        return None
    keen, wolfenstein = KeenDemo.parse(data), WolfensteinDemo.parse(data)
    if wolfenstein.level < 100 and wolfenstein.size == len(data):
        return int(wolfenstein.level)
    # A demo that was recorded again may be shorter than its chunk.
    if keen.level < 100 and keen.length % 2 == 0 and len(data) // 3 <= keen.length <= len(data) - KeenDemo.sizeof():
        return int(keen.level)
    return None
