"""Palettes as bytes of red, green and blue, 8 bits a level, and the files that paint programs keep them in."""

import re
from collections.abc import Callable, Iterable

from construct import Bytes, Const, Int16ub, Int16ul, Padding, PrefixedArray, Struct

from formats.errors import FormatError
from formats.schema import parse

MOST_COLOURS = 256
VGA_SIZE = 768
SIX_BIT_LEVELS = 64

EGA = bytes.fromhex(
    "000000 0000AA 00AA00 00AAAA AA0000 AA00AA AA5500 AAAAAA 555555 5555FF 55FF55 55FFFF FF5555 FF55FF FFFF55 FFFFFF"
)
CGA = bytes.fromhex("000000 55FFFF FF55FF FFFFFF")

_WIDENED = bytes((level << 2 | level >> 4) & 0xFF for level in range(256))

RiffPalette = Struct(
    Const(b"RIFF"),
    Padding(4),
    Const(b"PAL data"),
    Padding(6),  # the chunk's size, and a version
    "entries" / PrefixedArray(Int16ul, Struct("colour" / Bytes(3), Padding(1))),
)
ColourTable = Struct("colours" / Bytes(VGA_SIZE), "count" / Int16ub, Padding(2))  # Photoshop's .act
AnimatorPalette = Struct(Padding(4), Const(b"\x23\xb1"), Padding(2), "colours" / Bytes(VGA_SIZE))  # .col

_DECIMAL = re.compile(r"(\d{1,3})\s+(\d{1,3})\s+(\d{1,3})(?:[\s#;].*)?", re.ASCII)  # a name or an alpha may follow
_HEX = re.compile(r"(?:#|0x|[0-9a-f]{2})?([0-9a-f]{6})", re.IGNORECASE)  # Paint.NET puts an alpha first
_GIMP_FIELD = re.compile(r"#|(name|columns|channels)\s*:", re.IGNORECASE)

Line = tuple[int, str]


def widen(levels: bytes) -> bytes:
    """From the VGA's 6 bits a level to 8."""
    return levels.translate(_WIDENED)


def is_six_bit(data: bytes) -> bool:
    return len(data) == VGA_SIZE and max(data) < SIX_BIT_LEVELS


def overlay(base: bytes, colours: bytes | None) -> bytes:
    """`base` with as many of its first colours replaced as `colours` has."""
    return (colours + base[len(colours) :])[: len(base)] if colours else base


def _lines(data: bytes) -> list[Line]:
    """Those that are not blank, with their numbers."""
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"  # Windows' editors save both
    lines = re.split(r"\r\n?|\n", data.decode(encoding, "replace").rstrip("\0\x1a"))
    return [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip()]


def _decimal(text: str) -> bytes | None:
    levels = list(map(int, found.groups())) if (found := _DECIMAL.fullmatch(text)) else []
    return bytes(levels) if levels and max(levels) <= 255 else None


def _hex(text: str) -> bytes | None:
    return bytes.fromhex(found[1]) if (found := _HEX.fullmatch(text)) else None


def _colours(lines: Iterable[Line], read: Callable[[str], bytes | None], form: str) -> bytes:
    """A line that is passed over would shift every colour after it, so each must be right."""
    colours = []
    for number, text in lines:
        if not (colour := read(text)):
            raise FormatError(f'line {number} is not {form}: "{text[:40]}"')
        colours.append(colour)
    return b"".join(colours)


def _decimal_colours(lines: Iterable[Line]) -> bytes:
    return _colours(lines, _decimal, "three levels from 0 to 255")


def _jasc(lines: list[Line]) -> bytes:
    """After the mark come a version and the count."""
    if len(lines) < 3 or not re.fullmatch(r"[0-9]{1,6}", lines[2][1]):
        raise FormatError("its third line is not the number of colours")
    count, colours = int(lines[2][1]), _decimal_colours(line for line in lines[3:] if not line[1].startswith("#"))
    if len(colours) != 3 * count:
        raise FormatError(f"it promises {count} colours and holds {len(colours) // 3}")
    return colours


def _text(data: bytes) -> bytes | None:
    lines = [line for line in _lines(data) if not line[1].startswith(";")]
    first = lines[0][1].lower() if lines else ""
    if first.startswith("gimp palette"):
        return _decimal_colours(line for line in lines[1:] if not _GIMP_FIELD.match(line[1]))
    if first.startswith("jasc-pal"):
        return _jasc(lines)
    if _hex(first):
        return _colours(lines, _hex, "a colour such as 1a2b3c")
    return _decimal_colours(lines) if _decimal(first) else None  # Fractint's .map


def _binary(data: bytes) -> bytes:
    if data.startswith(b"RIFF"):
        return b"".join(entry.colour for entry in parse(RiffPalette, data, "the RIFF palette").entries)
    if len(data) in (len(EGA), VGA_SIZE):
        return widen(data) if max(data) < SIX_BIT_LEVELS else data
    if len(data) == ColourTable.sizeof():
        table = parse(ColourTable, data, "the colour table")
        return bytes(table.colours[: 3 * (table.count or MOST_COLOURS)])
    if len(data) == AnimatorPalette.sizeof():
        return bytes(parse(AnimatorPalette, data, "the Animator palette").colours)
    raise FormatError(
        "it is not a GIMP or JASC palette, a RIFF, ACT or hex one, 48 or 768 bare levels, or an indexed picture"
    )


def read_palette_file(data: bytes) -> bytes:
    """Red, green and blue of each colour, 8 bits a level."""
    colours = _text(data)
    if colours is None:
        colours = _binary(data)
    if not 0 < len(colours) <= VGA_SIZE:
        raise FormatError(f"it holds {len(colours) // 3} colours, and a palette needs 1 to {MOST_COLOURS}")
    return colours
