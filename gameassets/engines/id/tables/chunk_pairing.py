"""Pairs a graphics or audio file with its header and dictionary, in three steps.

1. `_possible_headers` keeps the headers that could be this file's.
2. `_share_that_fits` tries each with each dictionary.
3. `_ends_with_file` prefers the header that accounts for the whole file.
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from formats import limits
from formats.id import audio, graphics
from formats.id.chunks import TRAILER, ChunkFile, Span, spans_of
from gameassets.engines.base import Table
from gameassets.engines.id.tables.headers import ChunkHeader
from gameassets.engines.id.tables.hosts import Host, Hosts, LooseFile
from gameassets.engines.id.tables.pairing import best_pairing, dictionaries

SAMPLES = 24
CONVINCING_SHARE = 0.6  # the right dictionary passes nearly all chunks, a wrong one under a sixth
CONVINCING_RUN = 10  # when most of a file is damaged, its intact start is still proof
SETTLED_SHARE = 0.9
PADDING = b"\0\x1a"  # of old transfer programs
TILE_SIZES = sorted({mode.tile_size(16, masked=masked) for mode in graphics.MODES for masked in (False, True)})


class ChunkPairing(NamedTuple):
    name: str
    chunks: ChunkFile
    header: ChunkHeader
    tables: list[Table]  # the header first
    loose: bool
    whole: bool  # the header ends where the file does
    share: float  # of the chunks that fit

    @property
    def rank(self) -> tuple[float, float]:
        return self.whole, self.share

    @property
    def settled(self) -> bool:
        return self.whole and self.share > SETTLED_SHARE


class _Candidate(NamedTuple):
    host: Host
    header: ChunkHeader
    spans: list[Span | None]
    readable: list[int]


def is_padding(tail: bytes) -> bool:
    """Whether what follows a file's last chunk costs nothing."""
    return not tail.removeprefix(TRAILER).strip(PADDING)


def _has_possible_sizes(chunks: ChunkFile, readable: list[int]) -> bool:
    first = readable[:8]
    return 2 * sum(0 < (chunks.declared_size(n) or 0) <= 8 * len(chunks.body(n)) for n in first) > len(first)


def _possible_headers(data: bytes, circle: list[Host]) -> Iterator[_Candidate]:
    """Evidence that needs no dictionary: it ends with the file, or its chunks begin with sizes that they could hold."""
    ends = (len(data), len(data.removesuffix(TRAILER)))
    for host in circle:
        for header in host.chunk_headers:
            size = len(data)
            if not isinstance(host, LooseFile):
                # In an image nothing marks the end, so there the last entry is taken to close the file.
                header = header.for_file(ends[0] if ends[0] in header.offsets else ends[1])
                size = header.end
            spans = spans_of(header.offsets, size)
            chunks = ChunkFile(data, spans, None)
            readable = list(filter(chunks.readable, range(len(chunks))))
            if readable and (header.end in ends or _has_possible_sizes(chunks, readable)):
                yield _Candidate(host, header, spans, readable)


def _fits(chunks: ChunkFile, number: int) -> bool:
    """The fit test. A stored chunk has none, so it must read as a sound."""
    body = chunks.body(number)
    if chunks.tree is None:
        return audio.is_effect(body, adlib=False) or audio.is_effect(body, adlib=True) or audio.is_music(body)
    return chunks.has_size(number) or any(chunks.tile(number, size).fits for size in TILE_SIZES)


def _share_that_fits(chunks: ChunkFile, readable: list[int]) -> float:
    """Evidence: the fit test, on the first chunks and on some from all over the file. 0 unless it is convincing."""
    first, rest = readable[:SAMPLES], readable[SAMPLES:]
    spread = rest[:: len(rest) // SAMPLES + 1]
    if not any(_fits(chunks, number) for number in first[:3] + first[-2:] + spread[-2:]):
        return 0
    results = [_fits(chunks, number) for number in first + spread]
    longest = max(len(list(run)) * fit for fit, run in itertools.groupby(results))
    share = sum(results) / len(results)
    return share if longest >= CONVINCING_RUN or (share >= CONVINCING_SHARE and longest >= 2) else 0


def _ends_with_file(chunks: ChunkFile, candidate: _Candidate) -> bool:
    """Evidence: the last entry is the file's length. Modding tools leave that out, and then the last chunk fits."""
    tail, last = chunks.data[candidate.header.end :], candidate.readable[-1]
    if candidate.header.end > len(chunks.data):
        return False
    if tail in (b"", TRAILER):
        return True
    if not isinstance(candidate.host, LooseFile):
        return False
    if chunks.tree is None:  # a song with its tag, or a placeholder
        return _fits(chunks, last) or (0 <= len(tail) - audio.song_end(tail) < audio.LONGEST_TAG)
    return _fits(chunks, last)


def pair_chunks(name: str, data: bytes, hosts: Hosts, *, may_be_stored: bool) -> ChunkPairing | None:
    def attempts(circle: list[Host]) -> Iterator[ChunkPairing]:
        candidates = list(_possible_headers(data, circle))
        limits.CANDIDATES.check(len(candidates))
        for tree, dictionary in dictionaries(circle, name).items():
            for candidate in candidates if tree or may_be_stored else ():
                host, header, spans, readable = candidate
                chunks = ChunkFile(data, spans, tree)
                if not (share := _share_that_fits(chunks, readable)):
                    continue
                whole, tail = _ends_with_file(chunks, candidate), data[header.end :]
                if tail == TRAILER or (tail and not whole and is_padding(tail)):  # it is no chunk
                    chunks = ChunkFile(data, spans_of(header.offsets, header.end), tree)
                table = Table("chunk_header", host.name, header.offset, header.width * len(header.offsets), name)
                loose = isinstance(host, LooseFile)
                yield ChunkPairing(name, chunks, header, [table, *dictionary], loose=loose, whole=whole, share=share)

    return best_pairing(hosts, attempts)
