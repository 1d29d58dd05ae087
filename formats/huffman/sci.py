"""Sierra's node table, whose escape is a subtree of eight more levels."""

from collections.abc import Sequence

from construct import Int8ul, Struct

from formats.errors import FormatError
from formats.huffman.decoder import decode
from formats.huffman.encoder import count_bytes, encode
from formats.huffman.header import Header, Plan
from formats.huffman.tree import NODE, STOP, Tree, build_tree
from formats.schema import parse

MAX_LINK = 15
ESCAPE = STOP  # stands for the whole escape subtree while a table is laid out

GameHeader = Struct("count" / Int8ul, "terminator" / Int8ul)
SpecificationHeader = Struct("terminator" / Int8ul, "count" / Int8ul)
TableNode = Struct(
    "value" / Int8ul,
    "links" / Int8ul,  # how far ahead the children are: left << 4 | right. 0 is a leaf, right 0 the escape
)


def read_header(head: bytes, terminator_first: bool = False) -> Header:
    header = parse(SpecificationHeader if terminator_first else GameHeader, head, "the Huffman header")
    table = parse(TableNode[header["count"]], head, "the Huffman table", GameHeader.sizeof())
    if not table or not table[0].links:
        raise FormatError("the Huffman table has no branch, so its stream would never end")

    nodes: list[tuple[int, int]] = [(0, 0)] * len(table)
    level = [STOP if byte == header.terminator else byte for byte in range(256)]
    while len(level) > 1:
        pairs = list(zip(level[::2], level[1::2], strict=True))
        level = [NODE + len(nodes) + index for index in range(len(pairs))]
        nodes += pairs
    escape, dangling = level[0], NODE + len(nodes)

    def branch(index: int) -> int:
        if index >= len(table):
            return dangling
        return NODE + index if table[index].links else int(table[index].value)

    for index, node in enumerate(table):
        left, right = divmod(node.links, 16)
        nodes[index] = (branch(index + left), branch(index + right) if right else escape)
    return Header(Tree(nodes, NODE), "msb", None, 8 * (GameHeader.sizeof() + 2 * len(table)))


def decompress(data: bytes, size: int | None = None) -> bytes:
    """Read the games' order (node count first), and the published specification's when that fails."""
    errors: list[FormatError] = []
    readings: list[tuple[int, bytes]] = []
    for terminator_first in (False, True):
        try:
            header = read_header(data, terminator_first)
            # One byte too many shows that the terminator is not where the size says.
            result = decode(header.tree, data, "msb", None if size is None else size + 1, header.start_bit)
            if not result.complete:
                raise FormatError("the Huffman stream ends before its terminator")
            if size is not None and len(result.data) != size:
                raise FormatError(f"the Huffman stream does not hold the {size:,} bytes expected")
        except FormatError as error:
            errors.append(error)
            continue
        if size is not None or result.end == len(data):
            return result.data
        readings.append((result.end, result.data))
    if not readings:
        raise errors[0]
    # Without a size the wrong order can meet a terminator by chance, but it does so early.
    return max(readings, key=lambda reading: reading[0])[1]


def _lay_out(tree: Tree) -> list[dict[str, int]] | None:
    """The tree as a breadth-first table, or None if a link does not fit in four bits."""
    queue = [tree.root]
    table = []
    for index, branch in enumerate(queue):
        if branch < NODE:
            table.append({"value": branch, "links": 0})
            continue
        children = [child for child in tree.nodes[branch - NODE] if child != ESCAPE]
        step = len(queue) - index
        if step + len(children) - 1 > MAX_LINK:
            return None
        table.append({"value": 0, "links": step << 4 | (step + 1 if len(children) == 2 else 0)})
        queue += children
    return table


def plan(counts: Sequence[int]) -> Plan:
    """Give leaves to as many of the commonest bytes as pays and fits; the rest are escaped."""
    ranked = sorted(range(256), key=lambda byte: -counts[byte])
    options = []
    for leaves in range(1, 64):
        escaped = sum(counts[byte] for byte in ranked[leaves:]) + 1
        weights = {byte: counts[byte] for byte in ranked[:leaves]} | {ESCAPE: escaped}
        tree = build_tree(weights)
        if table := _lay_out(tree):
            bits = sum(weights[symbol] * len(code) for symbol, code in tree.codes().items())
            options.append((bits + 8 * escaped + 16 * len(table), table))
    table = min(options, key=lambda option: option[0])[1]
    # The terminator cannot be escaped as data, so it must be a byte that has a leaf.
    head = GameHeader.build({"count": len(table), "terminator": ranked[0]}) + TableNode[len(table)].build(table)
    return Plan(read_header(head).tree, "msb", head)


def compress(data: bytes) -> bytes:
    planned = plan(count_bytes(data))
    return planned.head + encode(planned.tree, data, planned.order)
