"""The beefd00e container: a tree stored in post-order, after the source file's mode."""

import binascii
from collections.abc import Sequence

from construct import Int16ul, Int32ul, Int64ul, Struct

from formats.errors import FormatError
from formats.huffman.header import REGULAR_FILE, Header, Plan
from formats.huffman.tree import NODE, Tree, tree_of_used
from formats.schema import parse, take

MAGICS = {1: 0xBEEFD00D, 2: 0xBEEFD00E}
TREE_SIZES = range(5, 768, 3)
PERMISSION_BITS = 0o777  # never setuid, setgid or sticky
READ_ONLY = 0o444
# The original encoder reuses a buffer of this size without clearing it, which shows in the padding of the last byte.
BUFFER_SIZE = 1024

FileHeader = Struct(
    "magic" / Int32ul,
    "mode" / Int16ul,
    "tree_size" / Int16ul,
    "size" / Int64ul,
)
Checksum = Int16ul  # version 2 only


def _checksum(header: bytes) -> int:
    return binascii.crc_hqx(header[: FileHeader.sizeof()], 0xFFFF)


def _read_tree(data: bytes) -> Tree:
    nodes: list[tuple[int, int]] = []
    stack: list[int] = []
    tokens = iter(data)
    for token in tokens:
        if token == ord("L") and (byte := next(tokens, None)) is not None:
            stack.append(byte)
        elif token == ord("I") and len(stack) >= 2:
            right = stack.pop()
            nodes.append((stack.pop(), right))
            stack.append(NODE + len(nodes) - 1)
        else:
            raise FormatError("the Huffman tree is not valid")
    if len(stack) != 1:
        raise FormatError(f"the Huffman tree has {len(stack)} roots")
    return Tree(nodes, stack[0])


def _write_tree(tree: Tree, branch: int) -> bytes:
    if branch < NODE:
        return b"L%c" % branch
    left, right = tree.nodes[branch - NODE]
    return _write_tree(tree, left) + _write_tree(tree, right) + b"I"


def matches(head: bytes) -> bool:
    return int.from_bytes(head[:4], "little") in MAGICS.values()


def read_header(head: bytes) -> Header:
    header = parse(FileHeader, head, "the beefd00e header")
    if not matches(head):
        raise FormatError("it does not begin with the beefd00e magic number")
    if header.tree_size not in TREE_SIZES:
        raise FormatError(f"its tree size, {header.tree_size}, is not one that a tree can have")
    offset, permissions, warning = FileHeader.sizeof(), header.mode & PERMISSION_BITS, None
    if header.magic == MAGICS[2]:
        if parse(Checksum, head, "the header's CRC", offset) != _checksum(head):
            permissions, warning = READ_ONLY, "the header's CRC is wrong, so the result may be too"
        offset += Checksum.sizeof()
    tree = _read_tree(take(head, offset, header.tree_size, "the Huffman tree"))
    return Header(tree, "lsb", header.size, 8 * (offset + header.tree_size), permissions, warning)


def plan(counts: Sequence[int], mode: int = REGULAR_FILE, version: int = 2) -> Plan:
    tree = tree_of_used(counts)
    stored = _write_tree(tree, tree.root)
    head = FileHeader.build({"magic": MAGICS[version], "mode": mode, "tree_size": len(stored), "size": sum(counts)})
    if version == 2:
        head += Checksum.build(_checksum(head))
    return Plan(tree, "lsb", head + stored, pad_from=BUFFER_SIZE)
