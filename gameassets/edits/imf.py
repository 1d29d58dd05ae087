"""An IMF song, with or without its length, as writes to the chip."""

from dataclasses import replace

from formats.id.audio import read_song
from gameassets.assets import Music
from gameassets.errors import FormatError

LONGEST_TITLE = 15
_OTHER_FORMATS = {b"RIFF": "a WAV", b"MThd": "a MIDI", b"Vgm ": "a VGM", b"DBRA": "a DRO", b"OggS": "an Ogg"}
_KEYS = range(0xB0, 0xBE)  # the registers that start a note or a drum


def read(data: bytes, before: Music) -> Music:
    if data == before.original:
        return before
    if other := _OTHER_FORMATS.get(data[:4]):
        raise FormatError(f"it is {other} file, and the game plays IMF; convert it first")
    song = read_song(data)
    ticks = sum(delay for _, _, delay in song.writes)
    if not ticks or not any(register in _KEYS for register, _, _ in song.writes):
        raise FormatError("it is not an IMF song, or it plays no note")
    name = before.name if song.title in ("", read_song(before.original).title) else song.title
    return replace(before, name=name[:LONGEST_TITLE].strip(), writes=song.writes, ticks=ticks, original=data)
