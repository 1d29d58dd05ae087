"""What a container says about its stream, whichever way it stores it."""

from typing import NamedTuple

from formats.bits import BitOrder
from formats.huffman.tree import Tree

REGULAR_FILE = 0o100644


class Header(NamedTuple):
    """A header that was read."""

    tree: Tree
    order: BitOrder
    size: int | None  # None: the stream ends at STOP
    start_bit: int
    permissions: int | None = None
    warning: str | None = None


class Plan(NamedTuple):
    """A header to be written: whole bytes, then bits that run on into the payload."""

    tree: Tree
    order: BitOrder
    head: bytes
    bits: str = ""
    pad_from: int = 0  # fill the last byte with the bits of the payload byte this far back, not with zeros
