"""Rewrites a song's events for General MIDI."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from formats.sci.sound.events import BEND, CONTROL, DRUMS, NOTE_OFF, NOTE_ON, PROGRAM, Event
from formats.sci.sound.songs import GAME_CHANNEL, Score
from gameassets.engines.sci.sound.voices import DATA_ENTRY, SELECT_HIGH, SELECT_LOW, Voice, Voices

BANK_HIGH, BANK_LOW, VOLUME, PAN, DATA_ENTRY_LOW = 0, 32, 7, 10, 38
PEDALS = (64, 66)
USUAL_VOLUME = 100


class Arrangement(NamedTuple):
    events: list[Event]
    heard: dict[int, list[Voice]]  # by the channel that plays them, in order of their first note
    written: dict[int, list[Voice]]  # by the song's own channel, the silent ones too


def released(events: list[Event], length: int) -> list[Event]:
    """With every note and pedal let go at the end. The game's driver does that itself when a song stops."""
    held: Counter[tuple[int, int]] = Counter()
    pedals = {}
    for _, message in events:
        kind, channel = message[0] & 0xF0, message[0] & 15
        if kind == NOTE_ON and message[2]:
            held[channel, message[1]] += 1
        elif kind in (NOTE_ON, NOTE_OFF) and held[channel, message[1]]:
            held[channel, message[1]] -= 1
        elif kind == CONTROL and message[1] in PEDALS:
            pedals[channel, message[1]] = message[2]
    endings = [bytes([NOTE_OFF | channel, key, 0]) for channel, key in held.elements()]
    endings += [bytes([CONTROL | channel, pedal, 0]) for (channel, pedal), value in pedals.items() if value]
    return events + [(length, message) for message in endings]


def _playable(key: int) -> int:
    """Moved by octaves until MIDI has it."""
    return key % 12 if key < 0 else 116 + (key - 116) % 12 if key > 127 else key


@dataclass
class _Part:
    """One of the song's channels."""

    channel: int  # where it is played
    voice: Voice | None  # None for drums, whose voice goes by the key
    volume: int = USUAL_VOLUME
    sent: dict[str, int] = field(default_factory=dict)  # the settings that the synthesiser has
    sets_own_range: bool = False
    # Where each sounding key went: the voice may change before it is let go.
    sounding: defaultdict[int, list[tuple[int, int]]] = field(default_factory=lambda: defaultdict(list))


class _Arranger:
    def __init__(self, score: Score, voices: Voices) -> None:
        self._voices, self._muted = voices, score.muted
        self._bending = {message[0] & 15 for _, message in score.events if message[0] & 0xF0 == BEND}
        self._parts = [_Part(channel, voices.programs[0]) for channel in range(16)]
        if voices.has_drums:
            self._parts[DRUMS].voice = None
        else:
            self._parts[DRUMS].channel = GAME_CHANNEL  # free, for the game's own events have become markers
        self._tick = 0
        self.result = Arrangement([], {}, {})

    def _send(self, *message: int) -> None:
        self.result.events.append((self._tick, bytes(message)))

    def _is_new(self, part: _Part, setting: str, value: int, usual: int | None = None) -> bool:
        before, part.sent[setting] = part.sent.get(setting, usual), value
        return before != value

    def _set_volume(self, part: _Part, *, usual: int | None) -> None:
        change = part.voice.volume_change if part.voice else self._voices.drum_volume_change
        volume = min(max(part.volume + change, 1), 127) if part.volume else 0
        if self._is_new(part, "volume", volume, usual):
            self._send(CONTROL | part.channel, VOLUME, volume)

    def _prepare(self, source: int, part: _Part, voice: Voice) -> None:
        """Settings wait for a note, so that a program which plays none leaves no trace."""
        if voice.program is not None and self._is_new(part, "program", voice.program):
            self._send(PROGRAM | part.channel, voice.program)
        self._set_volume(part, usual=USUAL_VOLUME)
        bends = voice.program is not None and source in self._bending and not part.sets_own_range
        if bends and self._is_new(part, "bend range", voice.bend_range):
            steps = [(SELECT_HIGH, 0), (SELECT_LOW, 0), (DATA_ENTRY, voice.bend_range), (DATA_ENTRY_LOW, 0)]
            for controller, value in steps:
                self._send(CONTROL | part.channel, controller, value)

    def _note_on(self, source: int, key: int, velocity: int) -> None:
        part = self._parts[source]
        voice = part.voice or self._voices.drum_keys[key]
        _remember(self.result.written, source, voice)
        velocity = voice.velocities[velocity]
        if voice.program is not None:
            channel, played = part.channel, _playable(key + voice.key_shift)
        elif voice.drum is not None:
            channel, played = DRUMS, voice.drum
        else:
            return
        if channel != part.channel:  # a drum on a melodic channel, whose volume does not reach it
            velocity = min(velocity * part.volume // max(self._parts[DRUMS].volume, 1), 127)
        if not velocity or self._tick < self._muted.get(source, 0):
            return
        self._prepare(source, part, voice)
        _remember(self.result.heard, channel, voice)
        part.sounding[key].append((channel, played))
        self._send(NOTE_ON | channel, played, velocity)

    def _note_off(self, part: _Part, key: int) -> None:
        """A key that was struck twice is let go once."""
        for channel, played in part.sounding.pop(key, ()):
            self._send(NOTE_OFF | channel, played, 0)

    def _control(self, part: _Part, controller: int, value: int) -> None:
        if controller == VOLUME:
            part.volume = value
            self._set_volume(part, usual=None)
        elif controller == PAN and self._voices.swaps_sides:
            self._send(CONTROL | part.channel, PAN, min(128 - value, 127))
        elif controller not in (BANK_HIGH, BANK_LOW) or not self._voices.swaps_sides:  # the MT-32 has no banks
            part.sets_own_range |= controller == DATA_ENTRY
            self._send(CONTROL | part.channel, controller, value)

    def play(self, tick: int, message: bytes) -> None:
        self._tick = tick
        kind, source = message[0] & 0xF0, message[0] & 15
        part = self._parts[source]
        if kind == NOTE_ON and message[2]:
            self._note_on(source, message[1], message[2])
        elif kind in (NOTE_ON, NOTE_OFF):
            self._note_off(part, message[1])
        elif kind == CONTROL:
            self._control(part, message[1], message[2])
        elif kind == PROGRAM and part.voice:
            part.voice = self._voices.programs[message[1]]
        elif kind == BEND:
            self._send(BEND | part.channel, *message[1:])
        # Sierra's drivers ignore pressure and the drums' program. System-exclusive messages are for another device.


def _remember(voices: dict[int, list[Voice]], channel: int, voice: Voice) -> None:
    known = voices.setdefault(channel, [])
    if voice not in known:
        known.append(voice)


def arrange(score: Score, voices: Voices) -> Arrangement:
    arranger = _Arranger(score, voices)
    for tick, message in score.events:
        arranger.play(tick, message)
    events, heard, written = arranger.result
    events = [event for event in events if event[1][0] & 15 in heard]
    return Arrangement(released(events, score.length), heard, written)
