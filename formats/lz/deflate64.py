"""Zip's method 9: deflate with a window of 64 KiB and long matches, which zlib does not read."""

from bisect import bisect_right
from functools import cache
from itertools import accumulate

from formats import native
from formats.bits import REVERSED, BitReader, from_bits, low_first
from formats.errors import FormatError
from formats.huffman import canonical
from formats.huffman.canonical import UNUSED, Lookup
from formats.lz.matches import copy_match, tokens
from formats.schema import take

STORED, FIXED, DYNAMIC = range(3)
END, FIRST_LENGTH, LAST_LENGTH = 256, 257, 285
FIXED_TOKENS, FIXED_DISTANCES = [8] * 144 + [9] * 112 + [7] * 24 + [8] * 8, [5] * 32
LENGTH_ORDER = (16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15)

# How many bits follow each symbol, and the value that they are added to.
LENGTH_BITS = [max(0, symbol // 4 - 1) for symbol in range(28)] + [16]
LENGTH_BASES = [*accumulate((1 << bits for bits in LENGTH_BITS[:27]), initial=3), 3]
DISTANCE_BITS = [max(0, symbol // 2 - 1) for symbol in range(32)]
DISTANCE_BASES = list(accumulate((1 << bits for bits in DISTANCE_BITS[:31]), initial=1))


@cache
def _fixed_codes() -> tuple[Lookup, Lookup]:
    return canonical.lookup(FIXED_TOKENS, "lsb"), canonical.lookup(FIXED_DISTANCES, "lsb")


def _read_codes(reader: BitReader) -> tuple[Lookup, Lookup]:
    token_count, distance_count, count = reader.read(5) + FIRST_LENGTH, reader.read(5) + 1, reader.read(4) + 4
    given = {symbol: reader.read(3) for symbol in LENGTH_ORDER[:count]}
    code = canonical.lookup([given.get(symbol, 0) for symbol in range(len(LENGTH_ORDER))], "lsb")
    lengths: list[int] = []
    while len(lengths) < token_count + distance_count:
        symbol = code.read(reader)
        if symbol < 16:
            lengths.append(symbol)
        elif symbol == 16:
            lengths += lengths[-1:] * (3 + reader.read(2))
        else:
            lengths += [0] * (3 + reader.read(3) if symbol == 17 else 11 + reader.read(7))
    distances = lengths[token_count:][:distance_count]
    return canonical.lookup(lengths[:token_count], "lsb"), canonical.lookup(distances, "lsb")


def _read_tokens(
    data: bytes, position: int, token_code: Lookup, distance_code: Lookup, out: bytearray, size: int
) -> int:
    """Returns the position after the block."""
    symbols, symbol_mask = token_code.entries, token_code.mask
    distances, distance_mask = distance_code.entries, distance_code.mask
    at, count = (position >> 3) + 1, 8 - (position & 7)
    bits = int.from_bytes(data[at - 1 : at]) >> 8 - count
    while len(out) < size:
        if count < 60:  # the longest token
            if 8 * at - count > 8 * len(data):
                break
            bits |= int.from_bytes(data[at : at + 16], "little") << count
            at, count = at + 16, count + 128
        symbol, used = symbols[bits & symbol_mask]
        if UNUSED < symbol < END:
            out.append(symbol)
        elif FIRST_LENGTH <= symbol <= LAST_LENGTH:
            extra = LENGTH_BITS[symbol - FIRST_LENGTH]
            length = LENGTH_BASES[symbol - FIRST_LENGTH] + (bits >> used & (1 << extra) - 1)
            symbol, more = distances[bits >> used + extra & distance_mask]
            if symbol == UNUSED:
                raise FormatError(canonical.UNDEFINED)
            used += extra + more
            extra = DISTANCE_BITS[symbol]
            copy_match(out, DISTANCE_BASES[symbol] + (bits >> used & (1 << extra) - 1), length)
            used += extra
        elif symbol == END:
            return 8 * at - count + used
        else:
            raise FormatError(canonical.UNDEFINED)
        bits >>= used
        count -= used
    return 8 * at - count


@native.twin("deflate64")
def decompress(data: bytes, size: int, /) -> bytes:
    reader, out, last = BitReader(data, "lsb"), bytearray(), 0
    while len(out) < size and not last:
        last, kind = reader.read(1), reader.read(2)
        if kind == STORED:
            reader.read(-reader.position % 8)
            length = reader.read(16)
            if reader.read(16) != length ^ 0xFFFF:
                raise FormatError("the length of a stored block is not valid")
            out += take(data, reader.position // 8, length, "a stored block")
            reader.position += 8 * length
        elif kind in (FIXED, DYNAMIC):
            codes = _fixed_codes() if kind == FIXED else _read_codes(reader)
            reader.position = _read_tokens(data, reader.position, *codes, out, size)
        else:
            raise FormatError("a Deflate64 block is of no known kind")
    if len(out) < size or reader.remaining < 0:
        raise FormatError("the Deflate64 stream ends early")
    return bytes(out[:size])


def compress(data: bytes) -> bytes:
    """One block with the fixed codes."""
    symbols, distances = canonical.codes(FIXED_TOKENS), canonical.codes(FIXED_DISTANCES)
    bits = ["1" + low_first(FIXED, 2)]
    for token in tokens(data, 1 << 16, 3 + 0xFFFF, shortest=3):
        if isinstance(token, int):
            bits.append(symbols[token])
            continue
        distance, length = token
        step = bisect_right(LENGTH_BASES, length, hi=28) - 1 if length < 258 else 28
        bits.append(symbols[FIRST_LENGTH + step] + low_first(length - LENGTH_BASES[step], LENGTH_BITS[step]))
        step = bisect_right(DISTANCE_BASES, distance) - 1
        bits.append(distances[step] + low_first(distance - DISTANCE_BASES[step], DISTANCE_BITS[step]))
    return from_bits("".join(bits) + symbols[END]).translate(REVERSED)
