"""The differential coding of SOL clips: each code is a step from the sample before."""

import itertools
import struct
from collections.abc import Sequence
from typing import NamedTuple

from formats.pixels import gather, spread

BLOCK = 2048  # samples that are summed at once


class Coding(NamedTuple):
    steps: tuple[int, ...]  # by code
    width: int  # bytes in a sample: one takes a nibble, two take a byte
    silence: int
    low: int
    high: int


_SMALL = (0, 1, 2, 3, 6, 10, 15, 21)
_LARGE = (
    *(0, 8, *range(16, 513, 16), *range(520, 1025, 8), *range(1088, 2049, 64), *range(2304, 4097, 256)),
    *(5120, 6144, 7168, 8192, 12288, 16384),
)
OLD_8 = Coding((*_SMALL, *(-step for step in reversed(_SMALL))), 1, 128, 0, 255)
NEW_8 = Coding((*_SMALL, *(-step for step in _SMALL)), 1, 128, 0, 255)  # from SCI2.1
WIDE = Coding((*_LARGE, *(-step for step in _LARGE)), 2, 0, -32768, 32767)


def _codes(data: bytes, coding: Coding) -> bytes:
    return spread(data, 4) if coding.width == 1 else data


def _pack(levels: Sequence[int], coding: Coding) -> bytes:
    return bytes(levels) if coding.width == 1 else struct.pack(f"<{len(levels)}h", *levels)


def _integrate_with_care(codes: bytes, level: int, coding: Coding, *, wraps: bool) -> list[int]:
    steps, _, _, low, high = coding
    levels = []
    for code in codes:
        level += steps[code]
        if not low <= level <= high:
            level = (level - low) % (high - low + 1) + low if wraps else low if level < low else high
        levels.append(level)
    return levels


def _integrate(codes: bytes, coding: Coding, *, wraps: bool) -> bytes:
    """Few blocks leave the range of a sample, so each is first summed in bulk."""
    blocks, level = [], coding.silence
    for start in range(0, len(codes), BLOCK):
        block = codes[start : start + BLOCK]
        levels = list(itertools.accumulate(map(coding.steps.__getitem__, block), initial=level))[1:]
        try:
            blocks.append(_pack(levels, coding))
        except (ValueError, struct.error):
            levels = _integrate_with_care(block, level, coding, wraps=wraps)
            blocks.append(_pack(levels, coding))
        level = levels[-1]
    return b"".join(blocks)


def drift(data: bytes, coding: Coding) -> int:
    """How far from silence the steps end up. Under the wrong table that is soon past any sample."""
    codes = _codes(data, coding)
    return abs(sum(step * codes.count(code) for code, step in enumerate(coding.steps) if step))


def decode(data: bytes, coding: Coding, *, channels: int = 1, wraps: bool = False) -> bytes:
    """Samples as WAV has them. The channels' codes alternate, and each channel has a level of its own."""
    codes = _codes(data, coding)
    frames, width = len(codes) // channels, coding.width
    out = bytearray(frames * channels * width)
    for channel in range(channels):
        samples = _integrate(codes[channel : frames * channels : channels], coding, wraps=wraps)
        for byte in range(width):
            out[channel * width + byte :: channels * width] = samples[byte::width]
    return bytes(out)


def encode(samples: bytes, coding: Coding, *, channels: int = 1) -> bytes:
    """For each sample, the step that comes nearest."""
    wanted = samples if coding.width == 1 else struct.unpack(f"<{len(samples) // 2}h", samples)
    levels, codes = [coding.silence] * channels, bytearray()
    for index, target in enumerate(wanted):
        level = levels[index % channels]
        choices = [
            (abs(level + step - target), code)
            for code, step in enumerate(coding.steps)
            if coding.low <= level + step <= coding.high
        ]
        codes.append(min(choices)[1])
        levels[index % channels] += coding.steps[codes[-1]]
    return gather(bytes(codes + bytes(len(codes) % 2)), 4) if coding.width == 1 else bytes(codes)
