"""A bitmap font, whichever game stored it."""

from typing import NamedTuple

from formats.pixels import Bitmap


class BitmapFont(NamedTuple):
    line_height: int
    glyphs: dict[int, Bitmap]  # by character code
