"""The help and story texts of Keen 4-6 and Wolfenstein: words, among commands that begin with ^."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from formats import limits


class Ink(NamedTuple):
    """The colour of the words that follow."""

    colour: int


class Placed(NamedTuple):
    chunk: int  # of a picture
    x: int
    y: int
    delay: int | None = None  # ticks before it is drawn, if it is part of an animation


class Moved(NamedTuple):
    """The words go on at this place of the screen."""

    x: int
    y: int


Part = str | Ink | Placed | Moved

_NUMBER = re.compile(r"[0-9]{1,5}")


def _command(colour_digits: int) -> re.Pattern[str]:
    """P page, E end, G picture, T timed picture, L move, B box and ; comment take the rest of their line."""
    return re.compile(rf"\^(?:([PEGTLB;])([^\n]*)\n?|C([0-9A-F]{{1,{colour_digits}}})|(>))", re.IGNORECASE | re.ASCII)


def _part(letter: str, numbers: list[int]) -> Part | None:
    match letter, numbers:
        case "G", [y, x, chunk, *_]:
            return Placed(chunk, x, y)
        case "T", [y, x, chunk, delay, *_]:
            return Placed(chunk, x, y, delay)
        case "L", [y, x, *_]:
            return Moved(x, y)
    return None


def read_pages(text: str, *, colour_digits: int) -> list[list[Part]] | None:
    """None unless the text begins with a page. A colour has one hex digit in Keen and two in Wolfenstein."""
    if text[:2].upper() != "^P":
        return None
    limits.ENTRIES.check(text.count("^"))
    pages: list[list[Part]] = []
    position = 0
    for command in _command(colour_digits).finditer(text):
        if words := text[position : command.start()]:
            pages[-1].append(words)
        position = command.end()
        letter, arguments, colour, to_middle = command.groups("")
        if letter.upper() == "E":
            return pages
        if letter.upper() == "P":
            pages.append([])
        elif colour:
            pages[-1].append(Ink(int(colour, 16)))
        elif to_middle:
            pages[-1].append("\t")
        elif (part := _part(letter.upper(), list(map(int, _NUMBER.findall(arguments))))) is not None:
            pages[-1].append(part)
    if text[position:]:
        pages[-1].append(text[position:])
    return pages


def _written(part: Part, colour_digits: int) -> str:
    match part:
        case Ink(colour):
            return f"^C{colour:0{colour_digits}X}"
        case Placed(chunk, x, y, None):
            return f"^G{y},{x},{chunk}\n"
        case Placed(chunk, x, y, delay):
            return f"^T{y},{x},{chunk},{delay}\n"
        case Moved(x, y):
            return f"^L{y},{x}\n"
    return str(part)


def write_pages(pages: Iterable[Iterable[Part]], *, colour_digits: int) -> str:
    return "".join("^P\n" + "".join(_written(part, colour_digits) for part in page) for page in pages) + "^E\n"
