"""Fields that do not keep to byte boundaries."""

from typing import Literal

from formats.errors import FormatError

BitOrder = Literal["lsb", "msb"]  # which bit of a byte comes first

REVERSED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


class BitReader:
    """Reads values from the top down out of an MSB stream, from the bottom up out of an LSB one."""

    def __init__(self, data: bytes, order: BitOrder, position: int = 0) -> None:
        self._data = data
        self._msb = order == "msb"
        self._end = 8 * len(data)
        self.position = position

    @property
    def remaining(self) -> int:
        return self._end - self.position

    def read(self, count: int) -> int:
        start = self.position
        end = self.position = start + count
        if end > self._end:
            raise FormatError("the bit stream ends early")
        window = self._data[start >> 3 : (end + 7) >> 3]
        if self._msb:
            return int.from_bytes(window, "big") >> (-end & 7) & ((1 << count) - 1)
        return int.from_bytes(window, "little") >> (start & 7) & ((1 << count) - 1)

    def peek(self, count: int) -> int:
        """The next bits, which stay unread. Zeros follow the end."""
        there = max(0, min(count, self.remaining))
        value = self.read(there)
        self.position -= there
        return value << count - there if self._msb else value


def from_bits(bits: str) -> bytes:
    """Top bit first, and padded with zeros."""
    return int(bits + "0" * (-len(bits) % 8), 2).to_bytes(-(-len(bits) // 8))


def low_first(value: int, width: int) -> str:
    return f"{value:0{width}b}"[::-1] if width else ""
