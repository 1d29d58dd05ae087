"""PKWARE's DCL implode."""

from functools import cache

from construct import Int8ul, OneOf, Struct

from formats import native
from formats.bits import REVERSED, from_bits, low_first
from formats.errors import FormatError
from formats.huffman import canonical
from formats.lz.matches import copy_match, tokens
from formats.schema import parse

END_LENGTH = 519

DclHeader = Struct("coded_literals" / OneOf(Int8ul, (0, 1)), "low_bits" / OneOf(Int8ul, (4, 5, 6)))

# The length of each symbol's code, as a hexadecimal digit.
LENGTHS = "3233444555566677"
DISTANCES = "2445555666666666" + "6666667777777777" + "7" * 16 + "8" * 16
LITERALS = (
    "BCCCCCCCC87CC7CC" "CCCCCCCCCCDCCCCC" "4A8CACA877897678" "76777787788CB79B"
    "C676657886B96766" "7B66679899B8B9C8" "C566656665B75655" "6A55558788ABBCCC"
    + "D" * 48 + "C" * 48 + "DCDDDCDDDCDDDDCD" "DDCCCDDDDDDDDDDD"
)  # fmt: skip
_CODES = [bytes(int(digit, 16) for digit in digits) for digits in (LITERALS, LENGTHS, DISTANCES)]
PLAIN_LITERALS = canonical.Lookup([(byte, 8) for byte in range(256)], 8)


@cache
def _lookup(code: bytes) -> canonical.Lookup:
    return canonical.lookup(code, "lsb", inverted=True)


@native.twin("dcl")
def _read(data: bytes, size: int, literal_lengths: bytes, length_lengths: bytes, distance_lengths: bytes, /) -> bytes:
    header = parse(DclHeader, data, "the DCL header")
    low_bits = header.low_bits
    literal_code = _lookup(literal_lengths) if header.coded_literals else PLAIN_LITERALS
    literals, literal_mask = literal_code.entries, literal_code.mask
    lengths, distances = _lookup(length_lengths).entries, _lookup(distance_lengths).entries
    out = bytearray()
    at, bits, count = DclHeader.sizeof(), 0, 0
    while len(out) < size:
        if count < 30:  # the longest token
            if 8 * at - count > 8 * len(data):
                break
            bits |= int.from_bytes(data[at : at + 16], "little") << count
            at, count = at + 16, count + 128
        if not bits & 1:
            byte, used = literals[bits >> 1 & literal_mask]
            out.append(byte)
            bits >>= used + 1
            count -= used + 1
            continue
        token = bits & 0x3FFFFFFF
        step, used = lengths[token >> 1 & 0x7F]
        used += 1
        if step < 8:
            length = step + 2
        else:
            length = 8 + (1 << step - 7) + (token >> used & (1 << step - 7) - 1)
            used += step - 7
            if length == END_LENGTH:
                count -= used
                break
        high, more = distances[token >> used & 0xFF]
        used += more
        extra = low_bits if step else 2
        copy_match(out, (high << extra | token >> used & (1 << extra) - 1) + 1, length)
        bits >>= used + extra
        count -= used + extra
    if 8 * at - count > 8 * len(data):
        raise FormatError("the bit stream ends early")
    return bytes(out)


def expand(data: bytes, size: int) -> bytes:
    """Decode to the end code, or until at least `size` bytes are out."""
    return _read(data, size, *_CODES)


def decompress(data: bytes, size: int) -> bytes:
    out = expand(data, size)
    if len(out) < size:
        raise FormatError("the DCL stream ends early")
    return out


def compress(data: bytes, *, coded: bool = False) -> bytes:
    literals, lengths, distances = (canonical.codes(code, inverted=True) for code in _CODES)

    def length_bits(length: int) -> str:
        extra = (length - 8).bit_length() - 1
        return "1" + (
            lengths[length - 2] if length < 10 else lengths[extra + 7] + low_first(length - 8 - (1 << extra), extra)
        )

    bits = []
    for token in tokens(data, 4096, 518):
        if isinstance(token, int):
            bits.append("0" + (literals[token] if coded else low_first(token, 8)))
        else:
            width = 2 if token[1] == 2 else 6
            high, low = divmod(token[0] - 1, 1 << width)
            bits.append(length_bits(token[1]) + distances[high] + low_first(low, width))
    return bytes([coded, 6]) + from_bits("".join(bits) + length_bits(END_LENGTH)).translate(REVERSED)
