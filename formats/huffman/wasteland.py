"""Wasteland's inline tree, bare or in a compressed msq block."""

from collections.abc import Sequence

from construct import Bytes, Int8ul, Int32ul, Struct

from formats import limits
from formats.bits import BitReader
from formats.errors import FormatError
from formats.huffman.header import Header, Plan
from formats.huffman.tree import NODE, Tree, tree_of_used
from formats.schema import parse

MARK = b"msq"
ENDING_MARK = b"\x08\x67\x01\0"  # in place of the mark and the disk
PADDING = b"\0\x1a"

CompressedBlock = Struct(
    "size" / Int32ul,
    "mark" / Bytes(3),  # msq, but for the ending's second block
    "disk" / Int8ul,
)


def bare_header(data: bytes, size: int, offset: int = 0) -> Header:
    """Read the tree at `offset`. The payload follows it with no alignment."""
    bits = BitReader(data, "msb", 8 * offset)
    nodes: list[tuple[int, int]] = []

    def read_node(depth: int) -> int:
        if bits.read(1):
            return bits.read(8)
        if len(nodes) > 255:
            raise FormatError("the Huffman tree has more leaves than there are bytes")
        left = read_node(limits.TREE_DEPTH.check(depth + 1))
        bits.read(1)  # a separator, whose value means nothing
        right = read_node(depth + 1)
        nodes.append((left, right))
        return NODE + len(nodes) - 1

    root = read_node(0)
    return Header(Tree(nodes, root), "msb", size, bits.position)


def matches(head: bytes) -> bool:
    return head.startswith((MARK, ENDING_MARK), 4)


def read_header(head: bytes) -> Header:
    block = parse(CompressedBlock, head, "the msq header")
    if not matches(head):
        raise FormatError("it has no msq mark; give the size to read it as a bare stream")
    return bare_header(head, block.size, CompressedBlock.sizeof())


def _tree_bits(tree: Tree, branch: int) -> str:
    if branch < NODE:
        return f"1{branch:08b}"
    left, right = tree.nodes[branch - NODE]
    return f"0{_tree_bits(tree, left)}0{_tree_bits(tree, right)}"


def plan(counts: Sequence[int]) -> Plan:
    tree = tree_of_used(counts)
    head = CompressedBlock.build({"size": sum(counts), "mark": MARK, "disk": 0})
    return Plan(tree, "msb", head, _tree_bits(tree, tree.root))
