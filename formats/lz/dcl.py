"""PKWARE's DCL implode."""

from construct import Int8ul, OneOf, Struct

from formats.bits import REVERSED, BitReader, from_bits, low_first
from formats.errors import FormatError
from formats.lz.matches import copy_match, tokens
from formats.schema import parse

END_LENGTH = 519

DclHeader = Struct("coded_literals" / OneOf(Int8ul, (0, 1)), "low_bits" / OneOf(Int8ul, (4, 5, 6)))


def _canonical(lengths: str) -> dict[int, int]:
    """Symbols by their code as it arrives (inverted), under a leading 1 that fixes its length."""
    symbols = {}
    code = previous = 0
    for length, symbol in sorted((int(digit, 16), symbol) for symbol, digit in enumerate(lengths)):
        code <<= length - previous
        symbols[(2 << length) - 1 - code] = symbol
        code, previous = code + 1, length
    return symbols


LENGTHS = _canonical("3233444555566677")
DISTANCES = _canonical("2445555666666666" + "6666667777777777" + "7" * 16 + "8" * 16)
LITERALS = _canonical(
    "BCCCCCCCC87CC7CC" "CCCCCCCCCCDCCCCC" "4A8CACA877897678" "76777787788CB79B"
    "C676657886B96766" "7B66679899B8B9C8" "C566656665B75655" "6A55558788ABBCCC"
    + "D" * 48 + "C" * 48 + "DCDDDCDDDCDDDDCD" "DDCCCDDDDDDDDDDD"
)  # fmt: skip


def decompress(data: bytes, size: int) -> bytes:
    header = parse(DclHeader, data, "the DCL header")
    coded, low_bits = header.coded_literals, header.low_bits
    read = BitReader(data, "lsb", 8 * DclHeader.sizeof()).read

    def symbol(table: dict[int, int]) -> int:
        code = 4 | read(1) << 1 | read(1)
        while code not in table:
            code = code << 1 | read(1)
        return table[code]

    out = bytearray()
    while len(out) < size:
        if not read(1):
            out.append(symbol(LITERALS) if coded else read(8))
            continue
        step = symbol(LENGTHS)
        length = step + 2 if step < 8 else 8 + (1 << step - 7) + read(step - 7)
        if length == END_LENGTH:
            raise FormatError("the DCL stream ends early")
        extra = 2 if length == 2 else low_bits
        copy_match(out, (symbol(DISTANCES) << extra) + read(extra) + 1, length)
    return bytes(out)


def compress(data: bytes, *, coded: bool = False) -> bytes:
    lengths, distances, literals = (
        {symbol: f"{code:b}"[1:] for code, symbol in table.items()} for table in (LENGTHS, DISTANCES, LITERALS)
    )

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
