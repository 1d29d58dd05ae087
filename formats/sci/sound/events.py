"""The stream of delays and MIDI messages that songs are made of."""

from collections.abc import Iterable
from typing import NamedTuple

TICKS_PER_SECOND = 60
NOTE_OFF, NOTE_ON, KEY_PRESSURE, CONTROL, PROGRAM, PRESSURE, BEND, SYSEX = range(0x80, 0x100, 0x10)
SYSEX_END, LONG_DELAY, STOP = 0xF7, 0xF8, 0xFC
LONG_DELAY_TICKS = 240
DRUMS = 9  # the channel

Event = tuple[int, bytes]  # the tick, and a whole MIDI message

_AT_MOST_127 = bytes(min(byte, 0x7F) for byte in range(256))
_LOW_7_BITS = bytes(byte & 0x7F for byte in range(256))


class EventStream(NamedTuple):
    events: list[Event]
    length: int  # in ticks
    end: int  # the offset after it
    stopped: bool = False  # it has its end mark
    fault: str = ""  # why the rest could not be read


def is_note(message: bytes) -> bool:
    """Whether a note begins."""
    return message[0] & 0xF0 == NOTE_ON and message[2] > 0


def read_events(data: bytes, position: int = 0, *, timed: bool = True) -> EventStream:
    """A table's set-up messages have no delays between them, and are not `timed`."""
    events: list[Event] = []
    tick = status = 0
    size = len(data)
    while position < size:
        if timed:
            delay = data[position]
            position += 1
            if delay == STOP:
                return EventStream(events, tick, position, stopped=True)
            tick += LONG_DELAY_TICKS if delay == LONG_DELAY else delay
            if delay == LONG_DELAY or position == size:
                continue
        if data[position] & 0x80:
            status = data[position]
            position += 1
        if status == STOP:
            return EventStream(events, tick, position, stopped=True)
        if status == SYSEX:
            end = data.find(SYSEX_END, position)
            if end < 0:
                return EventStream(events, tick, position, fault="a system-exclusive message is cut short")
            events.append((tick, b"%c%b%c" % (SYSEX, data[position:end].translate(_LOW_7_BITS), SYSEX_END)))
            position = end + 1
            continue
        end = position + (1 if PROGRAM <= status < BEND else 2)
        if end > size:
            return EventStream(events, tick, position, fault="an event is cut short")
        if not NOTE_OFF <= status < SYSEX or data[position] & 0x80:
            return EventStream(events, tick, position, fault="the sound holds an event that is not valid")
        events.append((tick, b"%c%b" % (status, data[position:end].translate(_AT_MOST_127))))
        position = end
    return EventStream(events, tick, position)


def write_events(events: Iterable[Event], length: int) -> bytes:
    """With running status, and the end mark at tick `length`."""
    out = bytearray()
    now = status = 0
    for tick, message in [*events, (length, bytes([STOP]))]:
        long_delays, delay = divmod(tick - now, LONG_DELAY_TICKS)
        repeats = message[0] == status and status != SYSEX
        out += bytes([LONG_DELAY] * long_delays + [delay]) + message[repeats:]
        now, status = tick, message[0]
    return bytes(out)
