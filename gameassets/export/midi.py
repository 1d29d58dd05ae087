"""MIDI events as a standard file of format 0."""

import io

from gameassets.assets import Music

TEMPO = 500_000  # microseconds a beat, so a beat is half a second of ticks


def midi(music: Music) -> bytes:
    import mido

    timed = [(tick, mido.MetaMessage("marker", text=text)) for tick, text in music.markers]
    timed += [(tick, mido.Message.from_bytes(message)) for tick, message in music.events]
    timed.sort(key=lambda event: event[0])
    timed.append((max(music.ticks, timed[-1][0] if timed else 0), mido.MetaMessage("end_of_track")))
    track = mido.MidiTrack([mido.MetaMessage("set_tempo", tempo=TEMPO)])
    now = 0
    for tick, message in timed:
        message.time, now = tick - now, tick
        track.append(message)
    out = io.BytesIO()
    mido.MidiFile(type=0, ticks_per_beat=music.rate // 2, tracks=[track]).save(file=out)
    return out.getvalue()
