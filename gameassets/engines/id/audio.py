"""The assets of an audio file: n speaker effects, n AdLib effects, n unused slots, then music."""

import itertools
from collections.abc import Iterator
from functools import partial

from formats import limits
from formats.id import audio
from formats.id.chunks import TRAILER, ChunkFile
from gameassets import opl
from gameassets.assets import Blob, Music, Sound, Source
from gameassets.engines.base import Items, Task
from gameassets.engines.id.chunked import ChunkTasks, join_groups

SPEAKER_RATE = 44_100
SILENCE, SWING = 128, 40
# Ticks a second, which the files do not store, and the suffix that tells players so.
KEEN_MUSIC, WOLFENSTEIN_MUSIC = (560, "imf"), (700, "wlf")


def _count_effects(chunks: ChunkFile) -> int:
    """The n under which most chunks are what their place says."""
    bodies = [chunks.sized(number).data if chunks.exists(number) else b"" for number in range(len(chunks))]

    def running(tests: Iterator[bool]) -> list[int]:
        counts = list(itertools.accumulate(tests, initial=0))
        return counts + counts[-1:] * len(counts)  # a header may stop before its unused slots do

    speaker = running(audio.is_effect(body, False) for body in bodies)
    adlib = running(audio.is_effect(body, True) for body in bodies)
    # A speaker effect with a long name could be an AdLib one, and the reverse; short ones tell the two apart.
    short = running(audio.is_effect(body, False) and not audio.is_effect(body, True) for body in bodies)
    unused = running(span is None or span[1] - span[0] <= len(TRAILER) + 1 for span in chunks.spans)
    return max(
        range(len(chunks) // 2 + 1),
        key=lambda n: speaker[n] + adlib[2 * n] - adlib[n] - short[2 * n] + short[n] + unused[3 * n] - unused[2 * n],
    )


def _square_wave(pitches: list[float]) -> bytes:
    """The phase runs on through a change of pitch, so that held notes do not click."""
    limits.SOUND_SECONDS.check(len(pitches) // audio.EFFECT_RATE)
    levels = (bytes([SILENCE + SWING]), bytes([SILENCE - SWING]))
    out = bytearray()
    half_waves = 0.0
    for pitch, run in itertools.groupby(pitches):
        count = len(list(run)) * (SPEAKER_RATE // audio.EFFECT_RATE)
        end, step = len(out) + count, 2 * pitch / SPEAKER_RATE
        while pitch and len(out) < end:
            length = min(end - len(out), int((1 - half_waves % 1) / step) + 1)
            out += levels[int(half_waves) % 2] * length
            half_waves += length * step
        out += bytes([SILENCE]) * (end - len(out))
    return bytes(out)


def _speaker(index: int, group: str, data: bytes, source: Source) -> Items:
    effect = audio.read_speaker_effect(data)
    if effect.pitches:
        yield Sound(
            number=index,
            name=effect.name,
            group=join_groups(group, "pc-speaker"),
            source=source,
            samples=_square_wave(effect.pitches),
            rate=SPEAKER_RATE,
            details={"priority": effect.priority},
        )


def _adlib(index: int, group: str, data: bytes, source: Source) -> Items:
    effect = audio.read_adlib_effect(data)
    if samples := opl.render(effect.writes, audio.EFFECT_RATE):
        yield Sound(
            number=index,
            name=effect.name,
            group=join_groups(group, "adlib"),
            source=source,
            samples=samples,
            rate=opl.SAMPLE_RATE,
            sample_width=2,
            details={"priority": effect.priority},
        )


def _music(index: int, file: ChunkTasks, style: tuple[int, str], data: bytes, source: Source) -> Items:
    if data[2:6] == b"MThd":
        yield Blob(kind="music", number=index, group=file.group, source=source, data=data[2:], suffix="mid")
        return
    song = audio.read_song(data)
    if not song.writes:
        yield file.blob(data, source, name=f"placeholder {song.title}".strip())
        return
    yield Music(
        number=index,
        name=song.title,
        group=file.group,
        source=source,
        rate=style[0],
        writes=song.writes,
        ticks=sum(delay for _, _, delay in song.writes),
        original=data,
        suffix=style[1],
    )


def tasks(name: str, chunks: ChunkFile, group: str, wolfenstein: bool) -> Iterator[Task]:
    file = ChunkTasks(name, chunks, group, "audio")
    count = _count_effects(chunks)
    for index in range(count):
        yield from file.task(("sound",), index, partial(_speaker, index, group))
    for index in range(count):
        yield from file.task(("sound",), count + index, partial(_adlib, index, group))
    for number in range(2 * count, 3 * count):
        yield from file.task((), number, lambda data, source: [file.blob(data, source)])
    style = WOLFENSTEIN_MUSIC if wolfenstein else KEEN_MUSIC
    for index, number in enumerate(range(3 * count, len(chunks))):
        yield from file.task(("music",), number, partial(_music, index, file, style))
