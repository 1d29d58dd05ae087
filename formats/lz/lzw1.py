"""SCI1's LZW: top bit first, and the codes widen one entry sooner."""

from formats.bits import from_bits
from formats.lz import lzw


def decompress(data: bytes, size: int) -> bytes:
    return lzw.expand(data, size, order="msb", early=1)


def compress(data: bytes) -> bytes:
    return from_bits("".join(f"{code:0{width}b}" for code, width in lzw.to_codes(data, early=1))) + bytes(2)
