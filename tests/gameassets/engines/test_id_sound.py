"""Audio files as mods and odd releases have them."""

import struct
from array import array

import pytest

import gameassets
from fixtures import id_files
from formats.huffman.encoder import count_bytes
from formats.huffman.id import full_tree, write_dictionary
from formats.huffman.tree import build_tree
from formats.id import audio, vswap
from formats.id.chunks import TRAILER, pack_chunk, write_chunks, write_header
from gameassets import opl
from tests.support import GAMES, Assets, files_of, manifest, run, write

EFFECTS, SONG = id_files.audio_chunks()[:6], id_files.song()
WRITES = audio.read_song(SONG).writes
RECORDS = SONG[2 : 2 + 4 * len(WRITES)]
TREE = full_tree(count_bytes(b"".join([*EFFECTS, SONG])))


def stored(chunks, tail=b""):
    data, offsets = write_chunks(chunks)
    return {"AUDIOT.CK4": data + tail, "AUDIOHED.CK4": write_header(offsets, 4, sparse=False)}


def packed(changes, tree=TREE):
    bodies = [chunk and pack_chunk(chunk, tree) for chunk in id_files.audio_chunks()]
    data, offsets = write_chunks([changes.get(n, lambda body: body)(body) for n, body in enumerate(bodies)])
    header = write_header(offsets, 4, sparse=False)
    return {"AUDIO.CK4": data, "AUDIOHED.CK4": header, "AUDIODCT.CK4": write_dictionary(tree)}


@pytest.mark.parametrize("unused", [[], [b""], [b"\0\0"] * 3, [b""] * 3], ids=range(4))
def test_songs_are_found_whatever_became_of_the_unused_slots(tmp_path, unused):
    assets = Assets(write(tmp_path, stored([*EFFECTS, *unused, SONG, SONG])))
    assert [(song.number, song.writes) for song in assets.of("music")] == [(0, WRITES), (1, WRITES)]
    assert assets.damage == [] and {asset.kind for asset in assets.all} == {"sound", "music"}
    assert len(assets.of("sound", "adlib")) == 3


@pytest.mark.parametrize(
    ("chunk", "writes"),
    [
        (struct.pack("<I", len(RECORDS)) + RECORDS, WRITES),
        (bytes(4) + RECORDS, [(0, 0, 0), *WRITES]),
        (struct.pack("<H", 800 * len(RECORDS) & 0xFFFF) + 800 * RECORDS, 800 * WRITES),
    ],
    ids=["four bytes", "none", "wrapped"],
)
def test_a_song_s_length(tmp_path, chunk, writes):
    assets = Assets(write(tmp_path, stored([*EFFECTS, b"", b"", b"", chunk])))
    (song,) = assets.of("music")
    assert assets.game.problems == [] and song.writes == writes
    length = int.from_bytes(song.original[:2], "little")  # as a player reads it
    assert (song.original[2 : 2 + length] if length else song.original).endswith(RECORDS)


def test_placeholders_are_named_once_and_not_written(tmp_path):
    tag = (b"\0\0VICTORS".ljust(18, b"\0") + b"\\SOUND\\IMF\\VICTORS.IMF").ljust(68, b"\0") + b"\xb1ABC" * 5
    stubs = [audio.write_speaker_effect(b"\0\0"), b"\0\0"]
    chunks = [*EFFECTS[:3], *stubs, *EFFECTS[3:], audio.write_adlib_effect(b"\0", id_files.SINE, 4), b"\0"]
    pages = vswap.write_vswap([], [], [b"\x80", b"\x80" * 900, bytes(range(200))])
    assets = Assets(write(tmp_path, stored([*chunks, *[b""] * 5, tag, SONG]) | {"VSWAP.CK4": pages}))
    found = [(asset.group, asset.number) for asset in assets.all if asset.kind != "palette"]
    assert found == [("digitised", 2), *((group, n) for group in ("pc-speaker", "adlib") for n in range(3)), ("", 1)]
    assert assets.damage == [] and [note.partition(": ")[0] for note in assets.notes if "placeholders" in note] == [
        "VSWAP.CK4, chunks 0-1",
        "AUDIOT.CK4, chunks 3-4, 8-9, 15",
    ]


def test_a_recorded_song_that_first_clears_every_register(tmp_path):
    song = audio.write_song(audio.Song("", [*((register, 0, 0) for register in range(256)), *WRITES]))
    assets = Assets(write(tmp_path, stored([*EFFECTS, song])))
    assert assets.game.problems == [] and len(assets.of("music")) == 1


def test_an_unused_entry_in_the_list_of_samples(tmp_path):
    sounds = [bytes(range(100)), bytes(range(50, 250)), b"", bytes(range(30))]
    pages = vswap.write_vswap([], [], sounds)
    assets = Assets(write(tmp_path, {"VSWAP.WL6": pages[:-8] + bytes(4) + pages[-4:]}))
    assert {one.number: one.samples for one in assets.of("sound", "digitised")} == {n: sounds[n] for n in (0, 1, 3)}


