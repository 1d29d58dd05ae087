"""Infers which chunk of an audio file is what: n speaker effects, n AdLib effects, unused slots, then music."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from formats.id import audio
from formats.id.chunks import SIZE_FIELD, TRAILER, Chunk, ChunkFile

# Some games were sold with a chunk or two that end a few bytes off. Damage seldom leaves so much right.
MOST_QUIRKS = 2
SPARE_AFTER_EFFECT, SPARE_AFTER_SONG = 4, 2
LONGEST_WRITTEN_CODE = 32  # bits; id's packer wrote zeros for the rest of a longer one


class AudioLayout(NamedTuple):
    """An effect's or a song's number is its place in its range."""

    speaker: range
    adlib: range
    unused: range
    songs: range
    quirks: frozenset[int] = frozenset()  # chunks that fail the fit test, and yet hold all that is played


def _count_effects(chunks: ChunkFile, bodies: list[bytes]) -> int:
    """Evidence: the n under which most chunks are what their place says."""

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


def _first_song(bodies: list[bytes], count: int) -> int:
    """Mods shrink or drop the unused third. Evidence: a chunk in it that reads as a song."""
    unused = range(2 * count, min(3 * count, len(bodies)))
    return next((number for number in unused if audio.is_music(bodies[number])), 3 * count)


def _has_overlong_code(chunks: ChunkFile, number: int) -> bool:
    """After such a code a chunk decodes out of step, in the game as well, and so may end anywhere.

    Evidence: the dictionary has such codes, and the zeros are there, with more codes after them.
    """
    longest = max(map(len, chunks.tree.codes().values())) if chunks.tree else 0
    return longest > LONGEST_WRITTEN_CODE and b"\0\0" in chunks.body(number)[SIZE_FIELD:].rstrip(b"\0")


def _is_quirk(chunks: ChunkFile, number: int, layout: AudioLayout) -> bool:
    """Evidence: the sound's own length, a second witness to the chunk's size, is met."""
    chunk = chunks.sized(number)
    if number < layout.adlib.stop:
        explained = chunk.spare <= SPARE_AFTER_EFFECT or _has_overlong_code(chunks, number)
        return explained and audio.is_effect(chunk.data, adlib=number in layout.adlib)
    return chunk.spare == SPARE_AFTER_SONG and audio.is_music(chunk.data)


def infer_audio(chunks: ChunkFile) -> AudioLayout:
    read = [chunks.sized(number) if chunks.exists(number) else Chunk(b"", fits=True) for number in range(len(chunks))]
    bodies = [chunk.data for chunk in read]
    count = _count_effects(chunks, bodies)
    songs = range(_first_song(bodies, count), len(chunks))
    layout = AudioLayout(range(count), range(count, 2 * count), range(2 * count, songs.start), songs)
    misfits = [number for number, chunk in enumerate(read) if not chunk.fits]
    if len(misfits) <= MOST_QUIRKS and all(_is_quirk(chunks, number, layout) for number in misfits):
        return layout._replace(quirks=frozenset(misfits))
    return layout
