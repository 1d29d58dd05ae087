"""Single files in and out, in pieces. "-" is standard input or output."""

import contextlib
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from functools import partial
from typing import BinaryIO

from gameassets.errors import OutputError, reading, writing

STANDARD = "-"
PIECE = 1 << 18


def input_name(path: str) -> str:
    return "standard input" if path == STANDARD else path


@contextlib.contextmanager
def open_input(path: str) -> Iterator[BinaryIO]:
    """What goes wrong with the input inside the block is reported under its name."""
    with reading(input_name(path)):
        if path == STANDARD:
            yield sys.stdin.buffer
        else:
            with open(path, "rb") as stream:
                yield stream


def pieces(stream: BinaryIO) -> Iterator[bytes]:
    """Whatever has arrived, so that a slow pipe is not kept waiting."""
    return iter(lambda: stream.read1(PIECE), b"")  # type: ignore[attr-defined]


def require_absent(path: str) -> None:
    if path != STANDARD and os.path.lexists(path) and not _is_device(path):
        raise OutputError(f"{path}: it exists and is never overwritten; remove it or choose another name")


def _is_device(path: str) -> bool:
    """Such as /dev/null or a named pipe, which writing does not replace."""
    return os.path.exists(path) and stat.S_IFMT(os.stat(path).st_mode) in (stat.S_IFCHR, stat.S_IFIFO)


def _pour(data: Iterable[bytes], stream: BinaryIO, name: str) -> None:
    for piece in data:  # outside `writing`, since producing a piece reads the input
        with writing(name):
            view = memoryview(piece)
            while view:
                view = view[stream.write(view) :]
            stream.flush()


def write_new(path: str, data: Iterable[bytes], permissions: int | None = None) -> None:
    """The file appears whole or not at all, and never in the place of another."""
    require_absent(path)
    if path == STANDARD:
        _pour(data, sys.stdout.buffer, "standard output")
        return
    device = _is_device(path)
    draft = path if device else os.path.join(os.path.dirname(path), f".gameassets-{os.urandom(6).hex()}")
    creation_mode = 0o666 if permissions is None else 0o600  # a private file is never readable on the way
    with writing(path):
        opener = partial(os.open, mode=creation_mode)
        stream = open(draft, "wb" if device else "xb", 0, opener=opener)  # noqa: SIM115
    try:
        with stream:
            _pour(data, stream, path)
        if not device:
            with writing(path):
                _publish(draft, path, permissions)
    finally:
        if not device:
            with contextlib.suppress(OSError):
                os.unlink(draft)


def _publish(draft: str, path: str, permissions: int | None) -> None:
    try:
        os.link(draft, path)  # unlike a rename, this fails if the name was taken meanwhile
        os.unlink(draft)
    except OSError:
        require_absent(path)
        os.rename(draft, path)  # a file system without links
    if permissions is not None:
        with contextlib.suppress(PermissionError):  # one without modes
            os.chmod(path, permissions)
