"""Sound resources: an arrangement for each of several devices, and sometimes a sample."""

import itertools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from construct import Int8ul, Int16ul, Padding, Struct

from formats import limits
from formats.errors import FormatError
from formats.schema import parse, take
from formats.sci.sound.clips import Clip
from formats.sci.sound.events import CONTROL, DRUMS, PROGRAM, STOP, SYSEX, Event, EventStream, is_note, read_events

LIST_END, SAMPLE_CHANNEL, NOT_A_TRACK = 0xFF, 0xFE, 0xF0
HAS_SAMPLE = 2
STARTS_MUTED = 0x40
GAME_CHANNEL = 15
LOOP_POINT = 127
MUTE = 0x4E
SIERRA_CONTROLLERS = {0x4B, 0x4C, MUTE, 0x50, 0x52, 0x60}

GENERAL_MIDI, MT32, PCJR, SPEAKER = "General MIDI", "MT-32", "PCjr", "PC speaker"
# In order of preference: the fullest arrangement comes first.
SCI0_DEVICES = {0x01: MT32, 0x04: "AdLib", 0x02: "FB-01", 0x40: "Amiga", 0x10: PCJR, 0x20: SPEAKER}
EARLIEST_DEVICES = {0x01: MT32, 0x02: PCJR, 0x04: SPEAKER}
SCI1_DEVICES = {7: GENERAL_MIDI, 12: MT32, 0: "AdLib", 9: "CMS", 6: "Amiga", 19: PCJR, 18: SPEAKER}

Sci0Header = Struct("has_sample" / Int8ul, "channels" / Struct("voices" / Int8ul, "devices" / Int8ul)[16])
EarliestHeader = Struct("has_sample" / Int8ul, "channels" / Struct("devices" / Int8ul)[16])
Sci0Sample = Struct(Padding(14), "rate" / Int16ul, Padding(16), "length" / Int16ul, Padding(10))
ChannelItem = Struct(Padding(2), "offset" / Int16ul, "size" / Int16ul)
ChannelHeader = Struct("number" / Int8ul, "voices" / Int8ul)  # with flags and a priority in the high nibbles
Sci1Sample = Struct("rate" / Int16ul, "length" / Int16ul, "start" / Int16ul, "end" / Int16ul)


class Score(NamedTuple):
    device: str
    events: list[Event]
    markers: list[tuple[int, str]]
    length: int  # in ticks
    muted: dict[int, int]  # channels that start muted, and the tick from which each is heard


class SoundResource(NamedTuple):
    score: Score | None  # for the best device that has notes
    devices: list[str]
    clips: list[Clip]
    faults: list[str]  # each cost a part of it


class _Place(NamedTuple):
    offset: int
    size: int


class _Tracks(NamedTuple):
    places: dict[int, list[_Place]]  # of each device's channels
    end: int

    @property
    def adjoins(self) -> bool:
        """Whether the first channel begins just after the list, which is no accident."""
        offsets = [place.offset for places in self.places.values() for place in places if place.size]
        return 0 <= min(offsets, default=-1) - self.end <= 1


def _score(device: str, events: list[Event], length: int, muted: dict[int, int]) -> Score:
    """Set apart what speaks to the game from what a synthesiser should hear."""
    heard, markers = [], []
    for event in events:
        tick, message = event
        kind, channel = message[0] & 0xF0, message[0] & 15
        if kind == PROGRAM and channel == GAME_CHANNEL:
            markers.append((tick, "loop" if message[1] == LOOP_POINT else f"cue {message[1]}"))
        elif kind == SYSEX or (channel != GAME_CHANNEL and not (kind == CONTROL and message[1] in SIERRA_CONTROLLERS)):
            heard.append(event)
    return Score(device, heard, markers, length, muted)


def _sounding_channels(stream: EventStream) -> set[int]:
    return {message[0] & 15 for _, message in stream.events if is_note(message)} - {GAME_CHANNEL}


def _sci0_clips(rest: bytes) -> list[Clip]:
    rest = rest.lstrip(bytes([STOP]))
    if len(rest) <= Sci0Sample.sizeof():
        return []  # the flag can be set with no sample present
    sample = parse(Sci0Sample, rest, "the sample's header")
    samples = rest[Sci0Sample.sizeof() :][: sample.length]
    return [Clip(sample.rate, 1, samples, whole=len(samples) == sample.length)]


def _read_sci0(data: bytes, *, earliest: bool) -> SoundResource:
    schema, devices = (EarliestHeader, EARLIEST_DEVICES) if earliest else (Sci0Header, SCI0_DEVICES)
    header = parse(schema, data, "the sound's header")
    stream = read_events(data, schema.sizeof())
    sounding = _sounding_channels(stream)
    playable = {}
    for flag, device in devices.items():
        channels = {number for number, channel in enumerate(header.channels) if channel.devices & flag}
        if channels and device == MT32:
            channels.add(DRUMS)
        if channels & sounding:
            playable[device] = channels | {GAME_CHANNEL}
    if sounding and not playable:
        playable["any"] = set(range(16))
    score = None
    if playable:
        device, channels = next(iter(playable.items()))
        events = [event for event in stream.events if event[1][0] == SYSEX or event[1][0] & 15 in channels]
        score = _score(device, events, stream.length, {})
    if not stream.stopped:
        return SoundResource(score, list(playable), [], [stream.fault or "the sound has no end mark"])
    clips = _sci0_clips(data[stream.end :]) if header.has_sample == HAS_SAMPLE else []
    return SoundResource(score, list(playable), clips, [])


