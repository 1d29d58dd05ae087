"""The five containers behind one pair of streaming functions."""

import itertools
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import NamedTuple

from formats.errors import FormatError, LimitError
from formats.huffman import beefd00e, id, sci, tagged, wasteland
from formats.huffman.decoder import Decoder
from formats.huffman.encoder import Encoder, count_bytes
from formats.huffman.header import Header, Plan

HEAD_SIZE = 2048  # holds any header with its tree


class Container(NamedTuple):
    matches: Callable[[bytes], bool]
    read_header: Callable[[bytes], Header]
    plan: Callable[..., Plan]
    largest: int  # what the size field can hold


# In the order of detection: magic numbers before mere structure.
CONTAINERS = {
    "id": Container(id.matches, id.read_header, id.plan, 2**32 - 1),
    "beefd00e": Container(beefd00e.matches, beefd00e.read_header, beefd00e.plan, 2**64 - 1),
    "wasteland": Container(wasteland.matches, wasteland.read_header, wasteland.plan, 2**32 - 1),
    "tagged": Container(tagged.matches, tagged.read_header, tagged.plan, 2**30 - 1),
    "sci": Container(lambda head: False, sci.read_header, sci.plan, 2**64 - 1),
}


def detect(head: bytes) -> str | None:
    return next((name for name, container in CONTAINERS.items() if container.matches(head)), None)


def plan(name: str, counts: Sequence[int], **options: int) -> Plan:
    container = CONTAINERS[name]
    if sum(counts) > container.largest:
        raise LimitError(f"the {name} format holds {container.largest:,} bytes at most; use beefd00e")
    return container.plan(counts, **options)


def encode_pieces(plan: Plan, pieces: Iterable[bytes]) -> Iterator[bytes]:
    encoder = Encoder(plan.tree, plan.order)
    yield plan.head + encoder.write_bits(plan.bits)
    recent = bytes(plan.pad_from)
    for out in map(encoder.feed, pieces):
        if plan.pad_from:
            recent = (recent + out[-plan.pad_from :])[-plan.pad_from :]
        yield out
    yield encoder.finish(recent[0] if recent else 0)


def decode_pieces(header: Header, pieces: Iterable[bytes]) -> Generator[bytes, None, bytes]:
    """Decode a whole file, header included, that arrives in pieces. Returns what is left of the last piece."""
    decoder = Decoder(header.tree, header.order, header.size, header.start_bit)
    produced = taken = 0
    piece = b""
    for piece in pieces:
        taken += len(piece)
        out = decoder.feed(piece)
        produced += len(out)
        yield out
        if decoder.done:
            break
    if not decoder.done:
        raise FormatError(f"the payload ends early, after {produced:,} of {header.size or 0:,} bytes")
    return piece[max(0, len(piece) - taken + (decoder.position + 7) // 8) :]


def decode_msq_blocks(pieces: Iterator[bytes], warn: Callable[[str], None]) -> Iterator[bytes]:
    """Every block of a Wasteland file, end to end."""
    head = b""
    for number in itertools.count():
        while len(head) < HEAD_SIZE and (more := next(pieces, b"")):
            head += more
        if number and not wasteland.matches(head):
            break
        head = yield from decode_pieces(wasteland.read_header(head), itertools.chain([head], pieces))
    if any(piece.strip(wasteland.PADDING) for piece in itertools.chain([head], pieces)):
        warn(f"what follows block {number - 1} is not an msq block, and is left out")


def pack(name: str, data: bytes, **options: int) -> bytes:
    """A whole container in memory."""
    return b"".join(encode_pieces(plan(name, count_bytes(data), **options), [data]))
