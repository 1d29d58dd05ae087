"""The prefix tree that every container reduces to."""

import heapq
from collections.abc import Mapping, Sequence

from formats import limits
from formats.errors import FormatError

# A branch is a byte, STOP, or NODE + the index of another node.
STOP = 256
NODE = 257


class Tree:
    """A checked tree: no cycle, no dangling branch, bounded depth.

    `nodes` holds (left, right) pairs, children before parents, so the root is last; nodes that the root does not
    reach are dropped. Nodes may be shared. A lone leaf has no nodes.
    """

    def __init__(self, nodes: Sequence[tuple[int, int]], root: int) -> None:
        kept: list[tuple[int, int]] = []
        placed: dict[int, int | None] = {}

        def place(branch: int, depth: int) -> int:
            if branch < NODE:
                return branch
            if branch in placed:
                known = placed[branch]
                if known is None:
                    raise FormatError("the Huffman tree has a cycle")
                return known
            if branch - NODE >= len(nodes):
                raise FormatError("the Huffman tree has a dangling node")
            limits.TREE_DEPTH.check(depth)
            placed[branch] = None
            left, right = nodes[branch - NODE]
            kept.append((place(left, depth + 1), place(right, depth + 1)))
            placed[branch] = new = NODE + len(kept) - 1
            return new

        self.root = place(root, 1)
        self.nodes = tuple(kept)

    def codes(self) -> dict[int, str]:
        """The shortest code of each symbol, as 0 and 1 in stream order."""
        found = {self.root: ""}
        queue = [self.root]
        for branch in queue:
            if branch >= NODE:
                for bit, child in zip("01", self.nodes[branch - NODE], strict=True):
                    if child not in found:
                        found[child] = found[branch] + bit
                        queue.append(child)
        return {symbol: code for symbol, code in found.items() if symbol < NODE}

    def is_plain(self) -> bool:
        """Whether no node or symbol occurs twice, as in any tree that an encoder built."""
        return len({branch for node in self.nodes for branch in node}) == 2 * len(self.nodes)


def build_tree(weights: Mapping[int, int]) -> Tree:
    """Huffman's construction. Ties go by arrival, symbols first and ascending, so the result is deterministic."""
    queue = [(weight, symbol) for symbol, weight in weights.items()]
    heapq.heapify(queue)
    nodes: list[tuple[int, int]] = []
    while len(queue) > 1:
        (left_weight, left), (right_weight, right) = heapq.heappop(queue), heapq.heappop(queue)
        heapq.heappush(queue, (left_weight + right_weight, NODE + len(nodes)))
        nodes.append((left, right))
    return Tree(nodes, queue[0][1])


def tree_of_used(counts: Sequence[int]) -> Tree:
    """A tree of the bytes that occur. It always has two leaves, so that each byte costs a bit."""
    weights = {byte: count for byte, count in enumerate(counts) if count}
    if len(weights) < 2:
        for byte in (0x00, 0xFF):
            weights[byte] = weights.get(byte, 0) + 1
    return build_tree(weights)
