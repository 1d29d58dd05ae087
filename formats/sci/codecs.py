"""What each method number means. SCI1 renumbered the first two."""

from collections.abc import Callable

from formats import limits
from formats.errors import FormatError
from formats.huffman import sci as huffman
from formats.lz import dcl, lzw, lzw1, stacpack
from formats.sci import reordered

Codec = Callable[[bytes, int], bytes]

SCI0_METHODS: dict[int, Codec] = {0: lambda data, size: data, 1: lzw.decompress, 2: huffman.decompress}
SCI1_METHODS: dict[int, Codec] = {
    0: SCI0_METHODS[0],
    1: huffman.decompress,
    2: lzw1.decompress,
    3: reordered.view,
    4: reordered.picture,
    18: dcl.decompress,
    19: dcl.decompress,
    20: dcl.decompress,
    32: stacpack.decompress,
}


def decompress(methods: dict[int, Codec], method: int, data: bytes, size: int) -> bytes:
    if method not in methods:
        raise FormatError(f"compression method {method} is unknown")
    out = methods[method](data, limits.DECODED_SIZE.check(size))
    if len(out) != size:
        raise FormatError(f"it decompresses to {len(out):,} bytes, not the {size:,} declared")
    return out
