"""Sound resources: MIDI-like events for several devices, and sometimes a sample."""

from functools import partial
from typing import NamedTuple

from construct import Int8ul, Int16ul, Padding, Struct

from formats import limits
from formats.errors import FormatError
from formats.schema import parse, take
from formats.sci.audio import Clip

TICKS_PER_SECOND = 60
LONG_DELAY, STOP, SYSEX, SYSEX_END = 0xF8, 0xFC, 0xF0, 0xF7
LIST_END, SAMPLE_CHANNEL, NOT_A_TRACK = 0xFF, 0xFE, 0xF0
DRUMS, GAME_CHANNEL = 9, 15
LOOP_POINT = 127
SIERRA_CONTROLLERS = {0x4B, 0x4C, 0x4E, 0x50, 0x52, 0x60}

# In order of preference: the fullest arrangement comes first.
SCI0_DEVICES = {0x01: "MT-32", 0x04: "AdLib", 0x02: "FB-01", 0x40: "Amiga", 0x10: "PCjr", 0x20: "PC speaker"}
EARLIEST_DEVICES = {0x01: "MT-32", 0x02: "PCjr", 0x04: "PC speaker"}
SCI1_DEVICES = {7: "General MIDI", 12: "MT-32", 0: "AdLib", 9: "CMS", 6: "Amiga", 19: "PCjr", 18: "PC speaker"}

Sci0Header = Struct("has_sample" / Int8ul, "channels" / Struct("voices" / Int8ul, "devices" / Int8ul)[16])
EarliestHeader = Struct("has_sample" / Int8ul, "channels" / Struct("devices" / Int8ul)[16])
Sci0Sample = Struct(Padding(14), "rate" / Int16ul, Padding(16), "length" / Int16ul, Padding(10))
ChannelItem = Struct(Padding(2), "offset" / Int16ul, "size" / Int16ul)
Sci1Sample = Struct(Padding(2), "rate" / Int16ul, "length" / Int16ul, "start" / Int16ul, "end" / Int16ul)

Event = tuple[int, bytes]  # the tick, and a whole MIDI message


class Score(NamedTuple):
    device: str
    events: list[Event]
    markers: list[tuple[int, str]]
    length: int  # in ticks


class SoundResource(NamedTuple):
    score: Score | None  # for the best device that has notes
    devices: list[str]
    clips: list[Clip]


class _Stream(NamedTuple):
    events: list[Event]
    length: int
    end: int  # the offset after it


def _read_events(data: bytes, position: int, must_stop: bool) -> _Stream:
    events: list[Event] = []
    tick = status = 0
    while position < len(data):
        delay = data[position]
        position += 1
        if delay == STOP:
            return _Stream(events, tick, position)
        tick += 240 if delay == LONG_DELAY else delay
        if delay == LONG_DELAY or position == len(data):
            continue
        if data[position] & 0x80:
            status = data[position]
            position += 1
        if status == STOP:
            return _Stream(events, tick, position)
        if status == SYSEX:
            end = data.find(SYSEX_END, position)
            body = take(data, position, end - position, "a system-exclusive message")
            events.append((tick, bytes([SYSEX, *(byte & 0x7F for byte in body), SYSEX_END])))
            position = end + 1
            continue
        body = take(data, position, 1 if status >> 4 in (0xC, 0xD) else 2, "an event")
        if not 0x80 <= status < SYSEX or body[0] & 0x80:
            raise FormatError("the sound holds an event that is not valid")
        events.append((tick, bytes([status, *(min(byte, 0x7F) for byte in body)])))
        position += len(body)
    if must_stop:
        raise FormatError("the sound has no end mark")
    return _Stream(events, tick, position)


