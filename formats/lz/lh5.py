"""LZSS in blocks with static Huffman codes: LHA's -lh4- to -lh7-, and ARJ's methods 1 to 3."""

from formats import native
from formats.bits import BitReader, from_bits
from formats.errors import FormatError
from formats.huffman import canonical
from formats.huffman.canonical import UNUSED, Lookup
from formats.lz.matches import copy_match, tokens

WINDOW = 1 << 16  # the widest; spaces lie before the start
SHORTEST, LONGEST = 3, 256
TO_LENGTH = 256 - SHORTEST  # what a token exceeds its match's length by
TOKENS, LENGTH_SYMBOLS, DISTANCE_SYMBOLS = 510, 19, 17
BLOCK = 0xFFFF


def _lone(symbol: int, symbols: int) -> Lookup:
    """A code of one symbol, which takes no bits."""
    if symbol >= symbols:
        raise FormatError(canonical.UNDEFINED)
    return Lookup([(symbol, 0)], 0)


def _read_small_code(reader: BitReader, count_bits: int, symbols: int, *, gap: bool = False) -> Lookup:
    count = reader.read(count_bits)
    if not count:
        return _lone(reader.read(count_bits), symbols)
    lengths: list[int] = []
    while len(lengths) < count:
        length = reader.read(3)
        while 7 <= length <= canonical.LONGEST and reader.read(1):
            length += 1
        lengths.append(length)
        if gap and len(lengths) == 3:
            lengths += [0] * reader.read(2)
    if any(lengths[symbols:]):
        raise FormatError(canonical.UNDEFINED)
    return canonical.lookup(lengths, "msb")


def _read_token_code(reader: BitReader) -> Lookup:
    code = _read_small_code(reader, 5, LENGTH_SYMBOLS, gap=True)
    count = reader.read(9)
    if not count:
        return _lone(reader.read(9), TOKENS)
    lengths: list[int] = []
    while len(lengths) < count:
        symbol = code.read(reader)
        if symbol > 2:
            lengths.append(symbol - 2)
        else:
            lengths += [0] * (1 if symbol == 0 else 3 + reader.read(4) if symbol == 1 else 20 + reader.read(9))
    return canonical.lookup(lengths[:TOKENS], "msb")


def _read_block(data: bytes, reader: BitReader, count_bits: int, out: bytearray, end: int) -> None:
    token_count = reader.read(16) or BLOCK + 1
    token_code, distance_code = _read_token_code(reader), _read_small_code(reader, count_bits, DISTANCE_SYMBOLS)
    symbols, symbol_width, symbol_mask = *token_code, token_code.mask
    distances, distance_width, distance_mask = *distance_code, distance_code.mask
    at, count = (reader.position >> 3) + 1, 8 - (reader.position & 7)
    bits = int.from_bytes(data[at - 1 : at])
    for _ in range(token_count):
        if len(out) >= end:
            break
        if count < 48:  # the longest token
            if 8 * at - count > 8 * len(data):
                break
            bits = (bits & (1 << count) - 1) << 128 | int.from_bytes(data[at : at + 16].ljust(16, b"\0"))
            at, count = at + 16, count + 128
        symbol, used = symbols[bits >> count - symbol_width & symbol_mask]
        count -= used
        if UNUSED < symbol < 256:
            out.append(symbol)
            continue
        distance, used = distances[bits >> count - distance_width & distance_mask]
        count -= used
        if distance > 1:
            extra = distance - 1
            count -= extra
            distance = 1 << extra | bits >> count & (1 << extra) - 1
        if symbol == UNUSED or distance == UNUSED:
            raise FormatError(canonical.UNDEFINED)
        copy_match(out, distance + 1, symbol - TO_LENGTH)
    reader.position = 8 * at - count


@native.twin("lh5")
def decompress(data: bytes, size: int, *, count_bits: int = 4) -> bytes:
    """`count_bits` is the width of the distance table's count: 5 for ARJ, -lh6- and -lh7-."""
    reader, out, end = BitReader(data, "msb"), bytearray(b" " * WINDOW), WINDOW + size
    while len(out) < end:
        _read_block(data, reader, count_bits, out, end)
    if reader.remaining < 0:
        raise FormatError("the bit stream ends early")
    return bytes(out[WINDOW:end])


def _write_small_code(lengths: list[int], count_bits: int, *, gap: bool = False) -> str:
    fields = [f"{length:03b}" for length in lengths]  # an even code of so few symbols stays under 7 bits
    return f"{len(lengths):0{count_bits}b}" + "".join(fields[:3]) + "00" * gap + "".join(fields[3:])


def _write_block(block: list[int | tuple[int, int]], count_bits: int) -> str:
    symbols = [token if isinstance(token, int) else token[1] + TO_LENGTH for token in block]
    steps = {(token[0] - 1).bit_length() for token in block if not isinstance(token, int)}
    token_lengths, distance_lengths = canonical.even_lengths({0, 1, *symbols}), canonical.even_lengths({0, 1, *steps})
    length_symbols = [length and length + 2 for length in token_lengths]
    length_lengths = canonical.even_lengths({0, *length_symbols})
    lengths, codes, distances = map(canonical.codes, (length_lengths, token_lengths, distance_lengths))
    bits = [f"{len(block):016b}", _write_small_code(length_lengths, 5, gap=True), f"{len(token_lengths):09b}"]
    bits += [*(lengths[symbol] for symbol in length_symbols), _write_small_code(distance_lengths, count_bits)]
    for token, symbol in zip(block, symbols, strict=True):
        bits.append(codes[symbol])
        if not isinstance(token, int):
            bits.append(distances[(token[0] - 1).bit_length()] + f"{token[0] - 1:b}"[1:])
    return "".join(bits)


def compress(data: bytes, *, count_bits: int = 4) -> bytes:
    found = list(tokens(data, 8191, LONGEST, shortest=SHORTEST))
    blocks = (_write_block(found[at : at + BLOCK], count_bits) for at in range(0, len(found), BLOCK))
    return from_bits("".join(blocks)) if found else b""
