"""Screens and texts that were linked into a program. Each is found in its load image by what it looks like."""

import re
from collections import Counter
from collections.abc import Iterator

from formats import limits
from formats.id.extras import SAVED_SCREEN, SCREEN_SIZE
from formats.pixels import split

PARAGRAPH = 16  # the linker starts each such object on one
WIDTH, HEIGHT = 320, 200
SIGN_ON_SIZE = WIDTH * HEIGHT
SIGN_ON_LIKENESS = 0.3  # of its pixels equal the one below; in code, 7% do
SHORTEST_STORY = 200
FEWEST_LETTERS = 10
ROW_SIZE = 160

_ONE_COLOUR = re.compile(rb"([^\0])\1{%d,}" % (WIDTH - 1), re.DOTALL)
_STRING = re.compile(rb"[\t\r\n -\xff]+")
_WORD = re.compile(rb"[A-Za-z\x80-\xff]{2,}")  # in any code page
_NO_ZEROS = re.compile(rb"[^\0]+")


def _likeness(data: bytes, distance: int) -> float:
    """The share of bytes that equal the one `distance` later."""
    length = len(data) - distance
    return (int.from_bytes(data[:length]) ^ int.from_bytes(data[distance:])).to_bytes(length).count(0) / length


def find_sign_on(image: bytes) -> int | None:
    """Wolfenstein's first screen: row by row, in a border of one colour, which fixes where it starts."""
    windows = 0
    for run in _ONE_COLOUR.finditer(image):
        row = run[1] * WIDTH
        for start in range(run.start() + -run.start() % PARAGRAPH, run.end() - WIDTH + 1, PARAGRAPH):
            if image.startswith(row, start + SIGN_ON_SIZE - WIDTH) and run.end() < start + SIGN_ON_SIZE // 2:
                windows = limits.WINDOWS.check(windows + 1)
                screen = image[start : start + SIGN_ON_SIZE]
                if screen.count(0) < SIGN_ON_SIZE // 2 and _likeness(screen, WIDTH) >= SIGN_ON_LIKENESS:
                    return start
    return None


def is_text_screen(data: bytes) -> bool:
    """Whole rows of characters and attributes: the colours come in stretches, and differ from the characters."""
    if len(data) % ROW_SIZE or not 0 < len(data) <= SCREEN_SIZE:
        return False
    characters, attributes = data[::2], data[1::2]
    return (
        _likeness(attributes, 1) >= 0.7
        and _likeness(data, 1) < 0.1
        and Counter(attributes).most_common(1)[0][0] != 0
        and len(_WORD.findall(characters)) >= len(data) // ROW_SIZE // 3
    )


def find_text_screens(image: bytes) -> Iterator[int]:
    """Where the characters of each begin: after BASIC's header, or else as a paragraph with zeros on both sides."""
    for count, mark in enumerate(re.finditer(re.escape(SAVED_SCREEN), image)):
        limits.CANDIDATES.check(count)
        if mark.end() + SCREEN_SIZE <= len(image):
            yield mark.end()
    for run in _NO_ZEROS.finditer(image):
        if SCREEN_SIZE <= run.end() - run.start() < SCREEN_SIZE + ROW_SIZE:
            starts = range(run.start() + -run.start() % PARAGRAPH, run.end() - SCREEN_SIZE + 1, PARAGRAPH)
            windows = (start for start in starts if is_text_screen(image[start : start + SCREEN_SIZE]))
            # What lies next to it may have no zeros either. Its own rows begin and end alike.
            best = max(windows, key=lambda start: _edges_agree(image[start : start + SCREEN_SIZE]), default=None)
            if best is not None:
                yield best


def _edges_agree(screen: bytes) -> int:
    return sum(row[1] == row[-1] for row in split(screen, ROW_SIZE))


def is_prose(data: bytes) -> bool:
    """Mostly words with spaces between, as opposed to a table of characters, format strings or pixels."""
    pieces = data.split()
    ink, letters = b"".join(pieces), b"".join(_WORD.findall(data))
    spaced = len(pieces) > len(ink) // 16 and 2 * len(letters) >= len(ink) > 0
    return spaced and len(set(letters)) >= min(FEWEST_LETTERS, len(letters) // 4) and not _is_lopsided(data.strip())


def _is_lopsided(data: bytes) -> bool:
    """In a piece of a text screen, every second byte is much the same."""
    halves = (Counter(data[start::2].replace(b" ", b"")) for start in range(2))
    return len(data) > SHORTEST_STORY // 2 and any(4 * max(half.values(), default=0) > len(data) for half in halves)


def find_stories(image: bytes) -> Iterator[range]:
    """Long strings of prose. Each ends in a NUL, which is not part of it."""
    for run in _STRING.finditer(image):
        start, end = run.span()
        if end - start >= SHORTEST_STORY and image[end : end + 1] == b"\0" and is_prose(run[0]):
            yield range(start, end)