def _score(device: str, events: list[Event], length: int) -> Score | None:
    """Set apart what speaks to the game from what a synthesiser should hear."""
    heard, markers = [], []
    for tick, message in events:
        kind, channel = divmod(message[0], 16)
        if kind == 0xC and channel == GAME_CHANNEL:
            markers.append((tick, "loop" if message[1] == LOOP_POINT else f"cue {message[1]}"))
        elif kind == 0xF or (channel != GAME_CHANNEL and not (kind == 0xB and message[1] in SIERRA_CONTROLLERS)):
            heard.append((tick, message))
    has_notes = any(message[0] >> 4 == 9 and message[2] for _, message in heard)
    return Score(device, heard, markers, length) if has_notes else None


def _resource(scores: list[Score | None], clips: list[Clip]) -> SoundResource:
    playable = [score for score in scores if score]
    return SoundResource(playable[0] if playable else None, [score.device for score in playable], clips)


def _read_sci0(data: bytes, earliest: bool) -> SoundResource:
    schema, devices = (EarliestHeader, EARLIEST_DEVICES) if earliest else (Sci0Header, SCI0_DEVICES)
    header = parse(schema, data, "the sound's header")
    stream = _read_events(data, schema.sizeof(), must_stop=True)
    scores = []
    for flag, device in devices.items():
        channels = {number for number, channel in enumerate(header.channels) if channel.devices & flag}
        if channels:
            channels |= {GAME_CHANNEL, DRUMS} if device == "MT-32" else {GAME_CHANNEL}
            events = [event for event in stream.events if event[1][0] == SYSEX or event[1][0] & 15 in channels]
            scores.append(_score(device, events, stream.length))
    if not any(scores):
        scores.append(_score("any", stream.events, stream.length))
    rest = data[stream.end :].lstrip(bytes([STOP]))
    clips = []
    if header.has_sample == 2 and len(rest) > Sci0Sample.sizeof():
        sample = parse(Sci0Sample, rest, "the sample's header")
        clips.append(Clip(sample.rate, 1, take(rest, Sci0Sample.sizeof(), sample.length, "the sample")))
    return _resource(scores, clips)


def _read_tracks(data: bytes) -> dict[int, list[tuple[int, int]]]:
    """Where each device's channels lie."""
    tracks: dict[int, list[tuple[int, int]]] = {}
    position = 0
    while (device := take(data, position, 1, "the list of tracks")[0]) != LIST_END:
        position += 1
        places = tracks[device] = []
        while take(data, position, 1, "the list of tracks")[0] != LIST_END:
            item = parse(ChannelItem, data, "the list of tracks", position)
            places.append((item.offset, item.size))
            position += ChannelItem.sizeof()
        position += 1
    tracks.pop(NOT_A_TRACK, None)
    limits.DECODED_SIZE.check(16 * sum(size for places in tracks.values() for _, size in places))
    return tracks


def _read_sci1(data: bytes) -> SoundResource:
    tracks = _read_tracks(data)
    streams, clips = {}, []
    for place in sorted({place for places in tracks.values() for place in places}):
        channel = take(data, *place, "a channel")
        if channel[:1] == bytes([SAMPLE_CHANNEL]):
            sample = parse(Sci1Sample, channel, "the sample's header")
            clips.append(Clip(sample.rate, 1, channel[Sci1Sample.sizeof() :][: sample.length]))
        else:
            streams[place] = _read_events(channel, 2, must_stop=False)
    scores = []
    for device in [*(known for known in SCI1_DEVICES if known in tracks), *sorted(tracks.keys() - SCI1_DEVICES.keys())]:
        parts = [streams[place] for place in tracks[device] if place in streams]
        events = sorted((event for part in parts for event in part.events), key=lambda event: event[0])
        length = max((part.length for part in parts), default=0)
        scores.append(_score(SCI1_DEVICES.get(device, f"device {device}"), events, length))
    return _resource(scores, clips)


def read_sound(data: bytes, sci0_first: bool) -> SoundResource:
    """Nothing marks the layout, so each is tried, the game's likeliest first."""
    readers = [partial(_read_sci0, data, False), partial(_read_sci0, data, True)]
    readers.insert(2 if sci0_first else 0, partial(_read_sci1, data))
    errors = []
    for reader in readers:
        try:
            return reader()
        except FormatError as error:
            errors.append(error)
    raise errors[0]
