"""id Software's node table, alone (a dictionary) and inside a HUFF file."""

from collections.abc import Sequence
from functools import cache

from construct import Bytes, Const, Int16ul, Int32ul, Struct

from formats.bits import REVERSED, BitOrder
from formats.errors import FormatError
from formats.huffman.header import Header, Plan
from formats.huffman.tree import NODE, Tree, build_tree
from formats.schema import parse, word_bytes, words

MAGIC = b"HUFF"
NODES = 255
DICTIONARY_SIZE = 4 * NODES
DICTIONARY_FILE_SIZES = (DICTIONARY_SIZE, 1024)

Dictionary = Int16ul[2 * NODES]  # left, right of each node: a byte, or 256 + a node

HuffHeader = Struct(
    Const(MAGIC),
    "size" / Int32ul,
    "dictionary" / Bytes(DICTIONARY_SIZE),
)

ChunkSize = Int32ul


def _tree(values: Sequence[int]) -> Tree:
    branches = [value if value < 256 else value - 256 + NODE for value in values]
    nodes = list(zip(branches[::2], branches[1::2], strict=True))
    # The root is normally last. A root that reaches every node is nobody's child, which singles it out elsewhere.
    orphans = set(range(NODE, NODE + len(nodes))) - set(branches)
    if len(orphans) == 1:
        tree = Tree(nodes, orphans.pop())
        if len(tree.nodes) == len(nodes):
            return tree
    return Tree(nodes, NODE + len(nodes) - 1)


def read_dictionary(data: bytes) -> Tree:
    return _tree(parse(Dictionary, data, "the dictionary"))


def read_any_dictionary(data: bytes) -> Tree:
    """A table as other games store it: flag first, flag inverted, or fewer nodes. The largest valid reading wins."""
    if len(data) > max(DICTIONARY_FILE_SIZES):
        raise FormatError(f"a dictionary has 1,024 bytes at most, and this has {len(data):,}")
    table = data[: min(DICTIONARY_SIZE, len(data) // 4 * 4)]
    while table.endswith(bytes(4)):
        table = table[:-4]
    stored = words(table)
    swapped = [word >> 8 | (word & 0xFF) << 8 for word in stored]
    trees, errors = [], []
    for values in (stored, swapped):
        for flag in (0, 0x100):
            try:
                trees.append(_tree([value ^ flag for value in values]))
            except FormatError as error:
                errors.append(error)
    whole = [tree for tree in trees if tree.is_plain() and len(tree.nodes) == len(table) // 4]
    if not whole or not table:
        raise FormatError(f"no reading of the dictionary gives a tree{f' ({errors[0]})' if errors else ''}")
    return whole[0]


def write_dictionary(tree: Tree) -> bytes:
    values = [branch if branch < NODE else branch - NODE + 256 for node in tree.nodes for branch in node]
    return word_bytes(values)


@cache
def trivial_tree() -> Tree:
    """The dictionary that leaves data unchanged."""
    return _tree([*REVERSED, *range(256, 2 * NODES)])


def full_tree(counts: Sequence[int]) -> Tree:
    """The games expect all 256 leaves, used or not."""
    return build_tree(dict(enumerate(counts)))


def matches(head: bytes) -> bool:
    return head.startswith(MAGIC)


def read_header(head: bytes) -> Header:
    header = parse(HuffHeader, head, "the HUFF header")
    return Header(read_dictionary(header.dictionary), "lsb", header.size, 8 * HuffHeader.sizeof())


def chunk_header(head: bytes, tree: Tree, order: BitOrder) -> Header:
    """One chunk cut from a data file: its size, then bits."""
    return Header(tree, order, parse(ChunkSize, head, "the chunk's size"), 8 * ChunkSize.sizeof())


def plan(counts: Sequence[int]) -> Plan:
    tree = full_tree(counts)
    return Plan(tree, "lsb", HuffHeader.build({"size": sum(counts), "dictionary": write_dictionary(tree)}))
