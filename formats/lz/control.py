"""The stream that LZEXE and PKLITE share: control bits in words, interleaved with plain bytes."""

from collections.abc import Mapping

from formats.errors import FormatError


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

    def code(self, codes: Mapping[str, int]) -> int:
        """The value of the next code of a complete prefix code."""
        bits = ""
        while bits not in codes:
            bits += "01"[self.bit()]
        return codes[bits]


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
