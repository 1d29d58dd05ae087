"""Codes that are given by their lengths alone, as the LZ codecs have them.

Their alphabets pass 256 and other fields lie between the codes, so they are read from a flat table, not from a `Tree`.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from formats.bits import REVERSED, BitOrder, BitReader
from formats.errors import FormatError

LONGEST = 16
UNUSED = -1  # the symbol of a code that the lengths leave over
UNDEFINED = "the stream uses a Huffman code that it has not defined"


class Lookup(NamedTuple):
    entries: list[tuple[int, int]]  # by the next `width` bits: a symbol, and the length of its code
    width: int

    @property
    def mask(self) -> int:
        return (1 << self.width) - 1

    def read(self, reader: BitReader) -> int:
        """One symbol, where speed does not matter."""
        symbol, length = self.entries[reader.peek(self.width)]
        if symbol == UNUSED:
            raise FormatError(UNDEFINED)
        reader.read(length)
        return symbol


def _assign(lengths: Sequence[int]) -> list[tuple[int, int, int]]:
    """Each symbol with its length and code: shortest first, counting up from zero."""
    assigned, code, previous = [], 0, 0
    for length, symbol in sorted((length, symbol) for symbol, length in enumerate(lengths) if length):
        code <<= length - previous
        if length > LONGEST or code >> length:
            raise FormatError("the lengths of a Huffman code are impossible")
        assigned.append((symbol, length, code))
        code, previous = code + 1, length
    return assigned


def lookup(lengths: Sequence[int], order: BitOrder, *, inverted: bool = False) -> Lookup:
    assigned = _assign(lengths)
    width = max(lengths, default=0)
    entries = [(UNUSED, 1)] * (1 << width)
    for symbol, length, code in assigned:
        if inverted:
            code ^= (1 << length) - 1
        spare = width - length
        if order == "msb":
            entries[code << spare : code + 1 << spare] = [(symbol, length)] * (1 << spare)
        else:
            first = (REVERSED[code & 0xFF] << 8 | REVERSED[code >> 8]) >> LONGEST - length
            entries[first :: 1 << length] = [(symbol, length)] * (1 << spare)
    return Lookup(entries, width)


def codes(lengths: Sequence[int], *, inverted: bool = False) -> dict[int, str]:
    """Each symbol's code, as 0 and 1 in stream order."""
    return {symbol: f"{code ^ ((1 << length) - 1) * inverted:0{length}b}" for symbol, length, code in _assign(lengths)}


def even_lengths(symbols: Collection[int]) -> list[int]:
    """A complete code for two or more symbols, whose lengths differ by one at most."""
    width = (len(symbols) - 1).bit_length()
    lengths = [0] * (max(symbols) + 1)
    for place, symbol in enumerate(sorted(symbols)):
        lengths[symbol] = width - (place < (1 << width) - len(symbols))
    return lengths
