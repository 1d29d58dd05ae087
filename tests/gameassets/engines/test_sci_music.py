import cmath
import io
import shutil
import struct
import subprocess
from pathlib import Path

import mido
import pytest

import gameassets
from fixtures.sci_sound import BANK, GENERAL_MIDI_TRACK, MT32_TRACK, SPEAKER_TRACK, midi_table, part
from formats.sci import types
from formats.sci.sound import banks, songs
from formats.sci.sound.events import write_events
from gameassets.engines.sci.sound import general_midi, mt32, timbre_names
from gameassets.export.midi import midi
from tests.support import Assets, manifest, require, write

# General MIDI's programs, counted from 0.
GUITAR, TRUMPET, FLUTE, RECORDER, SQUARE = 24, 56, 73, 74, 80
SOUND_FONT = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")


def patch(data):
    return types.write_patch(data, types.NUMBERS["patch"])


WITH_BANK = {"1.pat": patch(banks.write_bank(BANK))}


def game(folder, tracks, files=WITH_BANK):
    return write(folder, {"7.snd": types.write_patch(songs.write_sci1(tracks), types.NUMBERS["sound"])} | files)


def song_of(folder, tracks, files=WITH_BANK):
    (song,) = Assets(game(folder, tracks, files)).of("music")
    return song


def played(music):
    """The channel, program and key of each note, as another program reads the file."""
    programs, notes = {}, []
    for message in mido.MidiFile(file=io.BytesIO(midi(music))):
        if message.type == "program_change":
            programs[message.channel] = message.program
        elif message.type == "note_on" and message.velocity:
            notes.append((message.channel, programs.get(message.channel), message.note))
    return notes


def still_held(music):
    keys = set()
    for _, message in music.events:
        if message[0] >> 4 in (8, 9):
            (keys.add if message[0] >> 4 == 9 and message[2] else keys.discard)((message[0] & 15, message[1]))
    return keys


def test_the_bank_names_the_instruments(tmp_path):
    parts = [part(1, 0), part(2, 1), part(3, 2), part(4, 4), part(9, 0, (36, 40, 24))]
    folder = gameassets.extract(game(tmp_path / "game", {MT32_TRACK: parts}), tmp_path / "out").games[0].folder
    names = [track.name for track in mido.MidiFile(folder / "music" / "007.mid").tracks[1:]]
    assert names == [
        "Recorder (RecorderMS)",
        "Trumpet (Trumpet 1)",
        "Nylon Guitar (Old Lute)",
        "Drums: Snare (Acou SD), Bass Drum (Acou BD), Tambourine (Tambourin)",
    ]
    (entry,) = [asset for asset in manifest(folder)["assets"] if asset["kind"] == "music"]
    assert (entry["mapping"], list(entry["instruments"].values())) == ("MT-32 bank", names)
    assert entry["files"] == ["music/007.mid", "music/007.unmapped.mid"]


def test_the_unmapped_file_has_the_songs_own_numbers(tmp_path):
    song = song_of(tmp_path, {MT32_TRACK: [part(1, 0), part(3, 2), part(4, 4), part(9, 0, (40,))]})
    assert played(song) == [(1, RECORDER, 69), (3, GUITAR, 57), (9, None, 38), (9, None, 54)]
    assert played(song.variants["unmapped"]) == [(1, 0, 69), (3, 2, 69), (4, 4, 69), (9, 0, 40)]
    assert song.variants["unmapped"].instruments[1] == "RecorderMS"


def test_the_games_own_track_comes_first(tmp_path):
    song = song_of(tmp_path, {MT32_TRACK: [part(1, 0)], GENERAL_MIDI_TRACK: [part(1, FLUTE)]})
    assert (played(song), song.details["mapping"]) == ([(1, FLUTE, 69)], "General MIDI track")


@pytest.mark.parametrize("name", ["4.pat", "LAMPGM.PAT"])
def test_the_games_own_table_comes_next(tmp_path, name):
    table = midi_table({0: FLUTE, 1: banks.SILENT, 2: 128 + 56}, {0: 12})
    song = song_of(tmp_path, {MT32_TRACK: [part(1, 0), part(2, 1), part(3, 2)]}, WITH_BANK | {name: patch(table)})
    assert (played(song), song.details["mapping"]) == ([(1, FLUTE, 81), (9, None, 56)], "General MIDI table")
    assert song.details["silenced"] == [2]


def test_a_table_that_changes_nothing_is_not_for_the_bank(tmp_path):
    song = song_of(tmp_path, {MT32_TRACK: [part(1, 0)]}, WITH_BANK | {"4.pat": patch(midi_table({}))})
    assert played(song) == [(1, RECORDER, 69)]


def test_a_song_that_the_table_silences_goes_by_the_bank(tmp_path):
    song = song_of(tmp_path, {MT32_TRACK: [part(1, 0)]}, WITH_BANK | {"4.pat": patch(midi_table({0: banks.SILENT}))})
    assert (played(song), song.details["mapping"]) == ([(1, RECORDER, 69)], "MT-32 bank")


def test_a_drum_that_the_bank_switches_off_is_general_midis(tmp_path):
    assert played(song_of(tmp_path, {MT32_TRACK: [part(9, 0, (59,))]})) == [(9, None, 59)]


def test_a_short_patch_4_is_no_table(tmp_path):
    song = song_of(tmp_path, {MT32_TRACK: [part(1, 0)]}, WITH_BANK | {"4.pat": patch(bytes(233))})
    assert played(song) == [(1, RECORDER, 69)]


