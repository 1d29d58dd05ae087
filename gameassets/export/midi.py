"""MIDI events as a standard file: a named track for each channel, after one for the tempo and markers."""

import struct
from collections import defaultdict

from gameassets.assets import Music

TEMPO = 500_000  # microseconds a beat, so a beat is half a second of ticks
SYSEX, META = 0xF0, 0xFF
TRACK_NAME, INSTRUMENT_NAME, MARKER, END_OF_TRACK, SET_TEMPO = 0x03, 0x04, 0x06, 0x2F, 0x51


def _quantity(value: int) -> bytes:
    """Seven bits to a byte, the highest first."""
    out = [value & 0x7F]
    while value := value >> 7:
        out.append(value & 0x7F | 0x80)
    return bytes(reversed(out))


def _meta(kind: int, body: bytes) -> bytes:
    return bytes([META, kind]) + _quantity(len(body)) + body


def _text(kind: int, text: str) -> bytes:
    return _meta(kind, text.encode("latin-1", errors="replace"))


def _track(events: list[tuple[int, bytes]], end: int) -> bytes:
    body, now = bytearray(), 0
    for tick, message in [*sorted(events, key=lambda event: event[0]), (end, _meta(END_OF_TRACK, b""))]:
        if tick - now < 0x80:
            body.append(tick - now)
        else:
            body += _quantity(tick - now)
        body += message
        now = tick
    return struct.pack(">4sI", b"MTrk", len(body)) + body


def midi(music: Music) -> bytes:
    shared = [(0, _meta(SET_TEMPO, TEMPO.to_bytes(3)))]
    shared += [(tick, _text(MARKER, text)) for tick, text in music.markers]
    channels: defaultdict[int, list[tuple[int, bytes]]] = defaultdict(list)
    for channel, name in music.instruments.items():
        channels[channel] += [(0, _text(TRACK_NAME, name)), (0, _text(INSTRUMENT_NAME, name))]
    for event in music.events:
        tick, message = event
        if message[0] == SYSEX:
            shared.append((tick, message[:1] + _quantity(len(message) - 1) + message[1:]))
        else:
            channels[message[0] & 15].append(event)
    tracks = [shared, *(channels[channel] for channel in sorted(channels))]
    end = max(music.ticks, *(tick for track in tracks for tick, _ in track))
    header = struct.pack(">4sIHHH", b"MThd", 6, 1, len(tracks), music.rate // 2)
    return header + b"".join(_track(track, end) for track in tracks)
