"""The MT-32's built-in timbres, each with a General MIDI sound to stand for it. The choices are model-labelled."""

from typing import NamedTuple

from gameassets.engines.sci.sound.general_midi import Instrument, instrument


class Preset(NamedTuple):
    name: str
    instrument: Instrument


class Drum(NamedTuple):
    name: str
    keys: tuple[int, ...]  # General MIDI's that sound like it


_PRESETS = """
    Acou Piano 1: Grand Piano, Acou Piano 2: Grand Piano, Acou Piano 3: Bright Piano
    Elec Piano 1: Electric Piano 1, Elec Piano 2: Electric Piano 2, Elec Piano 3: Electric Piano 1
    Elec Piano 4: Electric Piano 2, Honkytonk: Honky-tonk Piano
    Elec Org 1: Drawbar Organ, Elec Org 2: Percussive Organ, Elec Org 3: Drawbar Organ, Elec Org 4: Rock Organ
    Pipe Org 1: Church Organ, Pipe Org 2: Church Organ, Pipe Org 3: Reed Organ, Accordion: Accordion
    Harpsi 1: Harpsichord, Harpsi 2: Harpsichord, Harpsi 3: Harpsichord
    Clavi 1: Clavinet, Clavi 2: Clavinet, Clavi 3: Clavinet, Celesta 1: Celesta, Celesta 2: Celesta
    Syn Brass 1: Synth Brass 1, Syn Brass 2: Synth Brass 2, Syn Brass 3: Synth Brass 1, Syn Brass 4: Synth Brass 2
    Syn Bass 1: Synth Bass 1, Syn Bass 2: Synth Bass 2, Syn Bass 3: Synth Bass 1, Syn Bass 4: Synth Bass 2
    Fantasy: New Age Pad, Harmo Pan: Halo Pad, Chorale: Choir Aahs, Glasses: Bowed Pad
    Soundtrack: Soundtrack, Atmosphere: Atmosphere, Warm Bell: Crystal, Funny Vox: Voice Lead
    Echo Bell: Crystal, Ice Rain: Rain, Oboe 2001: Oboe, Echo Pan: Pan Flute
    Doctor Solo: Sawtooth Lead, School Daze: Bass and Lead, Bellsinger: Tinkle Bell, Square Wave: Square Lead
    Str Sect 1: Strings, Str Sect 2: Slow Strings, Str Sect 3: Strings, Pizzicato: Pizzicato Strings
    Violin 1: Violin, Violin 2: Violin, Cello 1: Cello, Cello 2: Cello
    Contrabass: Contrabass, Harp 1: Harp, Harp 2: Harp, Guitar 1: Nylon Guitar
    Guitar 2: Steel Guitar, Elec Gtr 1: Jazz Guitar, Elec Gtr 2: Clean Guitar, Sitar: Sitar
    Acou Bass 1: Acoustic Bass, Acou Bass 2: Acoustic Bass, Elec Bass 1: Fingered Bass, Elec Bass 2: Picked Bass
    Slap Bass 1: Slap Bass 1, Slap Bass 2: Slap Bass 2, Fretless 1: Fretless Bass, Fretless 2: Fretless Bass
    Flute 1: Flute, Flute 2: Flute, Piccolo 1: Piccolo, Piccolo 2: Piccolo
    Recorder: Recorder, Pan Pipes: Pan Flute, Sax 1: Alto Sax, Sax 2: Tenor Sax
    Sax 3: Tenor Sax, Sax 4: Baritone Sax, Clarinet 1: Clarinet, Clarinet 2: Clarinet
    Oboe: Oboe, Engl Horn: English Horn, Bassoon: Bassoon, Harmonica: Harmonica
    Trumpet 1: Trumpet, Trumpet 2: Trumpet, Trombone 1: Trombone, Trombone 2: Trombone
    Fr Horn 1: French Horn, Fr Horn 2: French Horn, Tuba: Tuba, Brs Sect 1: Brass Section
    Brs Sect 2: Brass Section, Vibe 1: Vibraphone, Vibe 2: Vibraphone, Syn Mallet: Kalimba
    Windbell: Tinkle Bell, Glock: Glockenspiel, Tube Bell: Tubular Bells, Xylophone: Xylophone
    Marimba: Marimba, Koto: Koto, Sho: Reed Organ, Shakuhachi: Shakuhachi
    Whistle 1: Whistle, Whistle 2: Whistle, Bottleblow: Blown Bottle, Breathpipe: Pan Flute
    Timpani: Timpani/Low Floor Tom, Melodic Tom: Melodic Tom/Low-mid Tom, Deep Snare: Snare
    Elec Perc 1: Synth Drum/Electric Snare, Elec Perc 2: Synth Drum/Electric Snare
    Taiko: Taiko Drum/Low Floor Tom, Taiko Rim: Woodblock/Side Stick, Cymbal: Crash Cymbal
    Castanets: Claves, Triangle: Open Triangle, Orche Hit: Orchestra Hit, Telephone: Telephone Ring
    Bird Tweet: Bird Tweet, One Note Jam: Polysynth Pad, Water Bells: Crystal, Jungle Tune: Pan Flute
"""
_PAIRS = [item.strip().split(": ") for line in _PRESETS.strip().splitlines() for item in line.split(",")]
PRESETS = [Preset(name, instrument(choice)) for name, choice in _PAIRS]

DRUMS = [
    Drum("Acou BD", (36, 35)), Drum("Acou SD", (38,)), Drum("Acou Hi Tom", (50, 48)), Drum("Acou Mid Tom", (47, 45)),
    Drum("Acou Low Tom", (43, 41)), Drum("Elec SD", (40,)), Drum("Clsd Hi Hat", (42,)), Drum("Open Hi Hat 1", (46,)),
    Drum("Crash Cym", (49, 57)), Drum("Ride Cym", (51, 59)), Drum("Rim Shot", (37,)), Drum("Hand Clap", (39,)),
    Drum("Cowbell", (56,)), Drum("Mt High Conga", (62,)), Drum("High Conga", (63,)), Drum("Low Conga", (64,)),
    Drum("High Timbale", (65,)), Drum("Low Timbale", (66,)), Drum("High Bongo", (60,)), Drum("Low Bongo", (61,)),
    Drum("High Agogo", (67,)), Drum("Low Agogo", (68,)), Drum("Tambourine", (54,)), Drum("Claves", (75,)),
    Drum("Maracas", (70,)), Drum("Smba Whis L", (72,)), Drum("Smba Whis S", (71,)), Drum("Cabasa", (69,)),
    Drum("Quijada", (58,)), Drum("Open Hi Hat 2", (44,)),
]  # fmt: skip
# General MIDI took its drum keys from the MT-32, but for the quijada's.
MOVED_KEYS = {73: 58}
