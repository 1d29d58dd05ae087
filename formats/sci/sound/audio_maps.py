"""The maps that say where clips lie in an audio volume, and the names of loose spoken lines."""

import io
import itertools
import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from construct import Computed, Const, ConstructError, If, Int8ul, Int16ub, Int16ul, Int24ul, Int32ul, Struct, this

from formats import limits
from formats.errors import FormatError
from formats.schema import parse, parse_all

EFFECTS_MAP = 65535
END = 0xFF
HAS_SYNC, HAS_SECOND_SYNC, SEQUENCE_BITS = 0x80, 0x40, 0x3F
AUDIO_TYPE, NUMBER_BITS = 13, 11

EffectByOffset = Struct("number" / Int16ul, "offset" / Int32ul)
EffectByStep = Struct("number" / Int16ul, "offset" / Int24ul)  # from the one before
PaddedEffect = Struct("number" / Int16ul, Const(b"\xff\xff"), "offset" / Int32ul)
SizedEffect = Struct("number" / Int16ub, "offset" / Int32ul, "size" / Int32ul)

_ADDRESS = ("noun" / Int8ul, "verb" / Int8ul, "condition" / Int8ul, "sequence" / Int8ul)
EarlyLine = Struct(*_ADDRESS, "offset" / Int32ul, "sync" / Int16ul, "second_sync" / Computed(0))
_LATE = (*_ADDRESS, "offset" / Int24ul, "sync" / If(this.sequence & HAS_SYNC, Int16ul))
LateLine = Struct(*_LATE, "second_sync" / Computed(0))
TwoSyncLine = Struct(*_LATE, "second_sync" / If(this.sequence & HAS_SECOND_SYNC, Int16ul))
LateBase = Int32ul  # where the steps of a late map begin

CdRecord = Struct("number" / Int16ul, "place" / Int32ul, "size" / Int32ul)

_LOOSE_NAME = re.compile(r"[@#ABST]([0-9A-Z]{3})([0-9A-Z]{2})([0-9A-Z]{2})\.([0-9A-Z]{2})([0-9A-Z])")
_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"


class Line(NamedTuple):
    """The address of a message."""

    module: int
    noun: int
    verb: int
    condition: int
    sequence: int


class MapEntry(NamedTuple):
    key: int | Line  # an effect's number, or the message that is spoken
    offset: int
    sync_size: int = 0  # lip-sync data lies at `offset`, and the clip after it

    @property
    def start(self) -> int:
        return self.offset + self.sync_size


class AudioMap(NamedTuple):
    entries: list[MapEntry]
    whole: bool  # it ends with its end mark


class CdEntry(NamedTuple):
    number: int
    volume: int
    offset: int
    size: int


class Holds(Enum):
    EFFECTS = auto()
    SPEECH = auto()


class AudioMapLayout(NamedTuple):
    holds: Holds
    record: Any
    end_size: int  # bytes of FF
    by_steps: bool = False

    @property
    def has_base(self) -> bool:
        return self.by_steps and self.holds is Holds.SPEECH


BY_OFFSET = AudioMapLayout(Holds.EFFECTS, EffectByOffset, 6)
BY_STEP = AudioMapLayout(Holds.EFFECTS, EffectByStep, 5, by_steps=True)
PADDED = AudioMapLayout(Holds.EFFECTS, PaddedEffect, 8)
SIZED = AudioMapLayout(Holds.EFFECTS, SizedEffect, 10)
EARLY = AudioMapLayout(Holds.SPEECH, EarlyLine, 10)
LATE = AudioMapLayout(Holds.SPEECH, LateLine, 11, by_steps=True)
TWO_SYNCS = AudioMapLayout(Holds.SPEECH, TwoSyncLine, 11, by_steps=True)


def _is_end(data: bytes, position: int, layout: AudioMapLayout) -> bool:
    if layout.holds is Holds.SPEECH:
        return data[position + 3 : position + 4] == bytes([END])
    return data[position : position + 2] == bytes([END, END])


