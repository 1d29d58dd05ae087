"""The stream that LZEXE and PKLITE share: control bits in words, interleaved with plain bytes."""

from collections.abc import Mapping

from formats.errors import FormatError


def code_table(codes: Mapping[str, int]) -> bytes:
    """For a complete prefix code: each value plus one, at the place that its code with a leading 1 gives."""
    table = bytearray(2 << max(map(len, codes)))
    for code, value in codes.items():
        table[int(f"1{code}", 2)] = value + 1
    return bytes(table)


class ControlStream:
    def __init__(self, data: bytes, offset: int) -> None:
        self._data = data
        self.offset = offset
        self._load()

    def _load(self) -> None:
        self._word = self.byte() | self.byte() << 8
        self.bits_left = 16

    def byte(self) -> int:
        try:
            value = self._data[self.offset]
        except IndexError:
            raise FormatError("the packed data ends early") from None
        self.offset += 1
        return value

    def bit(self) -> int:
        bit = self._word & 1
        self._word >>= 1
        self.bits_left -= 1
        if not self.bits_left:  # the next word comes before any byte of this token
            self._load()
        return bit

    def code(self, table: bytes) -> int:
        """The value of the next code, by a `code_table`."""
        code = 1
        while not table[code]:
            code = 2 * code + self.bit()
        return table[code] - 1


class ControlWriter:
    def __init__(self) -> None:
        self.out = bytearray(2)
        self._word = self.used = 0

    def bits(self, bits: str) -> None:
        for bit in bits:
            self.out[self._word + self.used // 8] |= int(bit) << self.used % 8
            self.used += 1
            if self.used == 16:
                self._word, self.used = len(self.out), 0
                self.out += bytes(2)

    def token(self, bits: str, *plain: int) -> None:
        self.bits(bits)
        self.out += bytes(plain)
