"""8 x 16 glyphs for code page 437: Pillow's built-in letters, and our own boxes, blocks and symbols."""

import unicodedata
from functools import cache

from PIL import Image, ImageDraw, ImageFont

from formats.pixels import spread

WIDTH, HEIGHT = 8, 16
CHARACTERS = (
    " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼" + bytes(range(32, 127)).decode() + "⌂" + bytes(range(128, 256)).decode("cp437")
)

# Eight rows each, shown at double height.
SYMBOLS = {
    "☺": "7c82aa82aa927c00", "☻": "7cfed6fed6ee7c00", "♥": "006cfefe7c381000", "♦": "0010387c38100000",
    "♣": "383810d6fe541038", "♠": "10387cfefe541038", "•": "0000183c18000000", "◘": "ffffe7c3e7ffffff",
    "○": "0038444444380000", "◙": "ffc7bbbbbbc7ffff", "♂": "0e060a7088887000", "♀": "3844443810381000",
    "♪": "181c141070f06000", "♫": "3e223e2226eec000", "☼": "105438ee38541000", "►": "0060787e78600000",
    "◄": "00061e7e1e060000", "↕": "10387c107c381000", "‼": "006c6c6c006c0000", "▬": "000000007e7e0000",
    "↨": "10387c107c38107c", "↑": "10387c1010101000", "↓": "101010107c381000", "→": "00080cfe0c080000",
    "←": "002060fe60200000", "∟": "00004040407e0000", "↔": "002844fe44280000", "▲": "0010387cfe000000",
    "▼": "0000fe7c38100000", "⌂": "00102844447c0000", "₧": "e090e48e84848200", "ƒ": "0c10103810106000",
    "⌐": "0000007e40400000", "α": "0000344848340000", "Γ": "007c404040400000", "π": "00007e2424240000",
    "Σ": "007c2010207c0000", "σ": "00003e4848300000", "τ": "00007c1010080000", "Φ": "107c92927c100000",
    "Θ": "0038447c44380000", "Ω": "00384444286c0000", "δ": "3820304848300000", "∞": "00006c926c000000",
    "φ": "00085c547c100000", "ε": "0038407040380000", "∩": "0038444444440000", "≡": "007c007c007c0000",
    "≥": "00601860007c0000", "≤": "000c300c007c0000", "⌠": "000c121010101010", "⌡": "1010101010906000",
    "≈": "00324c00324c0000", "∙": "0000001818000000", "√": "000e084828100000", "ⁿ": "0070484800000000",
    "■": "00003c3c3c000000",
}  # fmt: skip
BLOCKS = {
    "░": "4411" * 8, "▒": "aa55" * 8, "▓": "bbee" * 8, "█": "ff" * 16, "▌": "f0" * 16, "▐": "0f" * 16,
    "▀": "ff" * 8 + "00" * 8, "▄": "00" * 8 + "ff" * 8,
}  # fmt: skip

_ARMS = {"UP": "U", "DOWN": "D", "LEFT": "L", "RIGHT": "R", "VERTICAL": "UD", "HORIZONTAL": "LR"}
_CENTRE = (3, 7)


def _draw_box(draw: ImageDraw.ImageDraw, name: str) -> None:
    """Unicode's name for a box-drawing character says which arms it has, and which are double."""
    double = {}
    for part in name.split(" AND "):
        for arm in "".join(_ARMS.get(word, "") for word in part.split()):
            double[arm] = "DOUBLE" in part or name.startswith("DOUBLE")
    x, y = _CENTRE
    ends = {"U": (x, -1), "D": (x, HEIGHT), "L": (-1, y), "R": (WIDTH, y)}
    # A double line is a thick one with its middle taken out, which also gets the corners right.
    for grow, ink, wanted in ((1, 1, True), (0, 0, True), (0, 1, False)):
        for end_x, end_y in (ends[arm] for arm in double if double[arm] == wanted):
            draw.rectangle(
                (min(x, end_x) - grow, min(y, end_y) - grow, max(x, end_x) + grow, max(y, end_y) + grow), ink
            )


@cache
def _letters() -> ImageFont.ImageFont:
    return ImageFont.load_default_imagefont()


@cache
def glyph(code: int) -> bytes:
    """A byte for each pixel: 1 is ink."""
    character = CHARACTERS[code]
    if character in BLOCKS:
        return spread(bytes.fromhex(BLOCKS[character]), 1)
    if character in SYMBOLS:
        return spread(bytes(row for row in bytes.fromhex(SYMBOLS[character]) for _ in range(2)), 1)
    image = Image.new("L", (WIDTH, HEIGHT))
    draw = ImageDraw.Draw(image)
    name = unicodedata.name(character)
    if name.startswith("BOX DRAWINGS "):
        _draw_box(draw, name.removeprefix("BOX DRAWINGS "))
    else:
        draw.text((1, 2), character, fill=1, font=_letters())
    return image.tobytes()
