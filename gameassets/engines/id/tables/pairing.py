"""Tries candidate tables on a data file, and keeps the pairing under which it decodes."""

import itertools
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from formats import limits
from formats.errors import FormatError
from formats.huffman.id import DICTIONARY_SIZE, trivial_tree
from formats.huffman.tree import Tree
from formats.id import audio, graphics
from formats.id.chunks import ChunkFile, spans_of
from formats.id.maps import SLOTS, MapFile, MapHeader, read_map_header
from gameassets.engines.base import Table
from gameassets.engines.id.tables.headers import ChunkHeader
from gameassets.engines.id.tables.hosts import Host, Hosts, LooseFile

SAMPLES = 24
CONVINCING_SHARE = 0.6  # the right dictionary passes nearly all chunks, a wrong one under a sixth
CONVINCING_RUN = 10  # when most of a file is damaged, its intact start is still proof
CONVINCING_LEVELS = 3
TILE_SIZES = sorted(
    {mode.tile_size(16, masked=masked) for mode in (graphics.EGA, graphics.CGA) for masked in (False, True)}
)


class ChunkPairing(NamedTuple):
    name: str
    chunks: ChunkFile
    header: ChunkHeader
    tables: list[Table]  # the header first
    loose: bool
    rank: tuple[bool, float]  # whether the header ends where the file does; the share of chunks that fit

    @property
    def settled(self) -> bool:
        return self.rank[0] and self.rank[1] > 0.9


class LevelPairing(NamedTuple):
    name: str
    maps: MapFile
    tables: list[Table]
    loose: bool
    rank: tuple[float, int]  # the share and the number of levels that decode

    @property
    def settled(self) -> bool:
        # A level or two can lie where another file's header says by chance.
        return self.rank[0] == 1 and self.rank[1] >= CONVINCING_LEVELS


Pairing = TypeVar("Pairing", ChunkPairing, LevelPairing)


def _best(hosts: Hosts, attempts: Callable[[list[Host]], Iterator[Pairing]]) -> Pairing | None:
    best = None
    for circle in hosts.circles():
        for pairing in attempts(circle):
            if best is None or pairing.rank > best.rank:
                best = pairing
        if best and best.settled:
            break
    return best


def _dictionaries(circle: list[Host], serves: str) -> dict[Tree | None, list[Table]]:
    """No dictionary at all, then each different one."""
    found: dict[Tree | None, list[Table]] = {None: []}
    for host in circle:
        for offset, tree, _ in host.dictionaries:
            found.setdefault(tree, [Table("dictionary", host.name, offset, DICTIONARY_SIZE, serves)])
    return found | {trivial_tree(): []}  # mods use it, and some only patch it into the running game


def _fits(chunks: ChunkFile, number: int) -> bool:
    if chunks.tree is None:
        body = chunks.body(number)
        return (
            audio.is_effect(body, adlib=False)
            or audio.is_effect(body, adlib=True)
            or (len(body) > 64 and audio.is_music(body))
        )
    return chunks.has_size(number) or any(chunks.tile(number, size).fits for size in TILE_SIZES)


def _share_that_fits(chunks: ChunkFile, readable: list[int]) -> float:
    """0 unless the evidence is convincing."""
    first, rest = readable[:SAMPLES], readable[SAMPLES:]
    spread = rest[:: len(rest) // SAMPLES + 1]
    if not any(_fits(chunks, number) for number in first[:3] + first[-2:] + spread[-2:]):
        return 0
    results = [_fits(chunks, number) for number in first + spread]
    longest = max(len(list(run)) * fit for fit, run in itertools.groupby(results))
    share = sum(results) / len(results)
    return share if longest >= CONVINCING_RUN or (share >= CONVINCING_SHARE and longest >= 2) else 0


def _looks_possible(chunks: ChunkFile, readable: list[int]) -> bool:
    """Chunks begin with a size or a length that their bytes could hold. This needs no dictionary."""
    first = readable[:8]
    return 2 * sum(0 < (chunks.declared_size(n) or 0) <= 8 * len(chunks.body(n)) for n in first) > len(first)


def pair_chunks(name: str, data: bytes, hosts: Hosts, may_be_stored: bool) -> ChunkPairing | None:
    def attempts(circle: list[Host]) -> Iterator[ChunkPairing]:
        candidates = []
        for host in circle:
            for found in host.chunk_headers:
                loose = isinstance(host, LooseFile)
                header = found if loose else found.for_file(len(data))
                # In an image nothing marks the end, so there the last entry is taken to close the file.
                chunks = ChunkFile(data, spans_of(header.offsets, len(data) if loose else header.end), None)
                readable = list(filter(chunks.readable, range(len(chunks))))
                if readable and (header.end == len(data) or _looks_possible(chunks, readable)):
                    candidates.append((host, header, chunks.spans, readable))
        limits.CANDIDATES.check(len(candidates))
        for tree, dictionary in _dictionaries(circle, name).items():
            for host, header, spans, readable in candidates if tree or may_be_stored else ():
                chunks = ChunkFile(data, spans, tree)
                if share := _share_that_fits(chunks, readable):
                    loose = isinstance(host, LooseFile)
                    ends_right = header.end == len(data) or (
                        loose and header.end < len(data) and _ends(chunks, readable[-1])
                    )
                    table = Table("chunk_header", host.name, header.offset, header.width * len(header.offsets), name)
                    yield ChunkPairing(name, chunks, header, [table, *dictionary], loose, (ends_right, share))

    return _best(hosts, attempts)


def _ends(chunks: ChunkFile, number: int) -> bool:
    """Whether the last chunk of a header without a closing entry really is the rest of the file."""
    body = chunks.body(number)
    if chunks.tree is None and audio.is_music(body):
        return len(body) - int.from_bytes(body[:2], "little") < audio.LONGEST_TAG
    return _fits(chunks, number)


def _count_levels(maps: MapFile) -> tuple[int, int]:
    """How many levels decode, of those whose record lies in the file."""
    slots = [slot for slot, offset in maps.offsets.items() if 0 < offset < len(maps.data)]
    good = 0
    for tried, slot in enumerate(slots):
        if tried == SAMPLES and not good:
            break
        try:
            record = maps.record(slot)
            first_plane = next(index for index, length in enumerate(record.plane_lengths) if length)
            if good < CONVINCING_LEVELS:  # after a few whole planes, a record that points into the file is enough
                maps.plane(record, first_plane)
        except FormatError:
            continue
        good += 0 <= record.plane_offsets[first_plane] <= len(maps.data)
    return good, len(slots)


def pair_levels(name: str, data: bytes, hosts: Hosts) -> LevelPairing | None:
    def attempts(circle: list[Host]) -> Iterator[LevelPairing]:
        headers = [
            (host, offset, read_map_header(host.data[offset : offset + MapHeader.sizeof()]))
            for host in circle
            for offset in host.map_headers
        ]
        for tree, dictionary in _dictionaries(circle, name).items():
            paired = False
            for host, offset, (tag, offsets) in headers:
                maps = MapFile(data, tag, offsets, tree)
                good, inside = _count_levels(maps)
                if good and (good >= CONVINCING_LEVELS or 2 * good >= inside):
                    paired = True
                    # Huffman-coded records are followed by a size for each.
                    size = min(len(host.data) - offset, MapHeader.sizeof() + (SLOTS if tree else 0))
                    tables = [Table("map_header", host.name, offset, size, name), *dictionary]
                    yield LevelPairing(name, maps, tables, isinstance(host, LooseFile), (good / len(offsets), good))
            if paired:
                return

    return _best(hosts, attempts)
