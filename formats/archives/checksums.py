"""The check values of archives and discs."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from formats.bits import REVERSED

ARC_POLYNOMIAL = 0x1_8005
CD_POLYNOMIAL = 0x1_8001_801B


class Checksum(NamedTuple):
    update: Callable[[bytes, int], int]  # like zlib.crc32, from 0
    expected: int


@cache
def _terms_of_power(power: int, polynomial: int) -> list[int]:
    """The terms of x to the power 2 ** `power`, modulo the polynomial."""
    value = (
        _remainder(sum(1 << 2 * term for term in _terms_of_power(power - 1, polynomial)), polynomial) if power else 2
    )
    return [term for term in range(value.bit_length()) if value >> term & 1]


def _remainder(value: int, polynomial: int) -> int:
    """Folds the upper half onto the lower again and again, which takes a few steps on long integers in all."""
    while value.bit_length() > 128:
        power = (value.bit_length() - 48).bit_length() - 1
        upper, value = value >> (1 << power), value & (1 << (1 << power)) - 1
        for term in _terms_of_power(power, polynomial):
            value ^= upper << term
    while (excess := value.bit_length() - polynomial.bit_length()) >= 0:
        value ^= polynomial << excess
    return value


def _reflected_crc(data: bytes, start: int, polynomial: int) -> int:
    size = polynomial.bit_length() // 8
    before = int.from_bytes(start.to_bytes(size, "little").translate(REVERSED))
    value = int.from_bytes(data.translate(REVERSED)) << 8 * size ^ before << 8 * len(data)
    return int.from_bytes(_remainder(value, polynomial).to_bytes(size).translate(REVERSED), "little")


def crc16(data: bytes, start: int = 0) -> int:
    """LHA's."""
    return _reflected_crc(data, start, ARC_POLYNOMIAL)


def sector_edc(data: bytes) -> int:
    """The error detection code of a CD's sector."""
    return _reflected_crc(data, 0, CD_POLYNOMIAL)
