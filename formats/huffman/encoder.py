"""The one Huffman encoder."""

from formats.bits import REVERSED, BitOrder
from formats.errors import FormatError
from formats.huffman import backend
from formats.huffman.tree import STOP, Tree


def count_bytes(data: bytes) -> list[int]:
    """How often each of the 256 bytes occurs."""
    return list(backend.active().count_bytes(data))


class Encoder:
    """Takes its input in pieces. Each call returns the output bytes that are complete."""

    def __init__(self, tree: Tree, order: BitOrder) -> None:
        codes = tree.codes()
        self._loops = backend.active()
        self._table = self._loops.encode_table([codes.get(byte, "") for byte in range(256)])
        self._known = bytes(symbol for symbol in codes if symbol < STOP)
        self._stop = codes.get(STOP, "")
        self._order = order
        self._pending = self._count = 0

    def write_bits(self, bits: str) -> bytes:
        """Put literal bits into the stream, for a header that does not end on a byte."""
        value = self._pending | int(bits[::-1] or "0", 2) << self._count
        whole, self._count = divmod(self._count + len(bits), 8)
        packed = value.to_bytes(whole + 1, "little")
        self._pending = packed[whole]
        return self._ordered(packed[:whole])

    def feed(self, data: bytes) -> bytes:
        if len(self._known) < 256 and data.translate(None, self._known):
            raise FormatError("the data holds a byte that the Huffman tree has no code for")
        out, self._pending, self._count = self._loops.encode(self._table, data, self._pending, self._count)
        return self._ordered(out)

    def finish(self, padding: int = 0) -> bytes:
        """The STOP code, if the tree has one, and the top bits of `padding` up to a whole byte."""
        spare = -(self._count + len(self._stop)) % 8
        return self.write_bits(self._stop + f"{padding:08b}"[:spare][::-1])

    def _ordered(self, data: bytes) -> bytes:
        return data.translate(REVERSED) if self._order == "msb" else data


def encode(tree: Tree, data: bytes, order: BitOrder) -> bytes:
    encoder = Encoder(tree, order)
    return encoder.feed(data) + encoder.finish()
