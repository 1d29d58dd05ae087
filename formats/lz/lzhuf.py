"""LZSS whose literals and lengths have an adaptive Huffman code: Softdisk's method 2, and LHA's -lh1-."""

from bisect import bisect_left, bisect_right

from formats import native
from formats.bits import from_bits
from formats.errors import FormatError
from formats.lz.matches import copy_match, tokens

WINDOW = 4096
SHORTEST = 3
SOFTDISK_LONGEST = 30  # LHA's is 60
FIRST_LENGTH = 256  # the symbol of the shortest match
HEAVIEST = 0x8000  # at this weight of the root, all weights are halved
LOW_BITS = 6  # of a distance; they follow the code of its upper bits

# How many of the 64 values of a distance's upper bits have a code of each length.
_UPPER_LENGTHS = {3: 1, 4: 3, 5: 8, 6: 12, 7: 24, 8: 16}


def _upper_codes() -> list[str]:
    codes, code = [], 0
    for length, count in _UPPER_LENGTHS.items():
        codes += [f"{code + index:0{length}b}" for index in range(count)]
        code = (code + count) << 1
    return codes


_UPPER_CODES = _upper_codes()
# By the next eight bits: the upper bits' value, and the length of their code.
_UPPER = [(value, len(code)) for value, code in enumerate(_UPPER_CODES) for _ in range(1 << 8 - len(code))]


class _Tree:
    """Nodes in order of weight, the root last. A node's two children are neighbours."""

    def __init__(self, symbols: int) -> None:
        self.size = 2 * symbols - 1
        self._grow([1] * symbols, [self.size + symbol for symbol in range(symbols)])

    def _grow(self, weights: list[int], below: list[int]) -> None:
        """Join the leaves in pairs, the lightest first."""
        for first in range(0, self.size - 1, 2):
            weight = weights[first] + weights[first + 1]
            place = bisect_right(weights, weight)
            weights.insert(place, weight)
            below.insert(place, first)
        self.weights = [*weights, 2 * HEAVIEST]  # the root never outweighs what follows it
        self.below = below  # the place of the first child; for a leaf, `size` more than its symbol
        self.above = [0] * (self.size + len(below) // 2 + 1)  # the reverse; 0 above the root
        for place, child in enumerate(below):
            self.above[child] = place
            if child < self.size:
                self.above[child + 1] = place

    def count(self, symbol: int) -> None:
        size = self.size
        if self.weights[size - 1] == HEAVIEST:
            leaves = [place for place, child in enumerate(self.below) if child >= size]
            self._grow([(self.weights[leaf] + 1) // 2 for leaf in leaves], [self.below[leaf] for leaf in leaves])
        weights, below, above = self.weights, self.below, self.above
        place = above[size + symbol]
        while True:
            weight = weights[place] + 1
            if weight > weights[place + 1]:
                other = bisect_left(weights, weight, place) - 1
                ours, theirs = below[place], below[other]
                below[place], below[other] = theirs, ours
                above[ours], above[theirs] = other, place
                if ours < size:
                    above[ours + 1] = other
                if theirs < size:
                    above[theirs + 1] = place
                place = other
            weights[place] = weight
            place = above[place]
            if not place:
                return

    def code(self, symbol: int) -> str:
        bits, place = "", self.above[self.size + symbol]
        while parent := self.above[place]:
            bits, place = str(place - self.below[parent]) + bits, parent
        return bits


def _new_tree(longest: int) -> _Tree:
    return _Tree(FIRST_LENGTH + longest - SHORTEST + 1)


@native.twin("lzhuf")
def expand(data: bytes, size: int, *, longest: int = SOFTDISK_LONGEST) -> tuple[bytes, int]:
    """Up to `size` bytes, fewer if the stream ends early; and how many bytes of the stream that took."""
    tree, out = _new_tree(longest), bytearray(b" " * WINDOW)
    nodes, end, at = tree.size, WINDOW + size, 0
    while len(out) < end:
        # A symbol and a distance together take far fewer than 57 bits.
        window, left = int.from_bytes(data[at >> 3 : (at >> 3) + 8].ljust(8, b"\0")), 64 - (at & 7)
        below = tree.below
        place = below[-1]
        while place < nodes:
            left -= 1
            place = below[place + (window >> left & 1)]
        symbol, distance = place - nodes, 0
        if symbol >= FIRST_LENGTH:
            upper, length = _UPPER[window >> left - 8 & 0xFF]
            left -= length + LOW_BITS
            distance = (upper << LOW_BITS | window >> left & (1 << LOW_BITS) - 1) + 1
        at = (at & ~7) + 64 - left
        if at > 8 * len(data):
            break
        if distance:
            copy_match(out, distance, symbol - FIRST_LENGTH + SHORTEST)
        else:
            out.append(symbol)
        tree.count(symbol)
    return bytes(out[WINDOW:end]), -(-at // 8)


def decompress(data: bytes, size: int, *, longest: int = SOFTDISK_LONGEST) -> bytes:
    out, _ = expand(data, size, longest=longest)
    if len(out) < size:
        raise FormatError(f"the stream ends early, after {len(out):,} of {size:,} bytes")
    return out


def compress(data: bytes, *, longest: int = SOFTDISK_LONGEST) -> bytes:
    tree, bits, at = _new_tree(longest), [], 0

    def put(symbol: int) -> None:
        bits.append(tree.code(symbol))
        tree.count(symbol)

    for token in tokens(data, WINDOW, longest):
        distance, length = (0, 1) if isinstance(token, int) else token
        if length < SHORTEST:
            for byte in data[at : at + length]:
                put(byte)
        else:
            put(FIRST_LENGTH + length - SHORTEST)
            upper, lower = divmod(distance - 1, 1 << LOW_BITS)
            bits.append(f"{_UPPER_CODES[upper]}{lower:0{LOW_BITS}b}")
        at += length
    return from_bits("".join(bits)) if bits else b""
