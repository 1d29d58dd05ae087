"""Chunked files: a header of offsets, and chunks that are stored or Huffman-coded."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from construct import Int24ul, Int32ul

from formats import limits
from formats.errors import FormatError
from formats.huffman.decoder import decode_chunk
from formats.huffman.encoder import encode
from formats.huffman.tree import Tree

TRAILER = b"!ID!"  # id's tools put it after some chunks
SIZE_FIELD = Int32ul.sizeof()

HeaderEntry = {3: Int24ul, 4: Int32ul}  # an offset; all bits set marks a sparse chunk

Span = tuple[int, int]


def sparse_mark(width: int) -> int:
    return (1 << 8 * width) - 1


class Chunk(NamedTuple):
    data: bytes
    fits: bool  # decoding used the whole chunk, give or take a spare byte
    spare: int = 0  # bytes that decoding left over


class ChunkFile:
    """A data file with its header and, unless it is stored, its dictionary.

    `spans` is None for a chunk that is sparse or empty. A span may lie past the end of a file that was cut short.
    """

    def __init__(self, data: bytes, spans: Sequence[Span | None], tree: Tree | None) -> None:
        self.data = data
        self.spans = spans
        self.tree = tree
        self._tiles: dict[int, Chunk] = {}  # that fit: each is asked for to find the layout, and then again

    def __len__(self) -> int:
        return len(self.spans)

    def exists(self, number: int) -> bool:
        """Whether the header lists bytes for this chunk."""
        return 0 <= number < len(self.spans) and self.spans[number] is not None

    def readable(self, number: int) -> bool:
        """Whether the file holds those bytes."""
        span = self.spans[number] if 0 <= number < len(self.spans) else None
        return span is not None and span[1] <= len(self.data)

    def offset(self, number: int) -> int | None:
        span = self.spans[number]
        return span[0] if span else None

    def body(self, number: int) -> bytes:
        span = self.spans[number]
        return self.data[span[0] : span[1]] if span else b""

    def declared_size(self, number: int) -> int | None:
        span = self.spans[number] if self.readable(number) else None
        return int.from_bytes(self.data[span[0] : span[0] + SIZE_FIELD], "little") if span else None

    def _decode(self, body: bytes, size: int) -> Chunk:
        assert self.tree
        data, end = decode_chunk(self.tree, body, min(size, limits.DECODED_SIZE.value))
        spare = len(body.removesuffix(TRAILER)) - end
        return Chunk(data, len(data) == size and (0 <= spare <= 1 or end == len(body)), spare)

    def sized(self, number: int, size: int | None = None) -> Chunk:
        """A chunk that begins with its decoded size. `size` overrides that field."""
        body = self.body(number)
        if self.tree is None:
            return Chunk(body.removesuffix(TRAILER), fits=True)
        size = (self.declared_size(number) or 0) if size is None else size
        return self._decode(body[SIZE_FIELD:], size) if size else Chunk(b"", fits=len(body) in (4, 5))

    def has_size(self, number: int) -> bool:
        """The fit test, for a chunk with a size field."""
        size = self.declared_size(number)
        return bool(size and size <= 8 * len(self.body(number)) and self.sized(number).fits)

    def tile(self, number: int, size: int) -> Chunk:
        """A chunk with no size field."""
        known = self._tiles.get(number)
        if known and len(known.data) == size:
            return known
        chunk = self._decode(self.body(number), size)
        if chunk.fits:
            self._tiles[number] = chunk
        return chunk

    def to_end(self, number: int, skip: int = 0) -> bytes:
        """All that a chunk decodes to after `skip` bytes, the padding's few stray bytes included."""
        return self._decode(self.body(number)[skip:].removesuffix(TRAILER), limits.DECODED_SIZE.value).data


def spans_of(offsets: Sequence[int | None], file_size: int) -> list[Span | None]:
    """Each chunk runs to the next offset that is not sparse."""
    last = next((offset for offset in reversed(offsets) if offset is not None), 0)
    # Modding tools leave out the closing entry. Where it is there, the span that this adds is empty.
    end = max(last, file_size)
    spans: list[Span | None] = []
    for offset in reversed(offsets):
        spans.append(None if offset is None or offset >= end else (offset, end))
        end = end if offset is None else offset
    spans.reverse()
    return spans[:-1] if offsets and offsets[-1] is not None and last >= file_size else spans


class Written(NamedTuple):
    data: bytes
    offsets: list[int | None]  # for `write_header`


def pack_chunk(data: bytes, tree: Tree | None, *, sized: bool = True) -> bytes:
    """A chunk as its file holds it. Tiles have no size field."""
    if tree is None:
        return data
    return (Int32ul.build(len(data)) if sized else b"") + encode(tree, data, "lsb")


def write_chunks(bodies: Sequence[bytes | None]) -> Written:
    """A file of packed chunks, of which None is sparse. The last offset closes the file."""
    offsets: list[int | None] = []
    position = 0
    for body in bodies:
        offsets.append(None if body is None else position)
        position += len(body or b"")
    return Written(b"".join(filter(None, bodies)), [*offsets, position])


def replace_chunks(data: bytes, offsets: Sequence[int | None], bodies: Mapping[int, bytes | None]) -> Written:
    """A file with some packed chunks changed, added in a sparse place, or made sparse. The header keeps its length."""
    if any(offset is not None and offset > len(data) for offset in offsets):
        raise FormatError("the file is shorter than its header says")
    old = ChunkFile(data, spans_of([*offsets, len(data)], len(data)), None)
    kept = [None if offset is None else old.body(number) for number, offset in enumerate(offsets)]
    written = write_chunks([bodies.get(number, body) for number, body in enumerate(kept)])
    return Written(written.data, written.offsets[:-1])


def write_header(offsets: Sequence[int | None], width: int, *, sparse: bool = True) -> bytes:
    """The games know no sparse mark in an audio header. Without `sparse`, such a chunk is listed as empty."""
    following = max(filter(None, offsets), default=0)
    if following >= sparse_mark(width):
        raise FormatError(f"a header of {width}-byte offsets cannot reach {following:,} bytes")
    entries = []
    for offset in reversed(offsets):
        following = following if offset is None else offset
        entries.append(sparse_mark(width) if offset is None and sparse else following)
    return bytes(HeaderEntry[width][len(entries)].build(entries[::-1]))
