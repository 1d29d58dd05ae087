"""What a song's program numbers mean: the MT-32 bank of patch 1, and the General MIDI table of patch 4."""

from collections.abc import Sequence
from typing import NamedTuple

from construct import Bytes, Const, Default, GreedyBytes, Int8sl, Int8ul, Int16ul, Padding, Prefixed, Struct
from construct import Optional as Maybe

from formats.errors import FormatError
from formats.schema import DosString, parse
from formats.sci.sound.events import Event, read_events

MT32_PATCH, GENERAL_MIDI_PATCH = 1, 4
PRESETS_A, PRESETS_B, CUSTOM, RHYTHM = range(4)  # the groups of timbres
GROUP_SIZE = 64
PROGRAMS_IN_PART = 48
FIRST_RHYTHM_KEY = 24
UNSHIFTED_KEY, UNSHIFTED_PITCH = 24, 36
# How far a partial's pitch moves with the key: by a semitone, or by one that is slightly stretched.
FOLLOWS_KEYS = (11, 15, 16)
SILENT = 0xFF

ProgramRecord = Struct(
    "group" / Int8ul,
    "number" / Int8ul,
    "key_shift" / Int8ul,
    "fine_tune" / Default(Int8ul, 50),
    "bend_range" / Int8ul,
    Padding(3),
)
PartialRecord = Struct("pitch" / Int8ul, Padding(1), "key_follow" / Int8ul, Padding(55))
TimbreRecord = Struct(
    "name" / DosString(10),
    Padding(2),
    "sounding" / Int8ul,  # a bit for each partial
    Padding(1),
    "partials" / PartialRecord[4],
)
RhythmRecord = Struct("timbre" / Int8ul, "level" / Int8ul, Padding(2))
BankHead = Struct(
    Padding(107),  # words for the MT-32's display, its volume and its reverb
    "programs" / ProgramRecord[PROGRAMS_IN_PART],
    "timbre_count" / Int8ul,
)
BankTail = Struct(
    "more" / Maybe(Struct(Const(b"\xab\xcd"), "programs" / ProgramRecord[PROGRAMS_IN_PART])),
    "rhythm" / Maybe(Struct(Const(b"\xdc\xba"), "sounds" / RhythmRecord[64], Padding(9))),
)
TableRecord = Struct(
    "programs" / Bytes(128),  # SILENT, or from 128 up a drum key
    "key_shifts" / Int8sl[128],
    "volume_changes" / Int8sl[128],
    "drum_keys" / Bytes(128),
    "drum_volume_change" / Int8sl,
    "velocity_choices" / Bytes(128),
    "velocities" / Bytes(128)[4],
    "setup" / Prefixed(Int16ul, GreedyBytes),
    "spare" / GreedyBytes,
)


class Program(NamedTuple):
    group: int
    number: int
    key_shift: int = 0
    bend_range: int = 12


class Timbre(NamedTuple):
    name: str
    pitched: bool = True  # it plays tunes; an effect sounds much the same on any key
    key_shift: int = 0  # whole octaves by which all its partials lie off the key


class RhythmKey(NamedTuple):
    timbre: int  # a custom one, or from GROUP_SIZE up one of the rhythm group
    level: int  # of 100


class Bank(NamedTuple):
    programs: list[Program]  # those past its end are the presets of their own number
    timbres: list[Timbre]
    rhythm: dict[int, RhythmKey]  # empty: as the MT-32 starts


class MidiTable(NamedTuple):
    """Each sequence is by the song's own program, but `drum_keys` by its key."""

    programs: bytes
    key_shifts: Sequence[int]
    volume_changes: Sequence[int]
    drum_keys: bytes
    drum_volume_change: int
    velocity_choices: bytes
    velocities: Sequence[bytes]
    setup: list[Event]


def _read_timbre(data: bytes, offset: int) -> Timbre:
    record = parse(TimbreRecord, data, "a timbre", offset)
    partials = [partial for index, partial in enumerate(record.partials) if record.sounding >> index & 1]
    shifts = {partial.pitch - UNSHIFTED_PITCH for partial in partials if partial.key_follow in FOLLOWS_KEYS}
    shift = min(shifts) if len(shifts) == 1 and min(shifts) in (-24, -12, 12, 24) else 0
    name = " ".join("".join(letter if letter.isprintable() else " " for letter in record.name).split())
    return Timbre(name, pitched=bool(shifts), key_shift=shift)


def read_bank(data: bytes) -> Bank:
    head = parse(BankHead, data, "the MT-32 bank")
    end = BankHead.sizeof() + head.timbre_count * TimbreRecord.sizeof()
    tail = parse(BankTail, data, "the MT-32 bank's end", end)
    records = [*head.programs, *(tail.more.programs if tail.more else ())]
    if head.timbre_count > GROUP_SIZE or 2 * sum(record.group > RHYTHM for record in records) > len(records):
        raise FormatError("it is not an MT-32 bank")
    programs = [
        Program(record.group, record.number, min(record.key_shift, 48) - UNSHIFTED_KEY, min(record.bend_range, 24))
        for record in records
    ]
    timbres = [_read_timbre(data, offset) for offset in range(BankHead.sizeof(), end, TimbreRecord.sizeof())]
    keys = enumerate(tail.rhythm.sounds if tail.rhythm else (), FIRST_RHYTHM_KEY)
    return Bank(programs, timbres, {key: RhythmKey(record.timbre, min(record.level, 100)) for key, record in keys})


def write_bank(bank: Bank) -> bytes:
    parts = 2 if len(bank.programs) > PROGRAMS_IN_PART else 1
    presets = [Program(*divmod(number, GROUP_SIZE)) for number in range(len(bank.programs), parts * PROGRAMS_IN_PART)]
    programs = [one._asdict() | {"key_shift": one.key_shift + UNSHIFTED_KEY} for one in [*bank.programs, *presets]]
    out = BankHead.build({"programs": programs[:PROGRAMS_IN_PART], "timbre_count": len(bank.timbres)})
    for timbre in bank.timbres:
        partial = {"pitch": UNSHIFTED_PITCH + timbre.key_shift, "key_follow": FOLLOWS_KEYS[0] if timbre.pitched else 3}
        out += TimbreRecord.build({"name": timbre.name.ljust(10), "sounding": 1, "partials": [partial] * 4})
    keys = [bank.rhythm.get(FIRST_RHYTHM_KEY + index, RhythmKey(127, 100))._asdict() for index in range(64)]
    more = {"programs": programs[PROGRAMS_IN_PART:]} if parts == 2 else None
    return bytes(out + BankTail.build({"more": more, "rhythm": {"sounds": keys} if bank.rhythm else None}))


def read_midi_table(data: bytes) -> MidiTable:
    """Its length must add up, for early games keep something else under the same number."""
    record = parse(TableRecord, data, "the General MIDI table")
    if len(record.spare) > 1:
        raise FormatError("it is not a General MIDI table")
    table = MidiTable(*(record[name] for name in MidiTable._fields))
    return table._replace(setup=read_events(record.setup, timed=False).events)


def write_midi_table(table: MidiTable) -> bytes:
    setup = b"".join(message for _, message in table.setup)
    return bytes(TableRecord.build(table._asdict() | {"setup": setup, "spare": b""}))
