"""Bytes that are read on demand, so that a disk image never has to be in memory."""

import io
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple, Protocol

from formats import limits

PIECE = 1 << 20


class Span(Protocol):
    @property
    def size(self) -> int: ...

    def read(self, offset: int, size: int) -> bytes:
        """Up to `size` bytes; fewer at the end."""


class Held(NamedTuple):
    data: bytes

    @property
    def size(self) -> int:
        return len(self.data)

    def read(self, offset: int, size: int) -> bytes:
        return self.data[offset : offset + size]


class Window(NamedTuple):
    whole: Span
    start: int
    size: int

    def read(self, offset: int, size: int) -> bytes:
        size = min(size, self.size - offset)
        return self.whole.read(self.start + offset, size) if size > 0 else b""


def window(whole: Span, start: int, size: int) -> Window:
    """As much of that range as there is."""
    return Window(whole, start, max(0, min(size, whole.size - start)) if start >= 0 else 0)


class Joined:
    """Several spans, end to end."""

    def __init__(self, parts: Iterable[Span]) -> None:
        self._parts = tuple(parts)
        *self._starts, self.size = accumulate((part.size for part in self._parts), initial=0)

    def read(self, offset: int, size: int) -> bytes:
        found, end = [], min(offset + size, self.size)
        index = bisect_right(self._starts, offset) - 1
        while offset < end:
            start, part = self._starts[index], self._parts[index]
            wanted = min(end, start + part.size) - offset
            found.append(part.read(offset - start, wanted))
            if len(found[-1]) < wanted:
                break
            offset, index = offset + wanted, index + 1
        return b"".join(found)


class Stream:
    """A span as the file object that `zipfile` and `tarfile` want."""

    def __init__(self, span: Span) -> None:
        self._span, self._position = span, 0

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        position = offset + (0, self._position, self._span.size)[whence]
        if position < 0:
            raise OSError("it points before its own start")
        self._position = position
        return position

    def read(self, size: int = -1) -> bytes:
        left = max(0, self._span.size - self._position)
        data = self._span.read(self._position, limits.MEMBER_SIZE.check(left if size < 0 else min(size, left)))
        self._position += len(data)
        return data


def pieces(span: Span, first: int = PIECE) -> Iterator[bytes]:
    """All of a span. The pieces grow from the size `first`, for a reader that may stop soon."""
    offset, size = 0, first
    while piece := span.read(offset, size):
        yield piece
        offset, size = offset + len(piece), min(PIECE, 2 * size)


def search(span: Span, pattern: re.Pattern[bytes], start: int) -> Iterator[int]:
    """Where a mark of at most 16 bytes occurs."""
    size = 1 << 10
    while piece := span.read(start, size + 16):
        yield from (start + found.start() for found in pattern.finditer(piece) if found.start() < size)
        start, size = start + size, min(PIECE, 2 * size)
