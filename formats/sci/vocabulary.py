"""The words that a game's parser knows."""

import re
from typing import NamedTuple

from construct import Int16ul, Int24ub

from formats.schema import parse

WordCode = Int24ub  # class << 12 | synonym group
WORD_CLASSES = (
    "number",
    "punctuation",
    "conjunction",
    "association",
    "preposition",
    "article",
    "adjective",
    "pronoun",
    "noun",
    "indicative verb",
    "adverb",
    "imperative verb",
)
OLD_POINTERS, NEW_POINTERS = 2 * 26, 2 * 255
LONGEST_WORD = 255
_OLD_WORD = re.compile(rb"(.)([\0-\x7f]*[\x80-\xff])(...)", re.DOTALL)
_NEW_WORD = re.compile(rb"(.)([^\0]*)\0(...)", re.DOTALL)


class Word(NamedTuple):
    spelling: bytes
    classes: list[str]
    group: int  # shared by synonyms


class WordList(NamedTuple):
    words: list[Word]
    whole: bool  # False: it ends in the middle of a word


def is_word_list(data: bytes) -> bool:
    """Whether vocab.900 is the newer word list, whose first pointer leads just past the pointers, or a grammar."""
    pointers = parse(Int16ul[255], data, "the pointers") if len(data) > NEW_POINTERS else ()
    return min(filter(None, pointers), default=0) in (NEW_POINTERS, NEW_POINTERS + 2)


def read_words(data: bytes, *, newer: bool) -> WordList:
    newer = newer or (not any(data[:OLD_POINTERS]) and len(data) > NEW_POINTERS)
    pattern, position = (_NEW_WORD, NEW_POINTERS) if newer else (_OLD_WORD, OLD_POINTERS)
    words = []
    word = b""
    while found := pattern.match(data, position):
        kept, rest, code = found.groups()
        word = word[: kept[0]] + (rest if newer else rest[:-1] + bytes([rest[-1] & 0x7F]))
        if len(word) > LONGEST_WORD:
            break
        classes, group = divmod(WordCode.parse(code), 1 << 12)
        names = [name for bit, name in enumerate(WORD_CLASSES) if classes >> bit & 1]
        words.append(Word(word, names, group))
        position = found.end()
    return WordList(words, len(data) - position <= 4)
