"""The back-reference that every LZ codec has."""

from formats.errors import FormatError


def copy_match(out: bytearray, distance: int, length: int) -> None:
    """Append `length` bytes from `distance` back. A match may overlap its own output."""
    start = len(out) - distance
    if start < 0 or distance <= 0:
        raise FormatError("a match reaches outside the data decoded so far")
    if length <= distance:
        out += out[start : start + length]
    else:
        out += (out[start:] * (length // distance + 1))[:length]
