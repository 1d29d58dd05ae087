"""Resource types, and the patch files that hold one resource each."""

import re
from typing import NamedTuple

from construct import Int8ul, Struct

from formats.errors import FormatError
from formats.schema import parse

SUFFIXES = {
    "view": "v56", "pic": "p56", "script": "scr", "text": "tex", "sound": "snd", "memory": "mem", "vocab": "voc",
    "font": "fon", "cursor": "cur", "patch": "pat", "bitmap": "bit", "palette": "pal", "cdaudio": "cda",
    "audio": "aud", "sync": "syn", "message": "msg", "map": "map", "heap": "hep", "audio36": "a36", "sync36": "s36",
    "translation": "trn",
}  # fmt: skip
NAMES = dict(enumerate(SUFFIXES))
NUMBERS = {name: number for number, name in NAMES.items()}
NAMES_SCI21 = NAMES | {
    3: "animation", 5: "etc", 12: "audio", 18: "chunk", 19: "audio36", 20: "sync36", 21: "translation",
    22: "robot", 23: "vmd",
}  # fmt: skip
_SUFFIXES_SCI21 = {"chunk": "chk", "robot": "rbt", "animation": "ani"}

TYPE_FLAG = 0x80
EXTRA_HEADERS = {0x80: 24, 0x81: 2, 0x84: 8}
# From SCI1.1 on, loaders expect these types to have a longer header.
LONG_HEADERS = {"view": 0x80, "pic": 0x80, "palette": 0x81}

PatchHeader = Struct(
    "type" / Int8ul,  # with TYPE_FLAG
    "extra" / Int8ul,  # bytes to skip before the body, or a key of EXTRA_HEADERS
)

_TYPE_BY_WORD = {word: type for type, name in NAMES.items() for word in (name, SUFFIXES[name])}
_EARLY_NAME = re.compile(rf"({'|'.join(SUFFIXES)})\.([0-9]{{3,5}})")
_LATE_NAME = re.compile(rf"([0-9]{{1,5}})\.({'|'.join(SUFFIXES.values())})")


class Key(NamedTuple):
    type: int
    number: int


def key_of_patch(file_name: str) -> Key | None:
    if found := _EARLY_NAME.fullmatch(file_name.lower()):
        return Key(_TYPE_BY_WORD[found[1]], int(found[2]))
    if found := _LATE_NAME.fullmatch(file_name.lower()):
        return Key(_TYPE_BY_WORD[found[2]], int(found[1]))
    return None


def patch_name(type_name: str, number: int, early: bool) -> str:
    suffix = SUFFIXES.get(type_name) or _SUFFIXES_SCI21.get(type_name, type_name)
    return f"{type_name}.{number:03}" if early else f"{number}.{suffix}"


def read_patch(data: bytes, key: Key) -> bytes:
    if NAMES[key.type] == "audio":
        return data  # the patch header is part of the clip's own
    header = parse(PatchHeader, data, "the patch's header")
    if header.type & ~TYPE_FLAG != key.type:
        raise FormatError(f"its first byte does not mark a {NAMES[key.type]} patch")
    start = PatchHeader.sizeof() + EXTRA_HEADERS.get(header.extra, header.extra)
    if start > len(data):
        raise FormatError("the patch's header is cut short")
    return data[start:]


def write_patch(body: bytes, type: int, extra: int = 0) -> bytes:
    return (
        bytes(PatchHeader.build({"type": type | TYPE_FLAG, "extra": extra})) + bytes(EXTRA_HEADERS.get(extra, 0)) + body
    )
