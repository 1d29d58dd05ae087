"""Text as editors save it."""

import codecs
import json
from dataclasses import replace

from gameassets.assets import Text
from gameassets.errors import FormatError


def decode(data: bytes) -> str:
    """With or without a byte order mark. Every line ends in a bare line feed."""
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if wide else "utf-8-sig").replace("\r\n", "\n")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise FormatError(f"line {line} is not UTF-8; save the file as that") from None


def parse_json(text: str) -> object:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise FormatError(f"line {error.lineno} is not valid JSON ({error.msg.lower()})") from None
    except (RecursionError, ValueError):
        raise FormatError("it is not valid JSON") from None


def wording(text: str, suffix: str) -> str:
    """What is left without the spacing that editors change unasked."""
    if suffix == "json":
        return json.dumps(parse_json(text), sort_keys=True)
    return "\n".join(line.rstrip(" \t\r") for line in text.split("\n")).rstrip("\n")


def read(data: bytes, before: Text) -> Text:
    """Its lines end as the game's do."""
    text = decode(data)
    if before.suffix == "json":
        parse_json(text)
    return replace(before, text=text.replace("\n", "\r\n") if "\r\n" in before.text else text)
