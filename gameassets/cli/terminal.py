"""Printing. Whatever comes from a game is escaped first, so that it cannot steer the terminal."""

import io
import os
import sys
from typing import TextIO

from gameassets.errors import writing
from gameassets.export.printable import printable

DONE, FAILED, USAGE, DAMAGED, INTERRUPTED = 0, 1, 2, 3, 130


def escape_what_cannot_be_shown() -> None:
    """For the libraries that print, too: a character that the terminal's encoding lacks must not end the run."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def is_unicode() -> bool:
    return (sys.stdout.encoding or "").lower().startswith("utf")


def _write(stream: TextIO, text: str) -> None:
    encoding = stream.encoding or "utf-8"
    stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
    stream.flush()


def say(*lines: str) -> None:
    with writing("standard output"):
        _write(sys.stdout, "".join(printable(line) + "\n" for line in lines))


def complain(message: str) -> None:
    try:
        _write(sys.stderr, f"gameassets: {printable(message)}\n")
    except OSError:
        discard(sys.stderr)


def discard(stream: TextIO) -> None:
    """Drop what a broken stream still holds, or Python would complain about it on the way out."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
