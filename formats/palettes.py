"""Palettes as bytes of red, green and blue, 8 bits a level."""

import re

from formats.errors import FormatError

VGA_SIZE = 768
SIX_BIT_LEVELS = 64

EGA = bytes.fromhex(
    "000000 0000AA 00AA00 00AAAA AA0000 AA00AA AA5500 AAAAAA 555555 5555FF 55FF55 55FFFF FF5555 FF55FF FFFF55 FFFFFF"
)
CGA = bytes.fromhex("000000 55FFFF FF55FF FFFFFF")

_WIDENED = bytes((level << 2 | level >> 4) & 0xFF for level in range(256))
_COLOUR_LINE = re.compile(rb"^[ \t]*(\d{1,3})[ \t]+(\d{1,3})[ \t]+(\d{1,3})\b", re.MULTILINE)


def widen(levels: bytes) -> bytes:
    """From the VGA's 6 bits a level to 8."""
    return levels.translate(_WIDENED)


def is_six_bit(data: bytes) -> bool:
    return len(data) == VGA_SIZE and max(data) < SIX_BIT_LEVELS


def overlay(base: bytes, colours: bytes | None) -> bytes:
    """`base` with as many of its first colours replaced as `colours` has."""
    return (colours + base[len(colours) :])[: len(base)] if colours else base


def read_palette_file(data: bytes) -> bytes:
    """A GIMP or JASC palette, or the bare levels of 16 or 256 colours in 6 or 8 bits."""
    text = data.removeprefix(b"\xef\xbb\xbf")
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):  # as Windows editors save "Unicode"
        text = data.decode("utf-16", "replace").encode()
    if text.startswith((b"GIMP Palette", b"JASC-PAL")):
        levels = [int(level) for colour in _COLOUR_LINE.findall(text.replace(b"\r", b"\n")) for level in colour]
        if not 0 < len(levels) <= VGA_SIZE or max(levels) > 255:
            raise FormatError("a palette needs 1 to 256 colours, with levels up to 255")
        return bytes(levels)
    if len(data) not in (len(EGA), VGA_SIZE):
        raise FormatError("it is not a GIMP or JASC palette, nor 48 or 768 bytes of levels")
    return widen(data) if max(data) < SIX_BIT_LEVELS else data
