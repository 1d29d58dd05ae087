"""The codecs of the standard library, and the files that are just one such stream: gzip, bzip2 and xz."""

import bz2
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Protocol

from formats import limits
from formats.archives.members import Kind, Listing, Member
from formats.archives.probe import Probe
from formats.archives.spans import PIECE, Span, pieces, window
from formats.errors import FormatError

FIRST_PIECE = 1 << 11
GZIP_WRAPPER, NO_WRAPPER = 31, -15


class Decompressor(Protocol):
    @property
    def eof(self) -> bool: ...

    @property
    def unused_data(self) -> bytes: ...

    def decompress(self, data: bytes, /, max_length: int) -> bytes: ...


def drain(decompressor: Decompressor, packed: Span, wanted: int) -> Iterator[bytes]:
    """One stream. The output of each step is bounded, whatever the input holds."""
    for data in pieces(packed, FIRST_PIECE):
        while not decompressor.eof:
            try:
                out = decompressor.decompress(data, max(1, min(wanted, PIECE)))
            except (zlib.error, lzma.LZMAError, OSError) as error:
                raise FormatError(f"its stream does not decode ({error})") from None
            data = getattr(decompressor, "unconsumed_tail", b"")  # the others keep it themselves
            if not out:
                break
            yield out
        if decompressor.eof:
            return


def inflate(packed: Span, wanted: int) -> Iterator[bytes]:
    return drain(zlib.decompressobj(NO_WRAPPER), packed, wanted)


def bunzip(packed: Span, wanted: int) -> Iterator[bytes]:
    return drain(bz2.BZ2Decompressor(), packed, wanted)


def _new_gzip() -> Decompressor:
    return zlib.decompressobj(GZIP_WRAPPER)


def _new_xz() -> Decompressor:
    return lzma.LZMADecompressor(memlimit=limits.MEMBER_SIZE.value)


class _Counted:
    """A span that knows how far it has been read."""

    def __init__(self, span: Span) -> None:
        self._span, self.size, self.end = span, span.size, 0

    def read(self, offset: int, size: int) -> bytes:
        data = self._span.read(offset, size)
        self.end = offset + len(data)
        return data


def _streams(magic: re.Pattern[bytes], new: Callable[[], Decompressor], packed: Span, wanted: int) -> Iterator[bytes]:
    """Parallel packers write several streams, end to end. Each checks itself."""
    at = 0
    while magic.match(packed.read(at, 16)):
        decompressor, rest = new(), _Counted(window(packed, at, packed.size))
        yield from drain(decompressor, rest, wanted)
        if not decompressor.eof:
            raise FormatError("it is cut short")
        at += rest.end - len(decompressor.unused_data)


def _kind(name: str, mark: bytes, new: Callable[[], Decompressor]) -> Kind:
    magic = re.compile(mark)

    def find(probe: Probe) -> int | None:
        return 0 if magic.match(probe.head) else None

    def members(span: Span, start: int) -> Listing:
        yield Member("", None, span, partial(_streams, magic, new))

    return Kind(name, find, members)


GZIP = _kind("gzip", rb"\x1f\x8b\x08[\0-\x1f]", _new_gzip)
BZIP2 = _kind("bzip2", rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", bz2.BZ2Decompressor)
XZ = _kind("xz", rb"\xfd7zXZ\0", _new_xz)
