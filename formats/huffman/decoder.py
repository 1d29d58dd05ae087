"""The one Huffman decoder."""

from functools import lru_cache
from typing import Any, NamedTuple

from formats import limits
from formats.bits import REVERSED, BitOrder
from formats.errors import FormatError
from formats.huffman import backend
from formats.huffman.loops import STOPPED
from formats.huffman.tree import STOP, Tree

PIECE = 1 << 16


@lru_cache(maxsize=4)
def _table(loops: Any, tree: Tree) -> Any:
    return loops.decode_table([branch for node in tree.nodes for branch in node])


class Decoder:
    """Takes its input in pieces, and stops after `size` bytes or at the tree's STOP symbol.

    `position` is the next unread bit of the input; it starts at `skip`.
    """

    def __init__(self, tree: Tree, order: BitOrder, size: int | None = None, skip: int = 0) -> None:
        self.position = skip
        self.done = size == 0
        self._tree = tree
        self._order = order
        self._wanted = size
        self._node = len(tree.nodes) - 1
        self._bits_fed = 0

    def feed(self, data: bytes) -> bytes:
        if self.done:
            return b""
        if not self._tree.nodes:
            return self._repeat_lone_leaf()
        first, bits = self._bits_fed, 8 * len(data)
        self._bits_fed += bits
        if self.position >= self._bits_fed:
            return b""
        if self._order == "msb":
            data = data.translate(REVERSED)
        # Each byte costs a bit at least, so a size that the input cannot hold reserves no memory.
        limit = bits if self._wanted is None else min(bits, self._wanted)
        loops = backend.active()
        out, bit, self._node = loops.decode(_table(loops, self._tree), data, self.position - first, self._node, limit)
        self.position = first + bit
        if self._wanted is not None:
            self._wanted -= len(out)
        self.done = self._node == STOPPED or self._wanted == 0
        return bytes(out)

    def _repeat_lone_leaf(self) -> bytes:
        self.done = True
        if self._tree.root == STOP:
            return b""
        if self._wanted is None:
            raise FormatError("the Huffman tree is a lone leaf, so its stream would never end")
        return bytes([self._tree.root]) * limits.LONE_LEAF.check(self._wanted)


class Decoded(NamedTuple):
    data: bytes
    end_bit: int
    complete: bool  # False: the input ran out first

    @property
    def end(self) -> int:
        """The offset of the first input byte that was not touched."""
        return (self.end_bit + 7) // 8


def decode(tree: Tree, data: bytes, order: BitOrder, size: int | None = None, start_bit: int = 0) -> Decoded:
    """Decode the stream that begins at `start_bit` of `data`, which may go on past it."""
    first = start_bit // 8
    decoder = Decoder(tree, order, size, start_bit % 8)
    out = [decoder.feed(data[first : first + PIECE])]
    for offset in range(first + PIECE, len(data), PIECE):
        if decoder.done:
            break
        out.append(decoder.feed(data[offset : offset + PIECE]))
    return Decoded(b"".join(out), 8 * first + decoder.position, decoder.done)


def decode_chunk(tree: Tree, data: bytes, size: int) -> tuple[bytes, int]:
    """The `data` and `end` of `decode` for an LSB stream, in one step: a game has thousands of small chunks."""
    if not tree.nodes:
        return decode(tree, data, "lsb", size).data, 0
    loops = backend.active()
    out, bit, _ = loops.decode(_table(loops, tree), data, 0, len(tree.nodes) - 1, size)
    return out, (bit + 7) // 8
