"""Text from a game, made safe for a terminal or an XML parser."""

from collections.abc import Sequence

NAMES_SHOWN = 3


def printable(text: str) -> str:
    return (
        text
        if text.isprintable()
        else "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
    )


def some(names: Sequence[str]) -> str:
    """The first few of a list, for a sentence."""
    more = len(names) - NAMES_SHOWN
    return ", ".join(names[:NAMES_SHOWN]) + (f" and {more:,} more" if more > 0 else "")
