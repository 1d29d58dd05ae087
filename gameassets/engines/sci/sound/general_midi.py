"""The names of General MIDI's programs and drums."""

from typing import NamedTuple


def _names(text: str) -> list[str]:
    return [name.strip() for line in text.strip().splitlines() for name in line.split(",")]


PROGRAMS = _names("""
    Grand Piano, Bright Piano, Electric Grand, Honky-tonk Piano
    Electric Piano 1, Electric Piano 2, Harpsichord, Clavinet
    Celesta, Glockenspiel, Music Box, Vibraphone, Marimba, Xylophone, Tubular Bells, Dulcimer
    Drawbar Organ, Percussive Organ, Rock Organ, Church Organ, Reed Organ, Accordion, Harmonica, Tango Accordion
    Nylon Guitar, Steel Guitar, Jazz Guitar, Clean Guitar
    Muted Guitar, Overdriven Guitar, Distortion Guitar, Guitar Harmonics
    Acoustic Bass, Fingered Bass, Picked Bass, Fretless Bass, Slap Bass 1, Slap Bass 2, Synth Bass 1, Synth Bass 2
    Violin, Viola, Cello, Contrabass, Tremolo Strings, Pizzicato Strings, Harp, Timpani
    Strings, Slow Strings, Synth Strings 1, Synth Strings 2, Choir Aahs, Voice Oohs, Synth Voice, Orchestra Hit
    Trumpet, Trombone, Tuba, Muted Trumpet, French Horn, Brass Section, Synth Brass 1, Synth Brass 2
    Soprano Sax, Alto Sax, Tenor Sax, Baritone Sax, Oboe, English Horn, Bassoon, Clarinet
    Piccolo, Flute, Recorder, Pan Flute, Blown Bottle, Shakuhachi, Whistle, Ocarina
    Square Lead, Sawtooth Lead, Calliope Lead, Chiff Lead, Charang Lead, Voice Lead, Fifths Lead, Bass and Lead
    New Age Pad, Warm Pad, Polysynth Pad, Choir Pad, Bowed Pad, Metallic Pad, Halo Pad, Sweep Pad
    Rain, Soundtrack, Crystal, Atmosphere, Brightness, Goblins, Echoes, Sci-fi
    Sitar, Banjo, Shamisen, Koto, Kalimba, Bagpipe, Fiddle, Shanai
    Tinkle Bell, Agogo, Steel Drums, Woodblock, Taiko Drum, Melodic Tom, Synth Drum, Reverse Cymbal
    Fret Noise, Breath Noise, Seashore, Bird Tweet, Telephone Ring, Helicopter, Applause, Gunshot
""")
FIRST_DRUM = 35
DRUM_KEYS = _names("""
    Acoustic Bass Drum, Bass Drum, Side Stick, Snare, Hand Clap, Electric Snare, Low Floor Tom, Closed Hi-hat
    High Floor Tom, Pedal Hi-hat, Low Tom, Open Hi-hat, Low-mid Tom, High-mid Tom, Crash Cymbal, High Tom
    Ride Cymbal, Chinese Cymbal, Ride Bell, Tambourine, Splash Cymbal, Cowbell, Crash Cymbal 2, Vibraslap
    Ride Cymbal 2, High Bongo, Low Bongo, Muted High Conga, High Conga, Low Conga, High Timbale, Low Timbale
    High Agogo, Low Agogo, Cabasa, Maracas, Short Whistle, Long Whistle, Short Guiro, Long Guiro
    Claves, High Wood Block, Low Wood Block, Muted Cuica, Open Cuica, Muted Triangle, Open Triangle
""")


class Instrument(NamedTuple):
    """What stands for a timbre: a program, a key of the drum channel, or either as the place demands."""

    program: int | None = None
    drum: int | None = None


def instrument(names: str) -> Instrument:
    """From a name, or a program's and a drum's with `/` between them."""
    found = Instrument()
    for name in names.split("/"):
        if name in PROGRAMS:
            found = found._replace(program=PROGRAMS.index(name))
        else:
            found = found._replace(drum=FIRST_DRUM + DRUM_KEYS.index(name))
    return found


def drum_name(key: int) -> str:
    return DRUM_KEYS[key - FIRST_DRUM] if 0 <= key - FIRST_DRUM < len(DRUM_KEYS) else f"Drum {key}"
