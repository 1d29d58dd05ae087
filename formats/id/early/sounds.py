"""A bank of PC-speaker effects, in a file or in the executable."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from construct import Bytes, Default, Int8ul, Int16ul, Struct

from formats import limits
from formats.errors import FormatError
from formats.schema import DosString, parse, word_bytes, words

TIMER_HZ = 1_193_182
MAGIC = b"SND\0"
END = 0xFFFF
UNUSED = "__UnNamed__"
LARGEST = 0x10000

BankHeader = Struct(  # one editor leaves all of it zero
    "magic" / Default(Bytes(4), MAGIC),
    "size" / Int16ul,
    "count" / Int16ul,
    "unknown" / Default(Int16ul, 60),
    "spare" / Default(Bytes(6), bytes(6)),
)
EffectRecord = Struct("offset" / Int16ul, "priority" / Int8ul, "rate" / Default(Int8ul, 8), "name" / DosString(12))
_RECORD: int = EffectRecord.sizeof()

_HEADER = re.compile(rb"SND\0.{6}\0{6}", re.DOTALL)  # many an effect's name ends in the same four bytes


class Effect(NamedTuple):
    name: str
    priority: int
    data: bytes  # a divisor of the timer for each tick; 0 is silence
    offset: int = 0
    whole: bool = True  # it has its end mark, or ends where the bank says that it ends

    @property
    def pitches(self) -> list[float]:
        return [TIMER_HZ / divisor if divisor else 0.0 for divisor in words(self.data)]


def _count(bank: bytes) -> int:
    """The first effect follows the last record."""
    first = int.from_bytes(bank[_RECORD : _RECORD + 2], "little")
    return first // _RECORD - 1 if first % _RECORD == 0 and 2 * _RECORD <= first <= len(bank) else 0


def matches(head: bytes) -> bool:
    return bool(_HEADER.match(head))


def find_bank(image: bytes) -> range | None:
    for mark in _HEADER.finditer(image):
        start, size = mark.start(), BankHeader.parse(mark[0]).size
        if start % 16 == 0 and _count(image[start : start + size]):
            return range(start, start + size)
    return None


def read_bank(bank: bytes) -> dict[int, Effect]:
    """By slot, without the unused ones."""
    count = _count(bank)
    if not count:
        raise FormatError("it is no bank of sounds")
    effects, total = {}, 0
    uncut = parse(BankHeader, bank, "the bank's header").size == len(bank)  # Dave 2's last effect has no end mark
    values = words(bank[:LARGEST]), words(bank[1:LARGEST])
    for slot in range(count):
        record = parse(EffectRecord, bank[_RECORD * (slot + 1) : _RECORD * (slot + 2)], "an effect's record")
        if record.name == UNUSED or not record.offset:
            continue
        rest = values[record.offset % 2][record.offset // 2 :]
        length = 2 * (rest.index(END) if END in rest else len(rest))
        total += length
        limits.OVERLAP.check(total // len(bank))
        data = bank[record.offset : record.offset + length]
        effects[slot] = Effect(record.name, record.priority, data, record.offset, whole=uncut or END in rest)
    return effects


def write_bank(effects: Sequence[Effect]) -> bytes:
    records, body = b"", b""
    for effect in effects:
        records += EffectRecord.build(effect._asdict() | {"offset": _RECORD * (len(effects) + 1) + len(body)})
        body += effect.data + word_bytes([END])
    return bytes(BankHeader.build({"size": _RECORD + len(records + body), "count": len(effects)})) + records + body
