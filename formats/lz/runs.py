"""What the run-length codecs of bytes share: finding the runs."""

import re
from collections.abc import Iterator

from formats.errors import FormatError

_RUN = re.compile(rb"(.)\1{2,}", re.DOTALL)


def pieces(data: bytes, *, longest_run: int, longest_literal: int) -> Iterator[bytes | tuple[int, int]]:
    """Stretches of literals, and (byte, count) for runs of three or more."""
    at = 0
    while at < len(data):
        run = _RUN.search(data, at, at + longest_literal + longest_run)
        if run and run.start() == at:
            end = min(run.end(), at + longest_run)
            yield data[at], end - at
        else:
            end = min(run.start() if run else len(data), at + longest_literal)
            yield data[at:end]
        at = end


def whole(out: bytes, size: int) -> bytes:
    if len(out) < size:
        raise FormatError(f"the stream ends early, after {len(out):,} of {size:,} bytes")
    return out
