"""The two things called msq: compressed blocks and encrypted ones."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from construct import Const, Int8ul, Int16ul, OneOf, Struct

from formats import limits
from formats.errors import FormatError
from formats.huffman.containers import pack
from formats.huffman.decoder import decode
from formats.huffman.wasteland import ENDING_MARK, PADDING, CompressedBlock, bare_header
from formats.schema import parse

PORTRAIT_SIZE = 4032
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


def _ending_size(read: Callable[[int], bytes]) -> int:
    return int.from_bytes(read(2), "little") + 4


def _portrait_animation_size(read: Callable[[int], bytes]) -> int:
    scripts = _ending_size(read)  # with both lengths
    return scripts + int.from_bytes(read(scripts)[-2:], "little")


def _read_animation(window: bytes) -> tuple[bytes, int] | None:
    """A block read to the length that its own content gives. The packer of mods states a wrong one."""

    def read(size: int) -> bytes:
        return read_stream(window, CompressedBlock.sizeof(), size)[0]

    measure = _ending_size if window.startswith(ENDING_MARK, 4) else _portrait_animation_size
    try:
        return read_stream(window, CompressedBlock.sizeof(), measure(read))
    except FormatError:
        return None


def _read_block(data: bytes, offset: int, following: list[int], *, animation: bool) -> tuple[Block, int]:
    """A block, and where the next begins. `following` has the next two marks, or the end of the file."""

    def meets_next(end: int) -> bool:
        return end in following or (following[0] == len(data) and not data[end:].strip(PADDING))

    # A payload can hold a mark by chance, so a block may run on past one, but not past two.
    window = data[offset : following[-1]]
    measured = _read_animation(window) if animation or window.startswith(ENDING_MARK, 4) else None
    try:
        if measured and meets_next(offset + measured[1]):
            body, used = measured
        else:
            size = parse(CompressedBlock, window, "the block's header").size
            body, used = read_stream(window, CompressedBlock.sizeof(), size)
    except FormatError as error:
        return Block(offset, b"", error), following[0]
    end = offset + used
    if not _COMPRESSED_MARK.match(window, 4):
        return Block(offset, body, FormatError("the block has no msq mark")), following[0]
    if meets_next(end) or _leads_to_block(data[end : following[0]]):  # then it is the next whose mark is gone
        return Block(offset, body), end
    return Block(offset, body, FormatError("the block does not end where the next begins")), following[0]


def compressed_blocks(data: bytes) -> Iterator[Block]:
    """Each block in turn. After a damaged one the next is found by its mark."""
    starts = [found.start() - 4 for found in _COMPRESSED_MARK.finditer(data, 4)]
    limits.ENTRIES.check(len(starts))
    starts.append(len(data))
    offset = index = total = 0
    animation, last = False, len(data.rstrip(PADDING))
    while offset < len(data) and (offset == 0 or offset < last):
        while starts[index] <= offset:
            index += 1
        block, offset = _read_block(data, offset, starts[index : index + 2], animation=animation)
        total = limits.DECODED_SIZE.check(total + len(block.data))
        animation = not animation and (len(block.data) == PORTRAIT_SIZE or bool(block.error))
        yield block


def sound_blocks(data: bytes) -> list[bytes]:
    """What each block holds; nothing if any is damaged."""
    blocks = list(compressed_blocks(data))
    return [] if any(block.error for block in blocks) else [block.data for block in blocks]


def write_compressed(data: bytes, *, ending: bool = False) -> bytes:
    block = pack("wasteland", data)
    return block[:4] + ENDING_MARK + block[8:] if ending else block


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


def vertical_xor(data: bytes, stride: int) -> bytes:
    return xor(data, (bytes(stride) + data)[: len(data)])


def rotating_xor(body: bytes, check: int) -> bytes:
    """Encrypts and decrypts."""
    key = bytes(((check ^ check >> 8) + KEY_STEP * index) & 0xFF for index in range(256))
    return xor(body, (key * (len(body) // 256 + 1))[: len(body)])


def check_value(plain: bytes) -> int:
    return -sum(plain) & 0xFFFF


def write_encrypted(plain: bytes, disk: int) -> bytes:
    check = check_value(plain)
    return bytes(EncryptedHeader.build({"disk": ord("0") + disk, "check": check})) + rotating_xor(plain, check)
