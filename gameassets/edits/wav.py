"""A WAV at any rate, depth and number of channels, as a sound in a game's own.

Pillow does the arithmetic, on a picture with a column for each channel and a row for each frame.
"""

from dataclasses import replace

from PIL import Image

from formats import limits
from formats.riff import Wave, read_wave
from gameassets.assets import Sound
from gameassets.errors import FormatError

_FLIP_SIGN = bytes(byte ^ 0x80 for byte in range(256))


def _levels(wave: Wave) -> Image.Image:
    """From -1 to 1."""
    size = wave.channels, wave.frames
    if wave.floating:
        return Image.frombytes("F", size, wave.samples, "raw", f"F;{8 * wave.width}F")
    if wave.width == 1:
        return Image.frombytes("F", size, wave.samples, "raw", "F;8").point(lambda level: level / 128 - 1)
    top = bytearray(2 * wave.channels * wave.frames)  # no game keeps more than 16 bits
    top[::2], top[1::2] = wave.samples[wave.width - 2 :: wave.width], wave.samples[wave.width - 1 :: wave.width]
    return Image.frombytes("F", size, bytes(top), "raw", "F;16S").point(lambda level: level / 32768)


def _samples(levels: Image.Image, width: int) -> bytes:
    """Rounded, and clipped at the loudest."""
    half = 1 << 8 * width - 1
    unsigned = levels.point(lambda level: level * half + half + 0.5).convert("I")
    if width == 1:
        return unsigned.convert("L").tobytes()
    samples = bytearray(unsigned.convert("I;16").tobytes())
    samples[1::2] = samples[1::2].translate(_FLIP_SIGN)
    return bytes(samples)


def samples_as(wave: Wave, model: Wave) -> bytes:
    """The samples of `wave` at the rate, width and channels of `model`, which holds 8 or 16 bits."""
    if wave[1:] == model[1:]:
        return wave.samples
    frames = round(wave.frames * model.rate / wave.rate)
    if not frames:
        return b""
    limits.SOUND_SECONDS.check(frames // model.rate)
    limits.EDITED_SAMPLES.check(max(frames, wave.frames) * max(wave.channels, model.channels))
    levels = _levels(wave)
    if wave.channels != model.channels:
        mixed = levels.resize((1, wave.frames), Image.Resampling.BOX)
        levels = mixed.resize((model.channels, wave.frames), Image.Resampling.NEAREST)
    return _samples(levels.resize((model.channels, frames), Image.Resampling.LANCZOS), model.width)


def read(data: bytes, before: Sound) -> Sound:
    samples = samples_as(read_wave(data), Wave(b"", before.rate, before.sample_width, before.channels))
    if before.samples and not samples:
        raise FormatError("it holds no sound")
    return replace(before, samples=samples)
