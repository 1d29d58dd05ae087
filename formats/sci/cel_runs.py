"""The run-length codes of cels, one for each kind of display."""

import itertools
import re
from collections.abc import Iterator
from enum import Enum
from functools import lru_cache

from formats import native
from formats.errors import FormatError
from formats.pixels import Bitmap, split

REPEAT, SKIP, LONGEST_VGA_RUN = 0x80, 0xC0, 63
STEP = 256  # runs that are expanded at once


class Display(Enum):
    """Each is worth its number of colours."""

    EGA = 16
    AMIGA = 32
    AMIGA_64 = 64
    VGA = 256

    @property
    def is_amiga(self) -> bool:
        return self in (Display.AMIGA, Display.AMIGA_64)


def _meaning(byte: int, display: Display) -> tuple[int, int | None]:
    """The length and colour of a run in one byte. With no colour, the pixels are skipped."""
    if display is Display.EGA:
        return byte >> 4, byte & 15
    length, colour = (byte & 7, byte >> 3) if display is Display.AMIGA else (byte >> 6, byte & 63)
    return (length, colour) if length else (colour, None)


_MEANINGS: dict[Display, list[tuple[int, int | None]]] = {
    display: [_meaning(byte, display) for byte in range(256)] for display in Display if display is not Display.VGA
}
_LENGTHS = {display: bytes(length for length, _ in meanings) for display, meanings in _MEANINGS.items()}
_RUN = re.compile(rb"(.)\1*", re.DOTALL)


@lru_cache(maxsize=16)
def _colours(display: Display, skipped: int) -> bytes:
    return bytes(skipped if colour is None else colour for _, colour in _MEANINGS[display])


@lru_cache(maxsize=16)
def _runs(lengths: bytes, colours: bytes) -> list[bytes]:
    return [bytes([colour]) * length for length, colour in zip(lengths, colours, strict=True)]


@native.twin("byte_runs")
def _expand_bytes(data: bytes, offset: int, end: int, size: int, lengths: bytes, colours: bytes, /) -> bytes:
    runs, out = _runs(lengths, colours), bytearray()
    for start in range(offset, min(len(data), end), STEP):
        if len(out) >= size:
            break
        out += b"".join([runs[byte] for byte in data[start : min(start + STEP, end)]])
    if len(out) < size:
        raise FormatError("the cel's runs end early")
    return bytes(out[:size])


def expand_bytes(data: bytes, offset: int, size: int, display: Display, skipped: int) -> bytes:
    """EGA and Amiga runs, which take a byte each."""
    end = offset + 2 * size + 2 * STEP  # runs of nothing are legal, but not without end
    return _expand_bytes(data, offset, end, size, _LENGTHS[display], _colours(display, skipped))


@native.twin("vga_runs")
def expand_vga(data: bytes, control: int, pixel: int | None, size: int, skipped: int, /) -> bytes:
    """Run-length data whose pixel bytes follow each control byte, or form a stream of their own at `pixel`."""
    out = bytearray()
    clear = bytes([skipped])
    for _ in range(2 * size + 256):  # runs of nothing are legal, but not without end
        if len(out) >= size:
            return bytes(out[:size])
        if control >= len(data):
            break
        code = data[control]
        control += 1
        if code >= SKIP:
            out += clear * (code & 63)
            continue
        count, repeat = (code, 1) if code < REPEAT else (1, code & 63)
        if pixel is None:
            out += data[control : control + count] * repeat
            control += count
        else:
            out += data[pixel : pixel + count] * repeat
            pixel += count
    raise FormatError("the cel's runs end early")


def _vga_lengths(data: bytes) -> Iterator[int]:
    position = 0
    while position < len(data):
        code = data[position]
        position += 1 + (code if code < REPEAT else code < SKIP)
        yield code if code < REPEAT else code & 63


def fills_rows(data: bytes, width: int, height: int, display: Display) -> bool:
    """Whether a run ends with each row, which tells one display's code from another's."""
    data = data[: 2 * width * height]
    lengths = _vga_lengths(data) if display is Display.VGA else data.translate(_LENGTHS[display])
    return set(itertools.accumulate(lengths)).issuperset(range(width, width * height + 1, width))


def _pieces(run: bytes, longest: int) -> list[bytes]:
    return [run[start : start + longest] for start in range(0, len(run), longest)]


def pack_bytes(bitmap: Bitmap, display: Display) -> bytes:
    """The reverse of `expand_bytes`. No run crosses a row's end, which the games' drivers count on."""
    codes = {meaning: byte for byte, meaning in enumerate(_MEANINGS[display])}
    longest = {colour: length for length, colour in sorted(codes, key=lambda meaning: meaning[0])}
    out = bytearray()
    for row in split(bitmap.pixels, bitmap.width or 1):
        for found in _RUN.finditer(row):
            colour: int | None = found[0][0]
            if display.is_amiga and colour == bitmap.transparent:
                colour = None
            if colour not in longest:
                raise FormatError(f"it uses colour {colour}, and the game has {display.value} colours")
            out += bytes(codes[len(piece), colour] for piece in _pieces(found[0], longest[colour]))
    return bytes(out)


def vga_runs(row: bytes, transparent: int | None) -> Iterator[tuple[int, bytes]]:
    """Each control byte of a row, with its pixel bytes."""
    runs = (found[0] for found in _RUN.finditer(row))
    for short, group in itertools.groupby(runs, lambda run: len(run) < 3 and run[0] != transparent):
        if short:
            yield from ((len(piece), piece) for piece in _pieces(b"".join(group), LONGEST_VGA_RUN))
            continue
        for piece in (piece for run in group for piece in _pieces(run, LONGEST_VGA_RUN)):
            yield (SKIP | len(piece), b"") if piece[0] == transparent else (REPEAT | len(piece), piece[:1])


def pack_vga(bitmap: Bitmap) -> bytes:
    """Control and pixel bytes in one stream."""
    rows = split(bitmap.pixels, bitmap.width or 1)
    return b"".join(bytes([control]) + pixels for row in rows for control, pixels in vga_runs(row, bitmap.transparent))


def pack_vga_apart(bitmap: Bitmap) -> tuple[list[bytes], list[bytes]]:
    """The control bytes of each row, and the pixel bytes of each."""
    rows = [list(vga_runs(row, bitmap.transparent)) for row in split(bitmap.pixels, bitmap.width or 1)]
    return [bytes(control for control, _ in row) for row in rows], [b"".join(run for _, run in row) for row in rows]
