"""The palette that the user gives: a palette file, or a picture."""

import io
import warnings
from contextlib import suppress

from PIL import Image

from formats import limits
from formats.palettes import MOST_COLOURS, read_palette_file
from gameassets.errors import FormatError

PICTURE_FORMATS = ("PNG", "BMP", "GIF", "PCX", "TIFF")
PICTURE_MARKS = (b"\x89PNG", b"BM", b"GIF8", b"\x0a\x05\x01", b"II*\0", b"MM\0*")


def _of_picture(image: Image.Image) -> bytes:
    """Its palette, or the colours of a strip of swatches in their order."""
    limits.check_picture(*image.size)
    if image.mode in ("P", "PA") and (colours := image.getpalette()):
        return bytes(colours)
    across = image.width // image.height
    if across > 1 and image.width % image.height == 0 and across <= MOST_COLOURS:
        strip = image.convert("RGB")
        swatches = strip.resize((across, 1), Image.Resampling.NEAREST)
        if swatches.resize(strip.size, Image.Resampling.NEAREST).tobytes() == strip.tobytes():
            return swatches.tobytes()
    raise FormatError("the picture has no palette and is not a row of swatches; save it with indexed colours")


def read_user_palette(data: bytes) -> bytes:
    if not data.startswith(PICTURE_MARKS):
        return read_palette_file(data)
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=PICTURE_FORMATS) as image:
            return _of_picture(image)
    except (OSError, ValueError, TypeError, SyntaxError, Image.DecompressionBombError) as error:
        with suppress(FormatError):  # bare levels can begin like a picture
            return read_palette_file(data)
        raise FormatError(f"the picture is damaged ({error})") from None
