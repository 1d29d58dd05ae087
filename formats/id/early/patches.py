"""The scripts of CKPatch, with which a mod changes the program as it starts."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from formats import limits

_TOKEN = re.compile(r'"[^"\r\n]*"|#[^\r\n]*|[^\s"#]+')
_NUMBER = re.compile(r"(?:(?:\$|0x)([0-9a-f]{1,8})|([0-9]{1,10}))(w|l|rl)?", re.IGNORECASE)
_WIDTHS = {"": 1, "w": 2, "l": 4, "rl": 4}


class Patch(NamedTuple):
    version: str  # of the executable that it is for; empty for any
    offset: int  # in the load image
    data: bytes = b""
    file: str = ""  # in upper case; it holds the data


class Script(NamedTuple):
    extension: str  # of the game's files, in upper case; empty if it does not say
    patches: list[Patch]


def _commands(text: str) -> Iterator[list[str]]:
    command: list[str] = []
    for token in _TOKEN.findall(text):
        if token.startswith("%"):
            yield command
            command = []
        if not token.startswith("#"):
            command.append(token)
    yield command


def _number(token: str) -> tuple[int, int] | None:
    """Its value, and its width in bytes."""
    found = _NUMBER.fullmatch(token)
    return found and (int(found[1], 16) if found[1] else int(found[2]), _WIDTHS[(found[3] or "").lower()])


def _data(tokens: list[str]) -> bytes:
    """Up to the first token that is neither a string nor a number."""
    data = bytearray()
    for token in tokens:
        if token.startswith('"'):
            data += token[1:-1].encode("latin-1")
        elif number := _number(token):
            data += (number[0] % 256 ** number[1]).to_bytes(number[1], "little")
        else:
            break
    return bytes(data)


def read_script(data: bytes) -> Script:
    extension, version, patches = "", "", []
    for command in filter(None, _commands(data.decode("latin-1"))):
        match [command[0].lower(), *command[1:]]:
            case ["%end", *_]:
                break
            case ["%ext", name, *_]:
                extension = name.upper()
            case ["%version", name, *_]:
                version = "" if name.upper() == "ALL" else name
            case ["%patch", place, *values] if offset := _number(place):
                patches.append(Patch(version, offset[0], _data(values)))
            case ["%patchfile", place, path, *_] if offset := _number(place):
                patches.append(Patch(version, offset[0], file=re.split(r"[\\/]", path.strip('"'))[-1].upper()))
    limits.ENTRIES.check(len(patches))
    return Script(extension, patches)
