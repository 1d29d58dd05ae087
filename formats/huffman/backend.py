"""Chooses the inner loops: the C kernel if it was built, else Python."""

from typing import Any

from formats import native
from formats.huffman import loops

kernel = native.kernel("formats.huffman")


def active() -> Any:
    return kernel if kernel and native.enabled else loops
