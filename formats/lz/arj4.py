"""ARJ's method 4: LZSS whose lengths and distances start with their width in unary."""

from formats import native
from formats.bits import from_bits
from formats.errors import FormatError
from formats.lz.matches import copy_match, tokens

LENGTH_WIDTHS, DISTANCE_WIDTHS = (0, 7), (9, 13)
WINDOW, SHORTEST, LONGEST = 15_872, 3, 256


def _prefixes(narrowest: int, widest: int) -> list[tuple[str, int, int]]:
    """Each prefix with the width of the field after it, and the value that the field is added to."""
    return [
        ("1" * (width - narrowest) + "0" * (width < widest), width, (1 << width) - (1 << narrowest))
        for width in range(narrowest, widest + 1)
    ]


def _lookup(narrowest: int, widest: int) -> list[tuple[int, int, int]]:
    """By the next bits: how many a number takes in all, the mask of its field, and its base."""
    return [
        (len(prefix) + width, (1 << width) - 1, base)
        for prefix, width, base in _prefixes(narrowest, widest)
        for _ in range(1 << widest - narrowest - len(prefix))
    ]


_LENGTHS, _DISTANCES = _lookup(*LENGTH_WIDTHS), _lookup(*DISTANCE_WIDTHS)


@native.twin("arj4")
def decompress(data: bytes, size: int, /) -> bytes:
    out = bytearray()
    at = bits = count = 0
    while len(out) < size:
        if count < 32:  # the longest token
            if 8 * at - count > 8 * len(data):
                break
            bits = (bits & (1 << count) - 1) << 128 | int.from_bytes(data[at : at + 16].ljust(16, b"\0"))
            at, count = at + 16, count + 128
        first = bits >> count - 9 & 0x1FF
        if first < 256:
            out.append(first)
            count -= 9
            continue
        used, mask, base = _LENGTHS[first >> 2]
        count -= used
        length = base + (bits >> count & mask) + 2
        used, mask, base = _DISTANCES[bits >> count - 4 & 15]
        count -= used
        copy_match(out, base + (bits >> count & mask) + 1, length)
    if 8 * at - count > 8 * len(data):
        raise FormatError("the bit stream ends early")
    return bytes(out[:size])


def _number(value: int, widths: tuple[int, int]) -> str:
    prefix, width, base = next(step for step in reversed(_prefixes(*widths)) if step[2] <= value)
    return f"{prefix}{value - base:0{width}b}"


def compress(data: bytes) -> bytes:
    bits = [
        f"{token:09b}"
        if isinstance(token, int)
        else _number(token[1] - 2, LENGTH_WIDTHS) + _number(token[0] - 1, DISTANCE_WIDTHS)
        for token in tokens(data, WINDOW, LONGEST, shortest=SHORTEST)
    ]
    return from_bits("".join(bits)) if bits else b""
