"""PC-speaker and AdLib effects, and IMF music."""

import struct
from typing import NamedTuple

from construct import Bytes, Int8ul, Int16ul, Int32ul, Struct

from formats.errors import FormatError
from formats.schema import DosString, dos_text, parse, take

EFFECT_RATE = 140
TIMER_HZ = 1_193_182
MOST_AFTER_EFFECT = 48  # a name, and the odd stray byte
LONGEST_TAG = 256

SpeakerHeader = Struct("length" / Int32ul, "priority" / Int16ul)
AdLibHeader = Struct(*SpeakerHeader.subcons, "instrument" / Bytes(16), "block" / Int8ul)
MusicLength = Int16ul
MusicTag = Struct("unknown" / Int16ul, "title" / DosString(16))

# Where the first ten instrument bytes go: modulator, then carrier.
INSTRUMENT_REGISTERS = (0x20, 0x23, 0x40, 0x43, 0x60, 0x63, 0x80, 0x83, 0xE0, 0xE3)
FREQUENCY, KEY, CONNECTION, KEY_ON = 0xA0, 0xB0, 0xC0, 0x20

Write = tuple[int, int, int]  # OPL2 register, value, ticks to wait afterwards


class SpeakerEffect(NamedTuple):
    name: str
    priority: int
    pitches: list[float]  # Hz for each tick; 0 is silence


class AdLibEffect(NamedTuple):
    name: str
    priority: int
    writes: list[Write]


class Song(NamedTuple):
    title: str
    writes: list[Write]


def _label(text: str) -> str:
    return text.strip() if text.isascii() and text.isprintable() else ""


def is_effect(data: bytes, *, adlib: bool) -> bool:
    header: int = (AdLibHeader if adlib else SpeakerHeader).sizeof()
    return 0 <= len(data) - header - int.from_bytes(data[:4], "little") <= MOST_AFTER_EFFECT


def is_music(data: bytes) -> bool:
    length = int.from_bytes(data[:2], "little")
    return len(data) >= 2 + length and (length % 4 == 0 or data[2:6] == b"MThd")


def read_speaker_effect(data: bytes) -> SpeakerEffect:
    header = parse(SpeakerHeader, data, "the effect's header")
    ticks = take(data, SpeakerHeader.sizeof(), header.length, "the effect")
    name = _label(dos_text(data, SpeakerHeader.sizeof() + header.length))
    return SpeakerEffect(name, header.priority, [TIMER_HZ / (60 * tick) if tick else 0.0 for tick in ticks])


def read_adlib_effect(data: bytes) -> AdLibEffect:
    header = parse(AdLibHeader, data, "the effect's header")
    notes = take(data, AdLibHeader.sizeof(), header.length, "the effect")
    writes = [(register, value, 0) for register, value in zip(INSTRUMENT_REGISTERS, header.instrument, strict=False)]
    writes.append((CONNECTION, 0, 0))
    for note in notes:
        writes += [(FREQUENCY, note, 0), (KEY, (header.block & 7) << 2 | KEY_ON, 1)] if note else [(KEY, 0, 1)]
    return AdLibEffect(_label(dos_text(data, AdLibHeader.sizeof() + header.length)), header.priority, writes)


def read_song(data: bytes) -> Song:
    """A song with no writes is a placeholder for one that the release lacks."""
    length = parse(MusicLength, data, "the song's length")
    end = MusicLength.sizeof() + length
    if length:
        body, tag = take(data, MusicLength.sizeof(), length, "the song"), data[end:]
    else:  # a placeholder is a tag alone; anything longer is the kind of IMF that has no length, as mods paste in
        body, tag = (data, b"") if len(data) > LONGEST_TAG else (b"", data)
    title = MusicTag.parse(tag).title if len(tag) >= MusicTag.sizeof() else ""
    return Song(_label(title), list(struct.iter_unpack("<BBH", body[: len(body) // 4 * 4])))


def write_speaker_effect(ticks: bytes, *, name: str = "", priority: int = 0) -> bytes:
    return bytes(SpeakerHeader.build({"length": len(ticks), "priority": priority})) + ticks + name.encode() + b"\0"


def write_adlib_effect(notes: bytes, instrument: bytes, block: int, *, name: str = "", priority: int = 0) -> bytes:
    header = {"length": len(notes), "priority": priority, "instrument": instrument, "block": block}
    return bytes(AdLibHeader.build(header)) + notes + name.encode() + b"\0"


def write_song(song: Song) -> bytes:
    body = b"".join(struct.pack("<BBH", *write) for write in song.writes)
    if len(body) > 0xFFFF:
        raise FormatError(f"a song holds {0xFFFF // 4:,} writes at most, and this has {len(song.writes):,}")
    tag = MusicTag.build({"unknown": 0, "title": song.title[:15]}) if song.title else b""
    return bytes(MusicLength.build(len(body)) + body + tag)
