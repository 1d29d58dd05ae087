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
    22: "robot", 23: "vmd", 24: "duck", 25: "clut", 26: "tga", 27: "zzz",
}  # fmt: skip
_SUFFIXES_SCI21 = {"chunk": "chk", "robot": "rbt", "animation": "ani", "duck": "duk", "clut": "clu"}
# Art for other displays than VGA, and SCI3's scripts.
_OTHER_SUFFIXES = {"view": ("v16", "v32", "v64"), "pic": ("p16", "p32", "p64"), "script": ("csc",)}

TYPE_FLAG = 0x80
LAST_NUMBER = 0xFFFF
LARGEST_RESOURCE = 0xFFFF  # before SCI2, and wherever offsets are 16 bits wide
EXTRA_HEADERS = {0x80: 24, 0x81: 2, 0x84: 8}
# From SCI1.1 on, loaders expect these types to have a longer header. SCI2 shortened that of pictures.
LONG_HEADERS = {"view": 0x80, "pic": 0x80, "palette": 0x81}
LONG_HEADERS_SCI32 = LONG_HEADERS | {"pic": 0x81}

PatchHeader = Struct(
    "type" / Int8ul,  # usually with TYPE_FLAG
    "extra" / Int8ul,  # bytes to skip before the body, or a key of EXTRA_HEADERS
)

_TYPE_BY_SUFFIX = {
    suffix: type for type, name in NAMES.items() for suffix in (SUFFIXES[name], *_OTHER_SUFFIXES.get(name, ()))
}
_EARLY_NAME = re.compile(rf"({'|'.join(SUFFIXES)})\.([0-9]{{3,5}})")
_LATE_NAME = re.compile(rf"([0-9]{{1,5}})\.({'|'.join(_TYPE_BY_SUFFIX)})")


class Key(NamedTuple):
    type: int
    number: int


def check_size(size: int) -> None:
    if size > LARGEST_RESOURCE:
        raise FormatError(f"the resource would take {size:,} bytes, and the game holds {LARGEST_RESOURCE:,} at most")


def key_of_patch(file_name: str) -> Key | None:
    if found := _EARLY_NAME.fullmatch(file_name.lower()):
        key = Key(NUMBERS[found[1]], int(found[2]))
    elif found := _LATE_NAME.fullmatch(file_name.lower()):
        key = Key(_TYPE_BY_SUFFIX[found[2]], int(found[1]))
    else:
        return None
    return key if key.number <= LAST_NUMBER else None


def patch_name(type_name: str, number: int, *, early: bool) -> str:
    suffix = SUFFIXES.get(type_name) or _SUFFIXES_SCI21.get(type_name, type_name)
    return f"{type_name}.{number:03}" if early else f"{number}.{suffix}"


def _extra_size(extra: int, type_name: str, head: bytes) -> int:
    if extra < 0x80 or extra == 0x84 or type_name not in LONG_HEADERS or (type_name, extra) == ("pic", 0x81):
        return EXTRA_HEADERS.get(extra, extra)
    # The type says how long the header is, and its fourth byte how much more there is to skip.
    return EXTRA_HEADERS[LONG_HEADERS[type_name]] + int.from_bytes(head[3:4])


def body_start(head: bytes, size: int, key: Key) -> int:
    """Where the resource begins in a patch file of `size` bytes that starts with `head`."""
    if NAMES[key.type] == "audio":
        return 0  # the patch header is part of the clip's own
    header = parse(PatchHeader, head, "the patch's header")
    if header.type & ~TYPE_FLAG != key.type:
        raise FormatError(f"its first byte does not mark a {NAMES[key.type]} patch")
    start: int = PatchHeader.sizeof() + _extra_size(header.extra, NAMES[key.type], head)
    if start > size:
        raise FormatError("the patch's header is cut short")
    return start


def read_patch(data: bytes, key: Key) -> bytes:
    return data[body_start(data, len(data), key) :]


def write_patch(body: bytes, type: int, extra: int = 0) -> bytes:
    header = PatchHeader.build({"type": type | TYPE_FLAG, "extra": extra})
    return bytes(header) + bytes(EXTRA_HEADERS.get(extra, 0)) + body
