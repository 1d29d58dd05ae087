"""Text, message and vocabulary resources."""

import re
from typing import Any

from construct import Int8ul, Int16ul, Int24ub, Int32ul, Padding, PrefixedArray, Struct

from formats import limits
from formats.errors import FormatError
from formats.schema import dos_text, parse

_ADDRESS = ("noun" / Int8ul, "verb" / Int8ul, "condition" / Int8ul, "sequence" / Int8ul, "talker" / Int8ul)
Message2 = Struct(*_ADDRESS[:2], "text" / Int16ul)
Message3 = Struct(*_ADDRESS, "text" / Int16ul, Padding(3))
Message4 = Struct(*_ADDRESS, "text" / Int16ul, "reference" / Int8ul[3], Padding(1))
MESSAGE_FILES = {
    layout: Struct("version" / Int32ul, Padding(spare), "records" / PrefixedArray(Int16ul, record))
    for layout, spare, record in ((2, 0, Message2), (3, 2, Message3), (4, 4, Message4), (5, 4, Message4))
}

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


def read_strings(data: bytes) -> list[str]:
    return data.removesuffix(b"\0").decode("cp437").split("\0") if data else []


def read_messages(data: bytes) -> list[dict[str, Any]]:
    version = parse(Int32ul, data, "the messages' version")
    if version // 1000 not in MESSAGE_FILES:
        raise FormatError(f"message version {version} is unknown")
    messages, total = [], 0
    for record in parse(MESSAGE_FILES[version // 1000], data, "the list of messages").records:
        if record.text > len(data):
            raise FormatError("a message's text lies outside the resource")
        message = {name: value for name, value in record.items() if name not in ("_io", "reference")}
        message["text"] = dos_text(data, record.text)
        total = limits.DECODED_SIZE.check(total + len(message["text"]))
        if any(record.get("reference", ())):
            message["reference"] = dict(zip(("noun", "verb", "condition"), record.reference, strict=True))
        messages.append(message)
    return messages


def is_word_list(data: bytes) -> bool:
    """Whether vocab.900 is the newer word list, whose first pointer leads just past the pointers, or a grammar."""
    pointers = parse(Int16ul[255], data, "the pointers") if len(data) > NEW_POINTERS else ()
    return min(filter(None, pointers), default=0) in (NEW_POINTERS, NEW_POINTERS + 2)


def read_words(data: bytes, newer: bool) -> list[dict[str, Any]]:
    newer = newer or (not any(data[:OLD_POINTERS]) and len(data) > NEW_POINTERS)
    pattern, position = (_NEW_WORD, NEW_POINTERS) if newer else (_OLD_WORD, OLD_POINTERS)
    words: list[dict[str, Any]] = []
    word = b""
    while found := pattern.match(data, position):
        kept, rest, code = found.groups()
        word = word[: kept[0]] + (rest if newer else rest[:-1] + bytes([rest[-1] & 0x7F]))
        if len(word) > LONGEST_WORD:
            break
        classes, group = divmod(WordCode.parse(code), 1 << 12)
        names = [name for bit, name in enumerate(WORD_CLASSES) if classes >> bit & 1]
        words.append({"word": word.decode("cp437"), "classes": names, "group": group})
        position = found.end()
    if len(data) - position > 4:
        raise FormatError("the word list ends in the middle of a word")
    return words
