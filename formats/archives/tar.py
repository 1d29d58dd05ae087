"""Tar, whose headers the standard library reads."""

import tarfile
from collections.abc import Generator

from formats.archives.members import Kind, Listing, Member, UnsupportedError
from formats.archives.probe import Probe
from formats.archives.spans import Span, Stream, window
from formats.errors import FormatError

BLOCK = tarfile.BLOCKSIZE
SUM_FIELD = slice(148, 156)
FAULTS = (tarfile.TarError, ValueError, OverflowError, RecursionError, IndexError, OSError)


def _is_header(block: bytes) -> bool:
    if not block[SUM_FIELD].strip(b" \0").isdigit():
        return False
    try:
        tarfile.TarInfo.frombuf(block, "utf-8", "replace")
    except FAULTS:
        return False
    return True


def find(probe: Probe) -> int | None:
    return 0 if _is_header(probe.head[:BLOCK]) else None


def _member(span: Span, info: tarfile.TarInfo, earlier: dict[str, Member]) -> Member:
    if info.isreg() and not info.issparse():
        return Member(info.name, info.size, window(span, info.offset_data, info.size))
    if info.islnk() and info.linkname in earlier:
        return earlier[info.linkname]._replace(path=info.name)
    fault = UnsupportedError("it is a link, a device or a sparse file; unpack it with tar")
    return Member(info.name, 0, window(span, 0, 0), fault=fault)


def _run_of_members(span: Span, at: int, earlier: dict[str, Member]) -> Generator[Member, None, int]:
    """Until a block that is no header. Returns the offset of that block."""
    stream = Stream(span)
    stream.seek(at)
    try:
        archive = tarfile.TarFile(fileobj=stream, encoding="utf-8", errors="replace")  # type: ignore[arg-type]
        while (info := archive.next()) and archive.offset > at and info.size >= 0:
            at = archive.offset
            if not info.isdir():
                earlier[info.name] = _member(span, info, earlier)
                yield earlier[info.name]
    except FAULTS:
        pass  # the caller looks at what lies there
    return at


def members(span: Span, start: int) -> Listing:
    earlier: dict[str, Member] = {}
    at: int | None = start
    while at is not None:
        end = yield from _run_of_members(span, at, earlier)
        if end > span.size:
            raise FormatError("it is cut short")
        if not any(span.read(end, BLOCK)):
            return
        yield FormatError(f"at byte {end:,}, a header is not valid")
        at = next((at for at in range(end + BLOCK, span.size, BLOCK) if _is_header(span.read(at, BLOCK))), None)


KIND = Kind("tar", find, members)
