"""GFXINFOE and GFXINFOV, which tell an editor how many of each thing a graphics file holds."""

from typing import NamedTuple

from construct import Int16ul, Padding, Struct

from formats.schema import parse

GfxInfo = Struct(
    "counts" / Int16ul[6],  # of 8 x 8, 16 x 16 and 32 x 32 tiles, each unmasked and then masked
    "firsts" / Int16ul[6],  # their first chunks
    Padding(22),  # the same for pictures, sprites and the rest, which their own tables prove
)


class TileChunks(NamedTuple):
    """Where the 16 x 16 tiles are."""

    tiles: range
    masked_tiles: range


def read_gfxinfo(data: bytes) -> TileChunks:
    info = parse(GfxInfo, data, "the list of counts")
    return TileChunks(*(range(info.firsts[kind], info.firsts[kind] + info.counts[kind]) for kind in (2, 3)))


def write_gfxinfo(chunks: TileChunks) -> bytes:
    counts, firsts = [0, 0, *map(len, chunks), 0, 0], [0, 0, *(run.start for run in chunks), 0, 0]
    return bytes(GfxInfo.build({"counts": counts, "firsts": firsts}))
