"""SCI0's LZW, and the loops that it shares with SCI1's."""

from formats import native
from formats.bits import REVERSED, BitOrder, BitReader, from_bits, low_first
from formats.errors import FormatError

RESET, END, FIRST_FREE = 256, 257, 258
TABLE_SIZE = 4096

_SINGLE_BYTES = [bytes([byte]) for byte in range(256)] + [b"", b""]


@native.twin("lzw")
def expand(data: bytes, size: int, *, order: BitOrder, early: int) -> bytes:
    """Decode to the end code, or until `size` bytes are out. `early` is how soon the codes widen."""
    bits = BitReader(data, order)
    table = list(_SINGLE_BYTES)
    width, previous = 9, b""
    out = bytearray()
    while len(out) < size and (code := bits.read(width)) != END:
        if code == RESET:
            del table[FIRST_FREE:]
            width, previous = 9, b""
            continue
        if code < len(table):
            string = table[code]
        elif code == len(table) and previous:
            string = previous + previous[:1]
        else:
            raise FormatError("the LZW stream uses a code that it has not defined")
        if previous and len(table) < TABLE_SIZE:
            table.append(previous + string[:1])
            if len(table) == (1 << width) - early and width < 12:
                width += 1
        out += string
        previous = string
    # Real streams may end in a string that overshoots. One that goes on past it is damaged.
    if len(out) >= size and bits.remaining > 80:
        raise FormatError("the LZW stream holds more than its declared size")
    return bytes(out[:size])


def to_codes(data: bytes, *, early: int) -> list[tuple[int, int]]:
    """Each code with its width."""
    table = {bytes([byte]): byte for byte in range(256)}
    codes, width, string = [(RESET, 9)], 9, b""
    for byte in [*(bytes([byte]) for byte in data), None]:
        if byte and string + byte in table:
            string += byte
        elif string:
            codes.append((table[string], width))
            free = len(table) + 2  # the decoder is one entry behind, and has reached this one after this code
            width += free == (1 << width) - early and width < 12
            if byte and free < TABLE_SIZE:
                table[string + byte] = free
            string = byte or b""
    return [*codes, (END, width)]


def decompress(data: bytes, size: int) -> bytes:
    return expand(data, size, order="lsb", early=0)


def compress(data: bytes) -> bytes:
    return from_bits("".join(low_first(*code) for code in to_codes(data, early=0))).translate(REVERSED)
