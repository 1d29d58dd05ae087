"""Notices text that is not in the encoding that it was read in."""

import re
from collections.abc import Iterable

from gameassets.assets import Problem
from gameassets.engines.base import Options

RAREST = 200  # one odd word in more than so many is a symbol of the game's font, not a language

_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_DRAWING = bytes([*range(0xB0, 0xE0), 0xF9, 0xFA, 0xFE, 0xFF])
_HIGH_RUN = re.compile(rb"[\x80-\xff]{3,}")
# Greek and mathematics in code page 437, where Windows has its accented letters. E1 is the German sharp s.
_SYMBOL_IN_WORD = re.compile(rb"[a-z][\xe0\xe2-\xf7\xfb\xfc]|[\xe0\xe2-\xe5\xe7-\xf7\xfb\xfc][a-z]")


def _is_odd(word: bytes) -> bool:
    """No language of code page 437 has three different marked letters in a row, or mathematics inside a word."""
    runs = (set(run.translate(None, _DRAWING)) for run in _HIGH_RUN.findall(word))
    return any(len(run) >= 3 for run in runs) or bool(_SYMBOL_IN_WORD.search(word))


def is_foreign(text: bytes) -> bool:
    """Whether this is plainly not code page 437. Accents and drawn boxes are."""
    if text.isascii():
        return False
    words = _WORD.findall(text)
    marked = [word for word in words if not word.translate(None, _DRAWING).isascii()]
    odd = sum(map(_is_odd, marked))
    return odd >= 2 and 3 * odd >= len(marked) and RAREST * odd >= len(words)


def encoding_notes(file: str, texts: Iterable[bytes], options: Options) -> list[Problem]:
    """One note, or none, for a game's text as it is stored. Decode it with errors="replace"."""
    text = b"\n".join(texts)
    if options.encoding:
        if "\ufffd" not in text.decode(options.encoding, "replace"):
            return []
        message = f"some of the text is not valid {options.encoding}, and shows as U+FFFD; try another --encoding"
    elif is_foreign(text):
        message = (
            "the text is not in code page 437; name its encoding with --encoding "
            "(such as cp866 for Russian, cp1255 for Hebrew or cp1252 for Windows)"
        )
    else:
        return []
    return [Problem(file, message, damage=False)]
