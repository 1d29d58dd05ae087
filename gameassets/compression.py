"""The `compress` and `decompress` functions of the library, for bytes and for files."""

import contextlib
import io
import itertools
import os
import stat
import tempfile
import warnings
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

from formats.bits import BitOrder
from formats.huffman import beefd00e, containers, id, sci, wasteland
from formats.huffman.encoder import count_bytes
from formats.huffman.header import REGULAR_FILE, Header
from formats.huffman.tree import Tree
from formats.wasteland.blocks import sound_blocks
from gameassets import streams
from gameassets.errors import DamageWarning, FormatError, writing

FORMATS = tuple(containers.CONTAINERS)
GAME_FILE_SIZE = 1 << 18  # more than any of Wasteland's compressed files


def _check_format(format: str) -> None:
    if format not in FORMATS:
        raise ValueError(f"{format!r} is not a format; the formats are {', '.join(FORMATS)}")


def _plan_options(format: str, version: int | None, mode: int) -> dict[str, int]:
    _check_format(format)
    if version is not None and (format != "beefd00e" or version not in beefd00e.MAGICS):
        raise ValueError("only beefd00e has versions, and they are 1 and 2")
    return {"mode": mode, "version": version or 2} if format == "beefd00e" else {}


def compress(data: bytes, format: str, *, version: int | None = None) -> bytes:
    """`data` in one of the five formats. `version` is beefd00e's: 2 unless it is 1."""
    return containers.pack(format, bytes(data), **_plan_options(format, version, REGULAR_FILE))


def compress_file(
    source: str | os.PathLike[str], target: str | os.PathLike[str], format: str, *, version: int | None = None
) -> None:
    """Like `compress`, in constant memory. The tree needs a first pass, so a pipe is kept in a temporary file."""
    source, target = os.fspath(source), os.fspath(target)
    _plan_options(format, version, REGULAR_FILE)
    streams.require_absent(target)
    with streams.open_input(source) as stream, contextlib.ExitStack() as stack:
        mode = os.fstat(stream.fileno()).st_mode
        again: BinaryIO = stream
        if not stat.S_ISREG(mode):
            with writing("a temporary file"):
                mode, again = REGULAR_FILE, stack.enter_context(tempfile.TemporaryFile())
        start, counts = again.tell(), [0] * 256
        for piece in streams.pieces(stream):
            counts = list(map(int.__add__, counts, count_bytes(piece)))
            if again is not stream:
                with writing("a temporary file"):
                    again.write(piece)
                    again.flush()
        plan = containers.plan(format, counts, **_plan_options(format, version, mode & 0xFFFF))
        again.seek(start)
        coded = containers.encode_pieces(plan, _unchanged(streams.pieces(again), sum(counts)))
        streams.write_new(target, coded, mode & beefd00e.PERMISSION_BITS)


def _unchanged(pieces: Iterator[bytes], size: int) -> Iterator[bytes]:
    for piece in pieces:
        size -= len(piece)
        yield piece
    if size:
        raise FormatError("it changed while it was being read")


def _msq_blocks(start: bytes, stream: BinaryIO, name: str) -> Iterator[bytes]:
    """A file as small as the game's is read as the game's, where a mod may state a wrong size."""
    if len(start) < GAME_FILE_SIZE:
        with contextlib.suppress(FormatError):
            if blocks := sound_blocks(start):
                return iter(blocks)
    return containers.decode_msq_blocks(
        itertools.chain([start], streams.pieces(stream)),
        lambda message: warnings.warn(f"{name}{message}", DamageWarning, stacklevel=2),
    )


class _Reading(NamedTuple):
    """How a stream is to be read."""

    format: str | None
    size: int | None
    tree: Tree | None
    order: BitOrder | None

    def check(self) -> None:
        if self.format is not None:
            _check_format(self.format)
        if self.order not in (None, "lsb", "msb") or (self.order and not self.tree):
            raise ValueError("the bit order is lsb or msb, and goes with a dictionary")
        if self.tree and self.format not in (None, "id"):
            raise ValueError("a dictionary goes with the id format only")
        if self.size is not None and self.size < 0:
            raise ValueError("a size cannot be negative")

    def header(self, head: bytes) -> Header:
        order = self.order or "lsb"
        if self.tree:
            return (
                id.chunk_header(head, self.tree, order) if self.size is None else Header(self.tree, order, self.size, 0)
            )
        if self.format == "wasteland" and self.size is not None and not wasteland.matches(head):
            return wasteland.bare_header(head, self.size)
        format = self.format or containers.detect(head)
        if format is None:
            raise FormatError(f"its format cannot be detected; name it with --format ({', '.join(FORMATS)})")
        header = containers.CONTAINERS[format].read_header(head)
        if self.size not in (None, header.size):
            raise FormatError(f"its header gives a size of {header.size:,}, not {self.size:,}")
        return header

    def start(self, stream: BinaryIO, name: str) -> tuple[Iterator[bytes], int | None]:
        """The decoded pieces, and the permissions that the result should have."""
        self.check()
        if self.format == "sci":  # which of its two layouts is right may only show at the end
            return iter([sci.decompress(stream.read(), self.size)]), None
        head = stream.read(containers.HEAD_SIZE)
        header = self.header(head)
        if self.size is None and not self.tree and (self.format or containers.detect(head)) == "wasteland":
            return _msq_blocks(head + stream.read(GAME_FILE_SIZE), stream, name), None
        if header.warning:
            warnings.warn(f"{name}{header.warning}", DamageWarning, stacklevel=3)
        return containers.decode_pieces(header, itertools.chain([head], streams.pieces(stream))), header.permissions


def decompress(
    data: bytes,
    format: str | None = None,
    *,
    size: int | None = None,
    dictionary: bytes | None = None,
    bit_order: BitOrder | None = None,
) -> bytes:
    """The plain bytes. With a `dictionary`, `data` is one chunk, or with a `size` too, a bare stream."""
    tree = None if dictionary is None else id.read_any_dictionary(dictionary)
    return b"".join(_Reading(format, size, tree, bit_order).start(io.BytesIO(data), "")[0])


def decompress_file(
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    format: str | None = None,
    *,
    size: int | None = None,
    dictionary: str | os.PathLike[str] | None = None,
    bit_order: BitOrder | None = None,
) -> None:
    """Like `decompress`, in constant memory, and with beefd00e's permissions restored."""
    source, target, tree = os.fspath(source), os.fspath(target), None
    streams.require_absent(target)
    if dictionary is not None:
        with streams.open_input(os.fspath(dictionary)) as stream:
            tree = id.read_any_dictionary(stream.read(containers.HEAD_SIZE))
    with streams.open_input(source) as stream:
        streams.write_new(
            target, *_Reading(format, size, tree, bit_order).start(stream, f"{streams.input_name(source)}: ")
        )
