"""id's LZ over words, with near pointers that count back and far ones that count from the start."""

from formats import native
from formats.errors import FormatError
from formats.lz.matches import copy_match, tokens
from formats.schema import word_bytes, words

NEAR, FAR = 0xA7, 0xA8


@native.twin("carmack")
def decompress(data: bytes, size: int, /) -> bytes:
    out = bytearray()
    position = 0
    try:
        while len(out) < size:
            count, high = data[position], data[position + 1]
            if high not in (NEAR, FAR):
                out += data[position : position + 2]
                position += 2
            elif not count:
                out += bytes((data[position + 2], high))
                position += 3
            elif high == NEAR:
                copy_match(out, 2 * data[position + 2], 2 * count)
                position += 3
            else:
                copy_match(out, len(out) - 2 * (data[position + 2] | data[position + 3] << 8), 2 * count)
                position += 4
    except IndexError:
        raise FormatError("the plane ends early") from None
    return bytes(out)


def compress(data: bytes) -> bytes:
    out, position = b"", 0
    for token in tokens(words(data), 0xFFFF, 255):
        if isinstance(token, int):
            out += bytes([0, token >> 8, token & 0xFF]) if token >> 8 in (NEAR, FAR) else word_bytes([token])
        elif token[0] < 16:
            out += bytes([token[1], NEAR, token[0]])
        else:
            out += bytes([token[1], FAR]) + word_bytes([position - token[0]])
        position += 1 if isinstance(token, int) else token[1]
    return out
