"""Plays register writes on an emulated OPL2 chip."""

import importlib.util
import math
import sys
from array import array
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

from formats import limits

if TYPE_CHECKING:
    import ymfm

CLOCK = 3_579_545
SAMPLE_RATE = CLOCK // 72
WAVEFORMS_ON = (0x01, 0x20, 0)  # the games set this once, before any sound
KEY_REGISTERS = range(0xB0, 0xBE)
CARRIER_RELEASE = 0x83  # of channel 0; the rate is its low four bits
SLOWEST_RELEASE = 39.3  # seconds to silence at rate 1. Each further rate halves it, and rate 0 holds the note
LONGEST_RELEASE = 3.0  # seconds; what lasts longer is a faint rumble, as a release also lowers the pitch
HELD_NOTE = 0.5  # seconds for which a note that never ends is heard
QUIET = 32  # of 32,768
FADE = SAMPLE_RATE // 20

Write = tuple[int, int, int]  # register, value, ticks to wait afterwards


@cache
def available() -> bool:
    """The emulator has no wheel for every Python."""
    return importlib.util.find_spec("ymfm") is not None


def with_release(writes: Sequence[Write], rate: int) -> list[Write]:
    """An effect on channel 0, with time after its last write for the note to die away."""
    speed = next((value & 15 for register, value, _ in reversed(writes) if register == CARRIER_RELEASE), 0)
    seconds = min(SLOWEST_RELEASE / 2 ** (speed - 1), LONGEST_RELEASE) if speed else HELD_NOTE
    *before, (register, value, delay) = writes
    return [*before, (register, value, delay + math.ceil(seconds * rate))]


def _generate(chip: "ymfm.YM3812", count: int) -> "array[int]":
    block = array("i", bytes(4 * count))
    chip.generate_into(block)  # `generate` never frees what it returns (ymfm-py 0.2)
    return array("h", block.tobytes())[sys.byteorder == "big" :: 2]  # it gives 32-bit samples in the range of 16


def _ring_out(chip: "ymfm.YM3812", count: int) -> "array[int]":
    """What is heard of the next `count` samples. A note that outlasts them is faded, so that it does not click."""
    samples = array("h")
    while len(samples) < count:
        block = _generate(chip, min(FADE, count - len(samples)))
        if min(block) >= -QUIET and max(block) <= QUIET:
            return samples + block[:1]
        samples += block
    fade = min(FADE, len(samples) // 2)
    samples[len(samples) - fade :] = array(
        "h", [samples[step - fade] * (fade - 1 - step) // fade for step in range(fade)]
    )
    return samples


def render(writes: Sequence[Write], rate: int, *, ends_in_release: bool = False) -> bytes:
    """Signed 16-bit mono at SAMPLE_RATE, for writes whose delays count `rate` ticks a second.

    With `ends_in_release`, the last delay lasts only while something is heard.
    """
    import ymfm

    total = sum(delay for _, _, delay in writes)
    limits.SOUND_SECONDS.check(total // rate)
    chip = ymfm.YM3812(CLOCK)
    chip.reset()
    samples = array("h")
    release = writes[-1][2] if ends_in_release else 0
    tick, end = 0, total - release
    for register, value, delay in (WAVEFORMS_ON, *writes):
        chip.write_address(register)
        chip.write_data(value)
        tick = min(tick + delay, end)
        # The chip sees keys once a sample. A release and a new note in one tick need a sample between them.
        due = max(tick * SAMPLE_RATE // rate - len(samples), register in KEY_REGISTERS)
        if due > 0:
            samples += _generate(chip, due)
    del samples[end * SAMPLE_RATE // rate :]
    samples += _ring_out(chip, release * SAMPLE_RATE // rate)
    if sys.byteorder == "big":
        samples.byteswap()
    return samples.tobytes()
