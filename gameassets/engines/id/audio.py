"""The assets of an audio file."""

import itertools
from collections.abc import Iterator
from functools import partial

from formats import limits
from formats.id import audio
from gameassets import opl
from gameassets.assets import Blob, Music, Sound, Source
from gameassets.engines.base import Items, Task
from gameassets.engines.id.chunked import ChunkTasks, join_groups
from gameassets.engines.id.opened import AudioSet

SPEAKER_RATE = 44_100
SILENCE, SWING = 128, 40
# Ticks a second, which the files do not store, and the suffix that tells players so.
KEEN_MUSIC, WOLFENSTEIN_MUSIC = (560, "imf"), (700, "wlf")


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


def tasks(found: AudioSet, *, wolfenstein: bool) -> Iterator[Task]:
    file, layout = ChunkTasks(found, "audio"), found.layout
    for index, number in enumerate(layout.speaker):
        yield from file.task(("sound",), number, partial(_speaker, index, found.group))
    for index, number in enumerate(layout.adlib):
        yield from file.task(("sound",), number, partial(_adlib, index, found.group))
    for number in layout.unused:
        yield from file.task((), number, lambda data, source: [file.blob(data, source)])
    style = WOLFENSTEIN_MUSIC if wolfenstein else KEEN_MUSIC
    for index, number in enumerate(layout.songs):
        yield from file.task(("music",), number, partial(_music, index, file, style))
