"""The inner loops in Python. `_kernel.c` has the same functions, and both see LSB streams only."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from formats.huffman.tree import NODE, STOP

STOPPED = -1
BLOCK = 1 << 14

# Pieces of output are text, which joins several times faster than bytes do.
Step = tuple[str, int]


class DecodeTable(NamedTuple):
    branches: Sequence[int]
    rows: list[tuple[list[str], list[Any]]]  # for each node: the output and the next row, by byte; then the node
    most_per_byte: int


def decode_table(branches: Sequence[int]) -> DecodeTable:
    """A state machine that takes a whole input byte in each step."""
    sink = len(branches) // 2  # the state after STOP
    root = sink - 1

    def step(branch: int) -> Step:
        return (chr(branch), root) if branch < STOP else ("", sink if branch == STOP else branch - NODE)

    steps = [[step(branches[2 * node]), step(branches[2 * node + 1])] for node in range(sink)]
    steps.append([("", sink)] * 2)
    for _ in range(2):  # from one bit to two, then four
        highs = range(len(steps[0]))
        steps = [
            [(text + steps[middle][high][0], steps[middle][high][1]) for high in highs for text, middle in row]
            for row in steps
        ]
    rows: list[tuple[list[str], list[Any]]] = [([""] * 256, [None] * 256 + [n]) for n in (*range(sink), STOPPED)]
    ends = [[rows[node] for _, node in nibbles] for nibbles in steps]

    @cache  # equal strings are shared, which keeps the table in the processor's cache
    def outputs(text: str, middle: int) -> list[str]:
        return [text + more for more, _ in steps[middle]]

    for (texts, links), nibbles in zip(rows, steps, strict=True):
        for low, (text, middle) in enumerate(nibbles):
            texts[low::16], links[low:256:16] = outputs(text, middle), ends[middle]
    return DecodeTable(branches, rows, 2 * max(1, *(len(text) for row in steps for text, _ in row)))


def decode(table: DecodeTable, data: bytes, bit: int, node: int, limit: int) -> tuple[bytes, int, int]:
    """Decode from `bit` and `node` up to `limit` bytes, STOP or the data's end. Returns output, bit and node."""
    branches, rows, most_per_byte = table
    root = len(branches) // 2 - 1
    end = 8 * len(data)
    block = BLOCK
    out: list[str] = []
    while limit and bit < end:
        # Whole bytes go through the table as long as they cannot run past the stopping point.
        count = 0 if bit & 7 else min(block, (limit - 1) // most_per_byte, (end - bit) >> 3)
        if count:
            texts, links = rows[node]
            pieces: list[str] = []
            for byte in data[bit >> 3 : (bit >> 3) + count]:
                pieces.append(texts[byte])
                texts, links = links[byte]
            if links[256] == STOPPED:
                block = count // 2
                continue
            out.append("".join(pieces))
            limit -= len(out[-1])
            bit += 8 * count
            node = links[256]
            continue
        byte = data[bit >> 3]
        for shift in range(bit & 7, 8):
            branch = branches[2 * node + (byte >> shift & 1)]
            bit += 1
            if branch >= NODE:
                node = branch - NODE
            elif branch == STOP:
                node, limit = STOPPED, 0
            else:
                out.append(chr(branch))
                node, limit = root, limit - 1
            if not limit:
                break
    return "".join(out).encode("latin-1"), bit, node


def encode_table(codes: Sequence[str]) -> Sequence[str]:
    return codes


def encode(table: Sequence[str], data: bytes, pending: int, count: int) -> tuple[bytes, int, int]:
    """Append the codes of `data` to `count` pending bits. Returns the whole bytes, and the bits now pending."""
    out = []
    for start in range(0, len(data), BLOCK):
        bits = "".join([table[byte] for byte in data[start : start + BLOCK]])
        pending |= int(bits[::-1] or "0", 2) << count
        whole, count = divmod(count + len(bits), 8)
        packed = pending.to_bytes(whole + 1, "little")
        out.append(packed[:whole])
        pending = packed[whole]
    return b"".join(out), pending, count


def count_bytes(data: bytes) -> list[int]:
    counts = Counter(data)
    return [counts[byte] for byte in range(256)]
