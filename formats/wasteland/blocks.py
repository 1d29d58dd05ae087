"""The two things called msq: compressed blocks and encrypted ones."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from construct import Const, Int8ul, Int16ul, OneOf, Struct

from formats import limits
from formats.errors import FormatError
from formats.huffman.decoder import decode
from formats.huffman.wasteland import CompressedBlock, bare_header
from formats.schema import parse

ENDING_MARK = b"\x08\x67\x01\0"
KEY_STEP = 31

EncryptedHeader = Struct(
    Const(b"msq"),
    "disk" / OneOf(Int8ul, b"01"),
    "check" / Int16ul,  # minus the sum of the plain bytes; its two halves also make the key
)

_COMPRESSED_MARK = re.compile(rb"msq[\0\1]|" + re.escape(ENDING_MARK))


class Block(NamedTuple):
    offset: int
    data: bytes
    error: FormatError | None = None  # with data: the block decoded, but is not to be trusted


def read_stream(data: bytes, offset: int, size: int) -> tuple[bytes, int]:
    """Decode the tree and payload at `offset`. Also gives the offset after them, which nothing stores."""
    header = bare_header(data, limits.DECODED_SIZE.check(size), offset)
    result = decode(header.tree, data, header.order, size, header.start_bit)
    if not result.complete:
        raise FormatError("the block ends early")
    return result.data, result.end


def compressed_blocks(data: bytes) -> Iterator[Block]:
    """Each block in turn. After a damaged one the next is found by its mark."""
    starts = [found.start() - 4 for found in _COMPRESSED_MARK.finditer(data, 4)]
    limits.ENTRIES.check(len(starts))
    starts.append(len(data))
    offset = index = 0
    while offset < len(data) and (offset == 0 or data[offset:].strip(b"\0\x1a")):
        while starts[index] <= offset:
            index += 1
        # A payload can hold a mark by chance, so a block may run on past one, but not past two.
        window = data[offset : starts[min(index + 1, len(starts) - 1)]]
        try:
            size = parse(CompressedBlock, window, "the block's header").size
            body, used = read_stream(window, CompressedBlock.sizeof(), size)
        except FormatError as error:
            yield Block(offset, b"", error)
            offset = starts[index]
            continue
        end = offset + used
        marked = bool(_COMPRESSED_MARK.match(window, 4))
        padded = index == len(starts) - 1 and not data[end:].strip(b"\0\x1a")
        if marked and (padded or end in starts[index : index + 2]):
            yield Block(offset, body)
        elif marked and _leads_to_block(data[end : starts[index]]):
            yield Block(offset, body)  # it is the next block whose mark is gone
        else:
            yield Block(
                offset,
                body,
                FormatError("the block does not end where the next begins" if marked else "the block has no msq mark"),
            )
            end = starts[index]
        offset = end


def _leads_to_block(data: bytes) -> bool:
    """Whether `data` is exactly one block, whatever its mark."""
    try:
        size = parse(CompressedBlock, data, "the block's header").size
        return read_stream(data, CompressedBlock.sizeof(), size)[1] == len(data)
    except FormatError:
        return False


def xor(first: bytes, second: bytes) -> bytes:
    return (int.from_bytes(first) ^ int.from_bytes(second)).to_bytes(len(first))


def undo_vertical_xor(data: bytes, stride: int) -> bytes:
    """Each row was XORed with the plain row above it."""
    rows = [bytes(stride)]
    for start in range(0, len(data) - stride + 1, stride):
        rows.append(xor(data[start : start + stride], rows[-1]))
    return b"".join(rows[1:])


def rotating_xor(body: bytes, check: int) -> bytes:
    """Encrypts and decrypts."""
    key = bytes(((check ^ check >> 8) + KEY_STEP * index) & 0xFF for index in range(256))
    return xor(body, (key * (len(body) // 256 + 1))[: len(body)])


def check_value(plain: bytes) -> int:
    return -sum(plain) & 0xFFFF
