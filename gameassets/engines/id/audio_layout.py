"""Infers which chunk of an audio file is what: n speaker effects, n AdLib effects, unused slots, then music."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from formats.id import audio
from formats.id.chunks import TRAILER, ChunkFile


class AudioLayout(NamedTuple):
    """An effect's or a song's number is its place in its range."""

    speaker: range
    adlib: range
    unused: range
    songs: range


def _count_effects(chunks: ChunkFile) -> int:
    """The n under which most chunks are what their place says."""
    bodies = [chunks.sized(number).data if chunks.exists(number) else b"" for number in range(len(chunks))]

    def running(tests: Iterator[bool]) -> list[int]:
        counts = list(itertools.accumulate(tests, initial=0))
        return counts + counts[-1:] * len(counts)  # a header may stop before its unused slots do

    speaker = running(audio.is_effect(body, adlib=False) for body in bodies)
    adlib = running(audio.is_effect(body, adlib=True) for body in bodies)
    # A speaker effect with a long name could be an AdLib one, and the reverse; short ones tell the two apart.
    short = running(audio.is_effect(body, adlib=False) and not audio.is_effect(body, adlib=True) for body in bodies)
    unused = running(span is None or span[1] - span[0] <= len(TRAILER) + 1 for span in chunks.spans)
    return max(
        range(len(chunks) // 2 + 1),
        key=lambda n: speaker[n] + adlib[2 * n] - adlib[n] - short[2 * n] + short[n] + unused[3 * n] - unused[2 * n],
    )


def infer_audio(chunks: ChunkFile) -> AudioLayout:
    count = _count_effects(chunks)
    return AudioLayout(
        range(count), range(count, 2 * count), range(2 * count, 3 * count), range(3 * count, len(chunks))
    )
