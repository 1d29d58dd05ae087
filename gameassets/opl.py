"""Plays register writes on an emulated OPL2 chip."""

import sys
from array import array
from collections.abc import Sequence

from formats import limits

CLOCK = 3_579_545
SAMPLE_RATE = CLOCK // 72
WAVEFORMS_ON = (0x01, 0x20, 0)  # the games set this once, before any sound
KEY_REGISTERS = range(0xB0, 0xBE)


def render(writes: Sequence[tuple[int, int, int]], rate: int) -> bytes:
    """Signed 16-bit mono at SAMPLE_RATE, for writes whose delays count `rate` ticks a second."""
    import ymfm

    total = sum(delay for _, _, delay in writes)
    limits.SOUND_SECONDS.check(total // rate)
    chip = ymfm.YM3812(CLOCK)
    chip.reset()
    samples = array("h")
    low_half = int(sys.byteorder == "big")  # the chip gives 32-bit samples in the range of 16
    tick = 0
    for register, value, delay in (WAVEFORMS_ON, *writes):
        chip.write_address(register)
        chip.write_data(value)
        tick += delay
        # The chip sees keys once a sample. A release and a new note in one tick need a sample between them.
        due = max(tick * SAMPLE_RATE // rate - len(samples), register in KEY_REGISTERS)
        if due > 0:
            block = array("i", bytes(4 * due))
            chip.generate_into(block)  # `generate` never frees what it returns (ymfm-py 0.2)
            samples += array("h", block.tobytes())[low_half::2]
    del samples[total * SAMPLE_RATE // rate :]
    if low_half:
        samples.byteswap()
    return samples.tobytes()
