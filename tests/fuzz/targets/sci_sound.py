"""SCI's songs, instrument banks, clips and audio maps."""

from fixtures import sci_sound
from fixtures.sci_sound import flat, mapped, part, tone
from formats.sci import types
from formats.sci.sound import audio_maps, banks, clips, songs
from formats.sci.sound.audio_maps import CdEntry, Line
from gameassets.export.wav import wav
from tests.fuzz.harness import one_of


def patch(kind, data):
    return types.write_patch(data, types.NUMBERS[kind])


def build():
    parts = [part(1, 0), part(2, 2, held=True), part(3, 4, flags=songs.STARTS_MUTED), part(9, 0, (36, 40))]
    music = {
        "1.snd": patch("sound", songs.write_sci1({sci_sound.MT32_TRACK: parts})),
        "2.snd": patch("sound", sci_sound.sound0()),
        "3.snd": patch("sound", sci_sound.sound0(earliest=True)),
        "4.snd": patch("sound", sci_sound.sound1()),
        "1.pat": patch("patch", banks.write_bank(sci_sound.BANK)),
        "4.pat": patch("patch", sci_sound.midi_table({0: 74})),
    }
    lines = {Line(110, 1, 2, 0, 1): flat(1, 9), Line(110, 1, 2, 0, 2): flat(2, 9)}
    speech, speech_volume = mapped(lines, audio_maps.LATE, lips=True)
    packed = [clips.write_clip(tone(8, width=width, channels=2), compressed=True) for width in (1, 2)]
    effects, effects_volume = mapped(dict(enumerate([*packed, wav(bytes(8), 8000, 2)])), audio_maps.BY_STEP)
    recordings = {
        "110.map": patch("map", speech),
        "65535.map": patch("map", effects),
        "resource.aud": speech_volume,
        "resource.sfx": effects_volume,
        "audio001.map": audio_maps.write_cd_map([CdEntry(4, 2, 0, 3), CdEntry(9, 2, 3, 2)]),
        "audio001.002": b"abcde",
    }
    loose = {
        "0.map": patch("map", mapped({5: flat(1, 9)}, audio_maps.PADDED)[0]),
        "30.aud": packed[0],
        "30.wav": wav(bytes(8), 8000, 1),
        "@0320102.001": packed[1],
        "#0320102.001": speech_volume[:18],
    }
    return {
        "sci-music": one_of(music, list(music), "1.snd", "1.pat"),
        "sci-recordings": one_of(recordings | loose, [*recordings, *loose], *recordings),
    }
