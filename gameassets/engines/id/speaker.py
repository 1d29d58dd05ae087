"""The PC speaker."""

import itertools
from collections.abc import Sequence

from formats import limits

SAMPLE_RATE = 44_100
SILENCE, SWING = 128, 40


def square_wave(pitches: Sequence[float], rate: float) -> bytes:
    """A pitch in Hz for each of `rate` ticks a second. The phase runs on, so that held notes do not click."""
    limits.SOUND_SECONDS.check(int(len(pitches) / rate))
    levels = (bytes([SILENCE + SWING]), bytes([SILENCE - SWING]))
    out = bytearray()
    half_waves, ticks = 0.0, 0
    for pitch, run in itertools.groupby(pitches):
        ticks += len(list(run))
        end, step = round(ticks * SAMPLE_RATE / rate), 2 * pitch / SAMPLE_RATE
        while pitch and len(out) < end:
            length = min(end - len(out), int((1 - half_waves % 1) / step) + 1)
            out += levels[int(half_waves) % 2] * length
            half_waves += length * step
        out += bytes([SILENCE]) * (end - len(out))
    return bytes(out)
