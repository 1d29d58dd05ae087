"""The commands in the manuals that Softdisk's menu program shows."""

import re
from typing import NamedTuple

_COMMAND = re.compile(r"\^(?:(FG|BG|TB)([0-9a-f])|(CE|EP))", re.IGNORECASE)
COLUMNS = 70


class Span(NamedTuple):
    text: str
    colour: int | None  # of the sixteen of text mode


def read_pages(text: str) -> list[list[Span]]:
    """None at all for a text without commands. Tabs and centring become spaces."""
    if not _COMMAND.search(text):
        return []
    pages: list[list[Span]] = [[]]
    colour = None
    for line in text.split("\n"):
        shown, at = _COMMAND.sub("", line), 0
        if "^CE" in line.upper():
            pages[-1].append(Span(" " * ((COLUMNS - len(shown)) // 2), colour))
        for command in _COMMAND.finditer(line):
            pages[-1].append(Span(line[at : command.start()], colour))
            at = command.end()
            match (command[1] or command[3]).upper():
                case "FG":
                    colour = int(command[2], 16)
                case "TB":
                    pages[-1].append(Span(" " * int(command[2], 16), colour))
                case "EP":
                    pages.append([])
        pages[-1].append(Span(line[at:] + "\n", colour))
    return [[span for span in page if span.text] for page in pages if any(span.text.strip() for span in page)]
