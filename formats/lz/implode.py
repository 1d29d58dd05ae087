"""Zip's method 6, from PKZIP 1."""

from formats import native
from formats.bits import REVERSED, from_bits, low_first
from formats.errors import FormatError
from formats.huffman import canonical
from formats.lz.dcl import PLAIN_LITERALS
from formats.lz.matches import copy_match, tokens
from formats.schema import take

WINDOW = 8192  # zeros lie before the start
LONG = 63  # the length symbol that a further byte follows


def _read_code(data: bytes, at: int, symbols: int) -> tuple[canonical.Lookup, int]:
    runs = take(data, at + 1, take(data, at, 1, "an implode table")[0] + 1, "an implode table")
    lengths = [(run & 15) + 1 for run in runs for _ in range((run >> 4) + 1)]
    if len(lengths) != symbols or sum(1 << 16 - length for length in lengths) != 1 << 16:
        raise FormatError("an implode table is not valid")
    return canonical.lookup(lengths, "lsb", inverted=True), at + 1 + len(runs)


@native.twin("implode")
def decompress(data: bytes, size: int, *, wide: bool = False, coded: bool = False) -> bytes:
    """`wide` is the window of 8 KiB, and `coded` the table for literals."""
    literal_code, at = _read_code(data, 0, 256) if coded else (PLAIN_LITERALS, 0)
    length_code, at = _read_code(data, at, 64)
    distance_code, at = _read_code(data, at, 64)
    literals, lengths, distances = literal_code.entries, length_code.entries, distance_code.entries
    literal_mask, length_mask, distance_mask = literal_code.mask, length_code.mask, distance_code.mask
    low_bits, shortest = 6 + wide, 2 + coded
    out, end = bytearray(WINDOW), WINDOW + size
    bits = count = 0
    while len(out) < end:
        if count < 48:  # the longest token
            if 8 * at - count > 8 * len(data):
                break
            bits |= int.from_bytes(data[at : at + 16], "little") << count
            at, count = at + 16, count + 128
        if bits & 1:
            byte, used = literals[bits >> 1 & literal_mask]
            out.append(byte)
            used += 1
        else:
            high, used = distances[bits >> 1 + low_bits & distance_mask]
            used += 1 + low_bits
            length, more = lengths[bits >> used & length_mask]
            used += more
            if length == LONG:
                length += bits >> used & 0xFF
                used += 8
            copy_match(out, (high << low_bits | bits >> 1 & (1 << low_bits) - 1) + 1, length + shortest)
        bits >>= used
        count -= used
    if 8 * at - count > 8 * len(data):
        raise FormatError("the imploded stream ends early")
    return bytes(out[WINDOW:end])


def compress(data: bytes, *, wide: bool = False, coded: bool = False) -> bytes:
    """With codes of one length in each table."""
    literals, sixes = canonical.codes([8] * 256, inverted=True), canonical.codes([6] * 64, inverted=True)
    low_bits, shortest = 6 + wide, 2 + coded
    bits = []
    for token in tokens(data, 64 << low_bits, shortest + LONG + 255, shortest=shortest):
        if isinstance(token, int):
            bits.append("1" + (literals[token] if coded else low_first(token, 8)))
        else:
            (high, low), length = divmod(token[0] - 1, 1 << low_bits), token[1] - shortest
            bits.append("0" + low_first(low, low_bits) + sixes[high] + sixes[min(length, LONG)])
            bits.append(low_first(length - LONG, 8) if length >= LONG else "")
    tables = (b"\x0f" + b"\xf7" * 16) * coded + (b"\x03" + b"\xf5" * 4) * 2
    return tables + from_bits("".join(bits) or "0").translate(REVERSED)