def _read_tracks(data: bytes) -> _Tracks:
    tracks: dict[int, list[_Place]] = {}
    position = 0
    while (device := take(data, position, 1, "the list of tracks")[0]) != LIST_END:
        position += 1
        places = tracks[device] = []
        while take(data, position, 1, "the list of tracks")[0] != LIST_END:
            item = parse(ChannelItem, data, "the list of tracks", position)
            places.append(_Place(item.offset, item.size))
            position += ChannelItem.sizeof()
        position += 1
    tracks.pop(NOT_A_TRACK, None)
    return _Tracks(tracks, position + 1)


def _unmuting(stream: EventStream) -> int:
    """The tick at which a muted channel turns itself on. If it never does, that is left to the game's scripts."""
    ticks = (tick for tick, message in stream.events if message[0] & 0xF0 == CONTROL and message[1:] == b"%c\0" % MUTE)
    return next(ticks, stream.length + 1)


def _merge(device: str, parts: list[tuple[int, EventStream]]) -> Score:
    events = sorted((event for _, stream in parts for event in stream.events), key=lambda event: event[0])
    muted = {number & 15: _unmuting(stream) for number, stream in parts if number & STARTS_MUTED}
    return _score(device, events, max(stream.length for _, stream in parts), muted)


def _read_sci1(data: bytes, tracks: _Tracks) -> SoundResource:
    everywhere = [place for places in tracks.places.values() for place in places]
    limits.DECODED_SIZE.check(16 * sum(min(place.size, len(data)) for place in everywhere))
    channels: dict[_Place, tuple[int, EventStream]] = {}
    clips, faults = [], []
    for place in sorted({place for place in everywhere if place.size > ChannelHeader.sizeof()}):
        channel = data[place.offset : place.offset + place.size]
        number, body = channel[0] if channel else 0, channel[ChannelHeader.sizeof() :]
        if number == SAMPLE_CHANNEL and len(body) >= Sci1Sample.sizeof():
            sample = parse(Sci1Sample, body, "the sample's header")
            samples = body[Sci1Sample.sizeof() :][: sample.length]
            whole = len(channel) == place.size or len(samples) == sample.length
            clips.append(Clip(sample.rate, 1, samples, whole=whole))
            continue
        stream = read_events(body)
        channels[place] = number, stream
        # Some games overstate a size, which costs nothing if the end mark is there.
        if stream.fault or (len(channel) < place.size and not stream.stopped):
            faults.append(stream.fault or "a channel is cut short")
    sounding = {place for place, (_, stream) in channels.items() if _sounding_channels(stream)}
    order = [*(known for known in SCI1_DEVICES if known in tracks.places), *sorted(tracks.places)]
    playable = {
        SCI1_DEVICES.get(device, f"device {device}"): tracks.places[device]
        for device in order
        if sounding.intersection(tracks.places[device])
    }
    if not playable:
        return SoundResource(None, [], clips, faults)
    device, places = next(iter(playable.items()))
    score = _merge(device, [channels[place] for place in places if place in channels])
    return SoundResource(score, list(playable), clips, faults)


def read_sound(data: bytes) -> SoundResource:
    """Nothing marks the layout. SCI1's list of tracks is the hardest to match by chance, so it is tried first."""
    found = []
    try:
        tracks = _read_tracks(data)
    except FormatError:
        tracks = None
    if tracks and tracks.adjoins:
        return _read_sci1(data, tracks)
    if tracks and any(tracks.places.values()):
        found.append(_read_sci1(data, tracks))
        if not found[0].faults and (found[0].score or found[0].clips):
            return found[0]
    for schema in (Sci0Header, EarliestHeader):
        if len(data) > schema.sizeof():
            found.append(_read_sci0(data, earliest=schema is EarliestHeader))
            if not found[-1].faults:
                return found[-1]
    if tracks and tracks.end >= len(data) - 1 and not any(size for _, size in itertools.chain(*tracks.places.values())):
        return SoundResource(None, [], [], [])
    if not found:
        raise FormatError("the sound's header is cut short")
    # It is damaged. The reading that got furthest is the likeliest.
    return max(found, key=lambda sound: len(sound.score.events) if sound.score else 0)


def write_sci0(devices: Mapping[int, int], events: bytes, clip: Clip | None = None, *, earliest: bool = False) -> bytes:
    """`devices` has each channel's flags, and `events` is from `write_events`."""
    channels = [{"voices": 1, "devices": devices.get(number, 0)} for number in range(16)]
    schema = EarliestHeader if earliest else Sci0Header
    out = bytes(schema.build({"has_sample": HAS_SAMPLE if clip else 0, "channels": channels})) + events
    return out + Sci0Sample.build({"rate": clip.rate, "length": len(clip.samples)}) + clip.samples if clip else out


def write_channel(number: int, events: bytes) -> bytes:
    return bytes(ChannelHeader.build({"number": number, "voices": 0})) + events


def write_sample_channel(clip: Clip) -> bytes:
    header = Sci1Sample.build({"rate": clip.rate, "length": len(clip.samples), "start": 0, "end": 0})
    return write_channel(SAMPLE_CHANNEL, header + clip.samples)


def write_sci1(tracks: Mapping[int, Sequence[bytes]]) -> bytes:
    """Each device's channels. One that several devices play is stored once."""
    stored = list(dict.fromkeys(channel for channels in tracks.values() for channel in channels))
    start = 1 + sum(2 + ChannelItem.sizeof() * len(channels) for channels in tracks.values())
    offsets = dict(zip(stored, itertools.accumulate(map(len, stored), initial=start), strict=False))
    out = b""
    for device, channels in tracks.items():
        items = (ChannelItem.build({"offset": offsets[channel], "size": len(channel)}) for channel in channels)
        out += bytes([device]) + b"".join(items) + bytes([LIST_END])
    return out + bytes([LIST_END]) + b"".join(stored)