def read_audio_map(data: bytes, number: int, layout: AudioMapLayout) -> AudioMap:
    """As many entries as there are before the end mark, or before the data gives out."""
    stream = io.BytesIO(data)
    entries: list[MapEntry] = []
    try:
        offset = LateBase.parse_stream(stream) if layout.has_base else 0
        while not _is_end(data, stream.tell(), layout):
            record = layout.record.parse_stream(stream)
            offset = record.offset + (offset if layout.by_steps else 0)
            if layout.holds is Holds.EFFECTS:
                entries.append(MapEntry(record.number, offset))
            else:
                line = Line(number, record.noun, record.verb, record.condition, record.sequence & SEQUENCE_BITS)
                entries.append(MapEntry(line, offset, (record.sync or 0) + (record.second_sync or 0)))
            limits.ENTRIES.check(len(entries))
    except ConstructError:
        return AudioMap(entries, whole=False)
    return AudioMap(entries, whole=True)


def readings(data: bytes, number: int) -> Iterator[AudioMap]:
    """The map under each layout that its number allows. The length of its end mark says which is likeliest."""
    layouts = [BY_STEP, BY_OFFSET] if number == EFFECTS_MAP else [LATE, TWO_SYNCS, EARLY]
    if number == 0:
        # The fourth byte of a speech map is a line's sequence, which counts from 1.
        layouts = [PADDED, SIZED, *layouts] if data[3:4] == b"\0" else [*layouts, PADDED, SIZED]
    end_size = len(data) - len(data.rstrip(bytes([END])))
    for layout in sorted(layouts, key=lambda layout: layout.end_size != end_size):
        yield read_audio_map(data, number, layout)


def write_audio_map(entries: Sequence[MapEntry], layout: AudioMapLayout) -> bytes:
    before = entries[0].offset if layout.has_base and entries else 0
    parts = [LateBase.build(before)] if layout.has_base else []
    for entry in entries:
        fields = {"offset": entry.offset - (before if layout.by_steps else 0), "size": 0}
        before = entry.offset
        if isinstance(entry.key, int):
            parts.append(layout.record.build(fields | {"number": entry.key}))
            continue
        second = entry.sync_size // 2 if layout is TWO_SYNCS else 0
        flags = (HAS_SYNC if entry.sync_size and layout.by_steps else 0) | (HAS_SECOND_SYNC if second else 0)
        syncs = {"sequence": entry.key.sequence | flags, "sync": entry.sync_size - second, "second_sync": second}
        parts.append(layout.record.build(fields | entry.key._asdict() | syncs))
    return b"".join(parts) + bytes([END]) * layout.end_size


def _cd_offset_bits(*, typed: bool) -> int:
    return 25 if typed else 28


def read_cd_map(data: bytes) -> list[CdEntry]:
    """The AUDIO00N.MAP of an SCI1 CD. In the older kind, each number has the resource's type above it."""
    limits.ENTRIES.check(len(data) // CdRecord.sizeof())
    typed = parse(CdRecord, data, "the audio map").number >> NUMBER_BITS == AUDIO_TYPE
    records = itertools.takewhile(lambda record: record.number != 0xFFFF, parse_all(CdRecord, data, "the audio map"))
    entries = []
    for record in records:
        volume, offset = divmod(record.place, 1 << _cd_offset_bits(typed=typed))
        number = record.number % (1 << NUMBER_BITS) if typed else record.number
        entries.append(CdEntry(number, volume, offset, record.size))
    return entries


def write_cd_map(entries: Sequence[CdEntry], *, typed: bool = False) -> bytes:
    type_bits, offset_bits = AUDIO_TYPE << NUMBER_BITS if typed else 0, _cd_offset_bits(typed=typed)
    records = [
        {"number": type_bits | entry.number, "place": entry.volume << offset_bits | entry.offset, "size": entry.size}
        for entry in entries
    ]
    return b"".join(map(CdRecord.build, records)) + bytes([END]) * int(CdRecord.sizeof())


def line_of_name(file_name: str) -> Line | None:
    """A loose clip or lip-sync file is named after its message, in base 36."""
    found = _LOOSE_NAME.fullmatch(file_name.upper())
    return Line(*(int(digits, 36) for digits in found.groups())) if found else None


def name_of_line(line: Line, prefix: str = "@") -> str:
    fields = []
    for value, width in zip(line, (3, 2, 2, 2, 1), strict=True):
        if value >= 36**width:
            raise FormatError(f"{value} does not fit in the name of a loose clip")
        fields.append("".join(_DIGITS[value // 36**place % 36] for place in reversed(range(width))))
    return f"{prefix}{''.join(fields[:3])}.{''.join(fields[3:])}"
