"""Huffman dictionaries inside a load image."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from formats import limits
from formats.errors import FormatError
from formats.huffman.id import DICTIONARY_SIZE, NODES, read_dictionary
from formats.huffman.tree import Tree
from formats.schema import words

WORDS = 2 * NODES
_FLAG_RUN = re.compile(rb"[\0\1]{%d,}" % WORDS)


class Dictionary(NamedTuple):
    offset: int
    tree: Tree
    tidy: bool  # children come before parents, as an encoder leaves them


def _windows(image: bytes) -> Iterator[tuple[int, bool]]:
    """The windows of 510 different words whose high bytes are 0 or 1, and whether each is tidy."""
    for parity in (0, 1):
        for run in _FLAG_RUN.finditer(image[parity + 1 :: 2]):
            if run[0].count(1) < NODES - 1:
                continue
            base = parity + 2 * run.start()
            values = words(image[base : base + 2 * len(run[0])])
            last_seen, start = [-1] * 512, 0
            for index, value in enumerate(values):
                if last_seen[value] >= start:
                    start = last_seen[value] + 1
                last_seen[value] = index
                if index + 1 - start == WORDS:
                    tidy = all(values[start + place] < 256 + place // 2 for place in range(WORDS))
                    yield base + 2 * start, tidy
                    start += WORDS if tidy else 1


def find_dictionaries(image: bytes) -> list[Dictionary]:
    """Every window that forms a tree of 256 leaves. Some may straddle two real dictionaries."""
    trees: dict[bytes, Tree | None] = {}
    found = []
    for offset, tidy in _windows(image):
        table = image[offset : offset + DICTIONARY_SIZE]
        if table not in trees:
            limits.WINDOWS.check(len(trees) + 1)
            try:
                trees[table] = read_dictionary(table)
            except FormatError:
                trees[table] = None
        tree = trees[table]
        if tree and len(tree.nodes) == NODES:
            found.append(Dictionary(offset, tree, tidy))
    return sorted(found, key=lambda dictionary: (not dictionary.tidy, dictionary.offset))


def without_straddlers(found: list[Dictionary], proved: set[int]) -> list[int]:
    """The offsets that are left when a window yields to any better one that it overlaps."""
    kept: dict[int, list[int]] = {}  # by stretch of the image, so that only neighbours are compared
    for offset in sorted((dictionary.offset for dictionary in found), key=lambda offset: offset not in proved):
        stretch = offset // DICTIONARY_SIZE
        near = (other for step in (-1, 0, 1) for other in kept.get(stretch + step, ()))
        if all(abs(other - offset) >= DICTIONARY_SIZE for other in near):
            kept.setdefault(stretch, []).append(offset)
    return sorted(offset for offsets in kept.values() for offset in offsets)
