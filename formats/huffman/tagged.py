"""The tagged container: one bit stream in which a two-bit tag leads every field."""

from collections.abc import Sequence

from construct import BitsInteger, BitStruct, Const

from formats import limits
from formats.bits import BitReader
from formats.errors import FormatError
from formats.huffman.header import Header, Plan
from formats.huffman.tree import NODE, Tree, tree_of_used
from formats.schema import parse

LEAF, RIGHT, LEFT = 0b01, 0b10, 0b11

FileHeader = BitStruct(
    Const(0, BitsInteger(2)),
    "size" / BitsInteger(30),
)


def read_header(head: bytes) -> Header:
    size = parse(FileHeader, head, "the tagged header").size
    bits = BitReader(head, "msb", 8 * FileHeader.sizeof())
    nodes: list[tuple[int, int]] = []

    def read_node(depth: int) -> int:
        tag = bits.read(2)
        if tag == LEAF:
            return bits.read(8)
        if tag not in (LEFT, RIGHT) or len(nodes) > 255:
            raise FormatError("the Huffman tree is not valid")
        first = read_node(limits.TREE_DEPTH.check(depth + 1))
        if bits.read(2) != (RIGHT if tag == LEFT else LEFT):
            raise FormatError("a node of the Huffman tree lacks a child")
        second = read_node(depth + 1)
        nodes.append((first, second) if tag == LEFT else (second, first))
        return NODE + len(nodes) - 1

    root = read_node(0)
    return Header(Tree(nodes, root), "msb", size, bits.position)


def matches(head: bytes) -> bool:
    """With no magic number, only a tree that an encoder could have built is evidence."""
    try:
        tree = read_header(head).tree
    except FormatError:
        return False
    return bool(tree.nodes) and tree.is_plain()


def _tree_bits(tree: Tree, branch: int) -> str:
    if branch < NODE:
        return f"{LEAF:02b}{branch:08b}"
    left, right = tree.nodes[branch - NODE]
    return f"{LEFT:02b}{_tree_bits(tree, left)}{RIGHT:02b}{_tree_bits(tree, right)}"


def plan(counts: Sequence[int]) -> Plan:
    tree = tree_of_used(counts)
    return Plan(tree, "msb", FileHeader.build({"size": sum(counts)}), _tree_bits(tree, tree.root))
