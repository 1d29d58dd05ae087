"""Keen 1-3's texts, whose upper half is the game's font and not code page 437."""

import re
import textwrap
from collections.abc import Iterator

from formats.errors import FormatError
from formats.id.linked import is_prose

END = b"\x1a"
SHORTEST_LINKED = 400
COLUMNS, MOST_LINES = 38, 198  # the viewer keeps a table of 200 lines, and an end mark in it
HEADING = "~"  # leads a line in red
BREAK = "↵"  # the line ends here. Other lines flow on, up to an empty one
_BREAK_CODE = "\x1f"

# Each of these has one character, so that an edited text goes back as it came.
_UPPER_HALF = {
    **{code: chr(0xE000 + code) for code in range(0x80, 0x100)},  # pieces of pictures: private use
    0x9F: "█",
    0xA0: "\u3000",
    **{code: chr(code - 0xA1 + 0xFF01) for code in range(0xA1, 0xFF)},  # the letters again, in red: full width
}
_CODES = {character: code for code, character in _UPPER_HALF.items()} | {chr(code): code for code in range(0x80)}
_PRINTABLE = b"\t\r\n" + bytes(range(0x1F, 0x100))
_FLOWING = re.compile(rf"(?<=[^\n{BREAK}])\n(?=[^\n])")
_LINKED = re.compile(rb"[\t\r\n\x1f-\xff]+")


def is_text(data: bytes) -> bool:
    body = data.partition(END)[0].rstrip(b"\0")
    return bool(body) and not body.translate(None, _PRINTABLE)


def find_texts(image: bytes) -> Iterator[range]:
    """In Keen 2 and 3's executables. The end mark is not part of one."""
    for run in _LINKED.finditer(image):
        if run.end() - run.start() >= SHORTEST_LINKED and image.startswith(END, run.end()):
            start = run.start() + -run.start() % 16  # each has a paragraph of its own
            if is_prose(image[start : run.end()]):
                yield range(start, run.end())


def read_text(data: bytes, encoding: str | None = None) -> str:
    """A translation that redrew the font has an `encoding`."""
    body = data.partition(END)[0].rstrip(b"\0")
    text = body.decode(encoding, "replace") if encoding else body.decode("latin-1").translate(_UPPER_HALF)
    return text.replace("\r\n", "\n").replace(_BREAK_CODE, BREAK)


def paragraphs(text: str) -> list[str]:
    return re.split(rf"{BREAK}[\n ]?|\n", _FLOWING.sub(" ", text))


def lines_shown(text: str) -> int:
    """Once the game has wrapped it."""
    return sum(len(textwrap.wrap(one, COLUMNS, break_on_hyphens=False)) or 1 for one in paragraphs(text.rstrip()))


def write_text(text: str, encoding: str | None = None) -> bytes:
    """Without the end mark. Some copies have lost their carriage returns, and the game then draws the line feeds."""
    text = text.replace(BREAK, _BREAK_CODE).replace("\n", "\r\n")
    try:
        data = text.encode(encoding) if encoding else bytes(map(_CODES.__getitem__, text))
    except (KeyError, UnicodeEncodeError) as error:
        character = text[error.start] if isinstance(error, UnicodeEncodeError) else error.args[0]
        raise FormatError(f"{encoding or 'the font'} has no {character!r} (U+{ord(character):04X})") from None
    if odd := data.translate(None, _PRINTABLE):
        raise FormatError(f"it holds a control character (U+{odd[0]:04X}), which the game cannot show")
    return data
