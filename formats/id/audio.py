"""PC-speaker and AdLib effects, and IMF music."""

import struct
from collections.abc import Iterable
from typing import NamedTuple

from construct import Bytes, Int8ul, Int16ul, Int32ul, Struct

from formats.errors import FormatError
from formats.id.text import DOS_CODEC, recoded
from formats.schema import DosString, dos_text, parse, take

EFFECT_RATE = 140
TIMER_HZ = 1_193_182
MOST_AFTER_EFFECT = 48  # a name, and the odd stray byte
LONGEST_TAG = 256

SpeakerHeader = Struct("length" / Int32ul, "priority" / Int16ul)
AdLibHeader = Struct(*SpeakerHeader.subcons, "instrument" / Bytes(16), "block" / Int8ul)
MusicLength = Int16ul
LongMusicLength = Int32ul  # in some early releases
MusicTag = Struct("unknown" / Int16ul, "title" / DosString(16))

# Where the first ten instrument bytes go: modulator, then carrier.
INSTRUMENT_REGISTERS = (0x20, 0x23, 0x40, 0x43, 0x60, 0x63, 0x80, 0x83, 0xE0, 0xE3)
FREQUENCY, KEY, CONNECTION, KEY_ON = 0xA0, 0xB0, 0xC0, 0x20
KEY_REGISTERS = bytes([*range(KEY, KEY + 9), 0xBD])  # the last is the drums'
_OPERATORS = [base + offset for base in (0x20, 0x40, 0x60, 0x80, 0xE0) for offset in range(0x16)]
_CHANNELS = [base + channel for base in (FREQUENCY, KEY, CONNECTION) for channel in range(9)]
REGISTERS = bytes([1, 2, 3, 4, 8, 0xBD, *_OPERATORS, *_CHANNELS])

Write = tuple[int, int, int]  # OPL2 register, value, ticks to wait afterwards

SPEAKER_HEADER_SIZE: int = SpeakerHeader.sizeof()
ADLIB_HEADER_SIZE: int = AdLibHeader.sizeof()


class SpeakerEffect(NamedTuple):
    name: str
    priority: int
    pitches: list[float]  # Hz for each tick; 0 is silence


class AdLibEffect(NamedTuple):
    name: str
    priority: int
    writes: list[Write]  # none if it is silent


class Song(NamedTuple):
    title: str
    writes: list[Write]


def _label(text: str, codec: str) -> str:
    """Unnamed sounds have junk for a name, so letters beyond ASCII count only in an encoding that the user gave."""
    label = recoded(text, codec)
    return label.strip() if label.isprintable() and (label.isascii() or codec != DOS_CODEC) else ""


def is_effect(data: bytes, *, adlib: bool) -> bool:
    header = ADLIB_HEADER_SIZE if adlib else SPEAKER_HEADER_SIZE
    return 0 <= len(data) - header - int.from_bytes(data[:4], "little") <= MOST_AFTER_EFFECT


def is_midi(data: bytes) -> bool:
    """A MIDI file after the length."""
    return data[2:6] == b"MThd"


def _song_span(data: bytes) -> slice:
    """Where a song's records lie: of the readings of its length, the one that names most of the chip's registers."""
    short, long = (int.from_bytes(data[:size], "little") for size in (MusicLength.sizeof(), LongMusicLength.sizeof()))
    if len(data) - short > 0x10000:  # the length has wrapped
        short += (len(data) - 2 - short) & ~0xFFFF
    readings = [slice(2, 2 + short)]
    if 0 < long <= len(data) - 4:
        readings.append(slice(4, 4 + long))
    # Mods paste in the kind of IMF that has no length. A placeholder also begins with 0, and is a tag alone.
    if not short and (len(data) > LONGEST_TAG or _is_short_song(data)):
        readings.append(slice(0, len(data)))
    return max(readings, key=lambda span: _count_registers(data[span.start : span.stop]))


def _is_short_song(data: bytes) -> bool:
    """A tag's letters pass for registers, but read as delays they are far too long."""
    return _has_notes(data) and 5 * _count_registers(data) >= len(data) and max(data[3::4], default=0) < ord(" ")


def _count_registers(records: bytes) -> int:
    return len(records[::4]) - len(records[::4].translate(None, REGISTERS))


def _has_notes(records: bytes) -> bool:
    return any(register in KEY_REGISTERS for register in records[::4])


def song_end(data: bytes) -> int:
    """Where the records of a song, or a MIDI file, end by its length."""
    return 2 + int.from_bytes(data[:2], "little") if is_midi(data) else int(_song_span(data).stop)


def is_music(data: bytes) -> bool:
    """Whether the length fits, and what it covers is mostly writes to the chip, with notes among them."""
    if is_midi(data):
        return True
    span = _song_span(data)
    return (
        span.stop <= len(data)
        and _has_notes(data[span])
        and _is_for_chip(zip(data[span][::4], data[span][1::4], strict=False))
    )


def _is_for_chip(writes: Iterable[tuple[int, int]]) -> bool:
    """Register 0 pads a long wait, and recorded songs begin by writing 0 to every number."""
    named = bytes(register for register, value in writes if register and value)
    return 10 * len(named.translate(None, REGISTERS)) <= len(named)


def writes_to_chip(song: Song) -> bool:
    """Nothing else shows damage to a song that is stored as it is."""
    return _is_for_chip((register, value) for register, value, _ in song.writes)


def read_speaker_effect(data: bytes, codec: str = DOS_CODEC) -> SpeakerEffect:
    header = parse(SpeakerHeader, data, "the effect's header")
    ticks = take(data, SPEAKER_HEADER_SIZE, header.length, "the effect")
    name = _label(dos_text(data, SPEAKER_HEADER_SIZE + header.length), codec)
    return SpeakerEffect(name, header.priority, [TIMER_HZ / (60 * tick) if tick else 0.0 for tick in ticks])


def read_adlib_effect(data: bytes, codec: str = DOS_CODEC) -> AdLibEffect:
    """The writes end with the release of the last note, as the game's do."""
    header = parse(AdLibHeader, data, "the effect's header")
    notes = take(data, ADLIB_HEADER_SIZE, header.length, "the effect")
    writes = [(register, value, 0) for register, value in zip(INSTRUMENT_REGISTERS, header.instrument, strict=False)]
    writes.append((CONNECTION, 0, 0))
    for note in notes:
        writes += [(FREQUENCY, note, 0), (KEY, (header.block & 7) << 2 | KEY_ON, 1)] if note else [(KEY, 0, 1)]
    name = _label(dos_text(data, ADLIB_HEADER_SIZE + header.length), codec)
    return AdLibEffect(name, header.priority, [*writes, (KEY, 0, 0)] if any(notes) else [])


def read_song(data: bytes, codec: str = DOS_CODEC) -> Song:
    """A song with no writes is a placeholder for one that the release lacks."""
    parse(MusicLength, data, "the song's length")
    span = _song_span(data)
    body = take(data, span.start, span.stop - span.start, "the song")
    tag = data[span.stop :] if body else data
    title = MusicTag.parse(tag).title if len(tag) >= MusicTag.sizeof() else ""
    return Song(_label(title, codec), list(struct.iter_unpack("<BBH", body[: len(body) // 4 * 4])))


def as_imf(data: bytes) -> bytes:
    """A song as players know it: with a length of two bytes, or with none if that cannot hold it."""
    span = _song_span(data)
    body = data[span]
    if span.start and len(body) > 0xFFFF:
        return bytes(4) + body
    return bytes(MusicLength.build(len(body))) + data[span.start :] if span.start else data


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
