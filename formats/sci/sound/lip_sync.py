"""When a talker's mouth takes which shape."""

from collections.abc import Sequence
from typing import NamedTuple

from construct import Int8ul, Int16ul, Struct

from formats.schema import parse, word_bytes, words

SYNC_TYPE = 0x8E
END = 0xFFFF

SyncHeader = Struct("type" / Int8ul, "extra" / Int8ul)  # then pairs of words, a tick and a shape, until END


class LipSync(NamedTuple):
    ticks: tuple[int, ...]
    shapes: tuple[int, ...]
    rest: bytes  # what follows the list, or all of it if there is no list


def is_marked(head: bytes) -> bool:
    return head.startswith((bytes([SYNC_TYPE, 0]), bytes([SYNC_TYPE & 0x7F, 0])))


def read_lip_sync(data: bytes) -> LipSync:
    if len(data) >= SyncHeader.sizeof():
        header = parse(SyncHeader, data, "the lip-sync header")
        start = SyncHeader.sizeof() + header.extra
        values = words(data[start:])
        if header.type | 0x80 == SYNC_TYPE and END in values[::2]:
            end = 2 * values[::2].index(END)
            rest = data[start + Int16ul.sizeof() * end :].lstrip(b"\xff")
            return LipSync(values[:end:2], values[1:end:2], rest)
    return LipSync((), (), data)


def write_lip_sync(cues: Sequence[tuple[int, int]]) -> bytes:
    header = bytes(SyncHeader.build({"type": SYNC_TYPE, "extra": 0}))
    return header + word_bytes([*(value for cue in cues for value in cue), END, END])