def test_other_things_in_an_unused_slot_are_saved_with_the_reason(tmp_path):
    assets = Assets(write(tmp_path, stored([*EFFECTS, b"", b"A page of notes.", b"", SONG])))
    assert [(blob.data, "unused" in blob.reason) for blob in assets.of("data", "audio")] == [
        (b"A page of notes.", True)
    ]


def test_a_stored_song_that_was_overwritten_is_damage(tmp_path):
    assets = Assets(write(tmp_path, stored([*EFFECTS, b"", b"", b"", SONG[:30] + b"\xff" * (len(SONG) - 30)])))
    assert assets.of("music")[0].damaged and "not writes to the sound chip" in assets.damage[0]


@pytest.mark.parametrize("tail", [TRAILER, b"\x1a" * 90])
def test_a_mark_or_padding_after_the_last_chunk_is_no_damage(tmp_path, tail):
    isle = files_of("lantern-isle")
    loose = packed({})
    for name, files in (("AUDIO.LI1", isle), ("AUDIO.CK4", loose)):
        assets = Assets(write(tmp_path / name, files | {name: files[name] + tail}))
        assert assets.damage == [] and len(assets.notes) == (tail != TRAILER) and len(assets.of("music")) == 1


def spare(body):
    return body + b"\xff\xff"


@pytest.mark.parametrize("changes", [{1: spare, 4: spare}, {9: spare}])
def test_a_chunk_with_spare_bytes_is_a_note(tmp_path, changes):
    assets, whole = Assets(write(tmp_path / "a", packed(changes))), Assets(write(tmp_path / "b", packed({})))
    (note,) = assets.notes
    assert assets.damage == [] and "all that is played is there" in note
    assert [getattr(one, "samples", None) or one.writes for one in assets.all] == [
        getattr(one, "samples", None) or one.writes for one in whole.all
    ]


@pytest.mark.parametrize(("rare_bytes", "damaged"), [(50, False), (5, True)])
def test_an_effect_with_a_code_too_long_for_id_s_packer_is_a_note(tmp_path, rare_bytes, damaged):
    rare = [byte for byte in range(256) if byte not in b"".join([*EFFECTS, SONG])][:rare_bytes]
    tree = build_tree(dict.fromkeys(range(256), 1 << rare_bytes) | {byte: 1 << n for n, byte in enumerate(rare)})
    assets = Assets(write(tmp_path, packed({4: lambda body: body[:-3] + bytes(3) + b"\x55" * 12}, tree)))
    assert (bool(assets.damage), bool(assets.notes)) == (damaged, not damaged)
    assert [one.damaged for one in assets.of("sound", "adlib")] == [False, damaged, False]


@pytest.mark.parametrize(
    "changes", [{2: lambda body: body[:-12]}, {2: lambda body: body + bytes(9)}, {9: lambda body: body[:-2]}]
)
def test_real_damage_still_gives_exit_status_3(tmp_path, changes):
    assert run("extract", write(tmp_path / "in", packed(changes)), "-o", tmp_path / "out").returncode == 3


@pytest.mark.parametrize(("release", "seconds"), [(15, (0, 0.01)), (6, (0.2, 1)), (1, (2.99, 3.01)), (0, (0.49, 0.51))])
def test_an_adlib_effect_ends_when_its_last_note_has_died_away(tmp_path, release, seconds):
    instrument = id_files.SINE[:1] + b"\x2f" + id_files.SINE[2:7] + bytes([release]) + id_files.SINE[8:]
    effect = audio.write_adlib_effect(bytes([240] * 70), instrument, 4)
    sound = Assets(write(tmp_path, stored([*EFFECTS[:3], effect, *EFFECTS[4:]]))).of("sound", "adlib")[0]
    samples = array("h", sound.samples)
    assert seconds[0] <= len(samples) / sound.rate - 0.5 <= seconds[1]
    assert max(samples) > 2000 and max(map(abs, samples[-10:])) < 50


def test_without_the_emulator_adlib_effects_are_vgm(tmp_path, monkeypatch):
    monkeypatch.setattr(opl, "available", lambda: False)
    (result,) = gameassets.extract(GAMES / "lantern-isle", tmp_path, render_music=True, jobs=1).games
    (note,) = result.problems
    assert not note.damage and "ymfm-py is not installed" in note.message
    effects = [asset for asset in manifest(result.folder)["assets"] if asset["group"] == "adlib"]
    assert [(asset["kind"], [name[-4:] for name in asset["files"]]) for asset in effects] == [("sound", [".vgm"])] * 3
    data = (result.folder / effects[0]["files"][0]).read_bytes()
    samples, loop = struct.unpack_from("<II", data, 0x18)
    assert samples / 44_100 == pytest.approx(0.5, abs=0.01) and not loop and b"\x5a\xb0\0\x61" in data
    assert list((result.folder / "music").glob("*.wav")) == []


def test_the_rate_of_music_alone_is_called_a_guess(tmp_path):
    files = {name.replace("CK4", "XYZ"): data for name, data in stored([*EFFECTS, SONG]).items()}
    assert "rate of 560 Hz is a guess" in Assets(write(tmp_path, files)).notes[0]


def test_the_songs_of_wolfenstein_s_shareware(corpus):
    assets = Assets(corpus / "wolf3d", only=["music"])
    assert len(assets.of("music")) == 11 and assets.of("data", "audio") == []