def test_beeps_are_square_waves_even_on_the_drum_channel(tmp_path):
    assert played(song_of(tmp_path, {SPEAKER_TRACK: [part(9, 0)]})) == [(15, SQUARE, 69)]


@pytest.mark.parametrize(("files", "words"), [({}, "is missing"), ({"1.pat": patch(b"short")}, "cannot be read")])
def test_without_a_bank_the_presets_are_a_guess(tmp_path, files, words):
    assets = Assets(game(tmp_path, {MT32_TRACK: [part(1, 88)]}, files))
    assert played(assets.of("music")[0]) == [(1, TRUMPET, 69)]
    assert any(words in note and "guess" in note for note in assets.notes) and not assets.damage
    assert not [blob for blob in assets.of("data") if blob.name == "7.snd"]


def test_a_name_that_says_nothing_is_a_guess(tmp_path):
    assets = Assets(game(tmp_path, {MT32_TRACK: [part(1, 3)]}))
    assert assets.of("music")[0].details["guessed"] == ["Zzyzx"] and any("guess" in note for note in assets.notes)


def test_no_song_ends_on_a_held_note(tmp_path):
    pedal = songs.write_channel(2, write_events([(0, b"\xb2\x40\x7f"), (0, b"\x92\x30\x40")], 30))
    song = song_of(tmp_path, {MT32_TRACK: [part(1, 0, (60, 62), held=True), pedal]})
    for music in (song, song.variants["unmapped"]):
        assert len(played(music)) == 3 and not still_held(music) and (120, b"\xb2\x40\0") in music.events


def test_a_note_ends_where_it_began_when_the_program_changes(tmp_path):
    events = [(0, b"\xc1\2"), (0, b"\x91\x45\x40"), (5, b"\xc1\0"), (9, b"\x91\x45\0")]
    song = song_of(tmp_path, {MT32_TRACK: [songs.write_channel(1, write_events(events, 60))]})
    assert song.events[-1] == (9, bytes([0x81, 57, 0]))


def test_bends_and_pans_are_the_mt32s(tmp_path):
    events = [(0, b"\xb1\x0a\x7f"), (0, b"\x91\x45\x40"), (5, b"\xe1\0\x50")]
    song = song_of(tmp_path, {MT32_TRACK: [songs.write_channel(1, write_events(events, 60))]})
    assert {b"\xb1\x0a\x01", b"\xb1\x06\x0c"} <= {message for _, message in song.events}


def test_a_muted_channel_is_heard_in_the_unmapped_file_alone(tmp_path):
    song = song_of(tmp_path, {MT32_TRACK: [part(1, 0), part(2, 1, flags=songs.STARTS_MUTED)]})
    assert (len(played(song)), len(played(song.variants["unmapped"])), song.details["muted"]) == (1, 2, [2])


@pytest.mark.parametrize(
    ("name", "sound"),
    [
        ("RecorderMS", "Recorder"),
        ("BassoonKA", "Bassoon"),
        ("BassPizzMS", "Acoustic Bass"),
        ("T-Bone2 MS", "Trombone"),
        ("Harpsi MS", "Harpsichord"),
        ("AccPnoKA2", "Grand Piano"),
        ("Chip Noise", "Square Lead"),
        ("HIT BOTTOM", "Taiko Drum"),
    ],
)
def test_timbre_names(name, sound):
    assert general_midi.PROGRAMS[timbre_names.suggested_by(name).program] == sound


def test_the_tables_are_complete():
    assert [len(table) for table in (general_midi.PROGRAMS, general_midi.DRUM_KEYS, mt32.PRESETS)] == [128, 47, 128]


def harmonics(path):
    """The share of each of the first eight harmonics of A, as fluidsynth plays it."""
    command = ["fluidsynth", "-niq", "-R0", "-C0", "-r", "22050", "-T", "raw", "-O", "s16", "-F", f"{path}.raw"]
    subprocess.run([*command, SOUND_FONT, path], check=True, capture_output=True)
    left = struct.unpack_from("<4410h", Path(f"{path}.raw").read_bytes(), 4 * 4410)[::2]
    turns = [-2j * cmath.pi * 440 * harmonic / 22050 for harmonic in range(1, 9)]
    strengths = [abs(sum(level * cmath.exp(turn * at) for at, level in enumerate(left))) for turn in turns]
    return [strength / sum(strengths) for strength in strengths]


@pytest.mark.parametrize(("own", "program"), [(0, RECORDER), (1, TRUMPET)])
def test_a_synthesiser_plays_the_instrument_that_the_bank_names(tmp_path, own, program):
    require(shutil.which("fluidsynth") and SOUND_FONT.exists(), "needs fluidsynth and its TimGM6mb sound font")
    folder = gameassets.extract(game(tmp_path / "game", {MT32_TRACK: [part(1, own)]}), tmp_path / "out").games[0].folder
    notes = [mido.Message("note_on", note=69, velocity=100), mido.Message("note_off", note=69, time=960)]
    track = mido.MidiTrack([mido.Message("program_change", program=program), *notes])
    mido.MidiFile(tracks=[track]).save(tmp_path / "wanted.mid")
    wanted = harmonics(tmp_path / "wanted.mid")
    assert harmonics(folder / "music" / "007.mid") == pytest.approx(wanted, abs=0.02)
    assert harmonics(folder / "music" / "007.unmapped.mid") != pytest.approx(wanted, abs=0.05)
