"""Chooses the inner loops: the C kernel if it was built, else Python."""

from typing import Any

from formats.huffman import loops

kernel: Any
try:
    from formats.huffman import _kernel

    kernel = _kernel
except ImportError:
    kernel = None

active: Any = kernel or loops
