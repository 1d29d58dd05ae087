"""Text-mode screens as pictures and as Unicode."""

from PIL import Image

from formats import palettes
from formats.pixels import Bitmap, split
from gameassets.engines.id.cp437 import CHARACTERS, HEIGHT, WIDTH, glyph
from gameassets.engines.images import to_image

COLUMNS = 80


def text(screen: bytes, codec: str = "cp437") -> str:
    """Every code page keeps the symbols that lie below the letters."""
    characters = CHARACTERS[:128] + "".join(bytes([code]).decode(codec, "replace") for code in range(128, 256))
    return "".join("".join(characters[code] for code in row).rstrip() + "\n" for row in split(screen[::2], COLUMNS))


def draw(screen: bytes) -> Image.Image:
    """Blinking characters are shown lit."""
    lines = []
    for row in split(screen, 2 * COLUMNS):
        cells = [
            glyph(code).translate(bytes([attribute >> 4 & 7, attribute & 15]).ljust(256))
            for code, attribute in split(row, 2)
        ]
        lines += [b"".join([cell[y * WIDTH : (y + 1) * WIDTH] for cell in cells]) for y in range(HEIGHT)]
    return to_image(Bitmap(COLUMNS * WIDTH, len(lines), b"".join(lines)), palettes.EGA)
