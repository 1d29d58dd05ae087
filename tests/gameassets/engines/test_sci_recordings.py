import json
import zipfile

import pytest

import gameassets
from fixtures import sci, sci_sound
from fixtures.sci_sound import CUES, flat, mapped, tone
from formats.sci import messages, resource_maps, types, volumes
from formats.sci.sound import audio_maps, clips
from formats.sci.sound.audio_maps import EFFECTS_MAP, CdEntry, Line
from formats.sci.sound.lip_sync import write_lip_sync
from gameassets.engines.sci.sound import audio_volumes
from gameassets.export.wav import wav
from tests.support import Assets, files_of, manifest, overwritten, without, write

QUEST = files_of("lantern-quest-11")
HELLO, GOODBYE = Line(110, 1, 2, 0, 1), Line(110, 3, 0, 4, 2)
TEXTS = {HELLO: "Good evening.", GOODBYE: "Mind the step."}


def message_file(encoding="cp437", texts=TEXTS):
    stored = [messages.Message((*line[1:], 99), text.encode(encoding)) for line, text in texts.items()]
    return types.write_patch(messages.write_messages(messages.MessageFile(4000, stored)), types.NUMBERS["message"])


def map_file(data):
    return types.write_patch(data, types.NUMBERS["map"])


def talkie(layout=audio_maps.LATE, **options):
    index, volume = mapped({GOODBYE: flat(2), HELLO: flat(1)}, layout, **options)
    return QUEST | {"110.msg": message_file(), "110.map": map_file(index), "resource.aud": volume}


def disc(number, maps):
    items = [sci.Item("heap", number, b"heap"), *(sci.Item("map", *one) for one in maps.items())]
    files = sci.container(items, resource_maps.SCI32, volumes.SCI32, flag=0)
    return {f"resmap.{number:03}": files["resource.map"], f"ressci.{number:03}": files["resource.000"]}


def opened(folder, files, **options):
    return Assets(write(folder, files), **options)


def levels(assets, group):
    return {sound.number: sound.samples[0] for sound in assets.of("sound", group)}


def spoken(assets, group="speech/110"):
    return {sound.details.get("text"): sound.samples[0] for sound in assets.of("sound", group)}


BOTH_LINES = {"Good evening.": 1, "Mind the step.": 2}


@pytest.mark.parametrize("lips", [False, True])
@pytest.mark.parametrize("layout", [audio_maps.EARLY, audio_maps.LATE, audio_maps.TWO_SYNCS])
def test_speech_has_its_text(tmp_path, layout, lips):
    assets = opened(tmp_path, talkie(layout, lips=lips))
    assert (spoken(assets), assets.damage) == (BOTH_LINES, [])
    tables = [json.loads(text.text) for text in assets.of("text", "lip-sync")]
    assert [list(zip(row["ticks"], row["shapes"], strict=True)) for table in tables for row in table] == [
        CUES
    ] * 2 * lips


def test_speech_is_filed_by_its_message(tmp_path):
    folder = gameassets.extract(write(tmp_path / "game", talkie()), tmp_path / "out").games[0].folder
    (entry,) = [asset for asset in manifest(folder)["assets"] if asset.get("text") == TEXTS[GOODBYE]]
    assert entry["files"] == ["sounds/speech/110/001-noun3-verb0-cond4-seq2.wav"]
    assert entry.items() >= GOODBYE._asdict().items() and not manifest(folder)["unread"]


def test_a_line_is_in_the_games_encoding_and_may_be_missing(tmp_path):
    files = talkie() | {"110.msg": message_file("cp866", {HELLO: "Добрый вечер."})}
    assert spoken(opened(tmp_path, files, encoding="cp866")) == {"Добрый вечер.": 1, None: 2}


def test_a_clip_with_no_length_ends_at_the_next_lips(tmp_path):
    stored = {line: clips.write_sol(bytes(50), header_size=7) for line in TEXTS}
    index, volume = mapped(stored, audio_maps.EARLY, lips=True)
    assets = opened(tmp_path, QUEST | {"110.map": map_file(index), "resource.aud": volume})
    assert [sound.samples for sound in assets.of("sound", "speech/110")] == [bytes(50)] * 2


def test_clips_that_no_map_lists_and_what_lies_between(tmp_path):
    assets = opened(tmp_path, talkie(before=flat(9) + b"stray bytes, " * 4))
    assert (levels(assets, "2-resource.aud"), spoken(assets)) == ({0: 9}, BOTH_LINES)
    assert [blob.data for blob in assets.of("data", "2-resource.aud/rest")] == [b"stray bytes, " * 4]


def test_clips_across_windows_and_in_a_zip(tmp_path, monkeypatch):
    monkeypatch.setattr(audio_volumes, "WINDOW", 64)
    with zipfile.ZipFile(tmp_path / "game.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in talkie(lips=True).items():
            archive.writestr(name, data)
    sounds = Assets(tmp_path / "game.zip").of("sound", "speech/110")
    assert {sound.samples for sound in sounds} == {b"\1" * 100, b"\2" * 100}


@pytest.mark.parametrize(
    "change",
    [
        lambda volume: {"AUDIO/RESOURCE.SFX": volume},
        lambda volume: {"resource.aud": volume},
        lambda volume: {"resource.sfx": volume.replace(b"\x8d\x0bSOL", b"\x0d\x0bSOL")},
    ],
    ids=["in a subfolder", "in the speech volume", "without bit 7"],
)
def test_effects_are_found(tmp_path, change):
    assets = opened(tmp_path, without(QUEST, "resource.sfx") | change(QUEST["resource.sfx"]))
    assert (list(levels(assets, "effects")), assets.damage) == ([10, 20], [])


@pytest.mark.parametrize("layout", [audio_maps.PADDED, audio_maps.SIZED])
def test_effects_in_map_0(tmp_path, layout):
    index, volume = mapped({5: flat(5), 6: flat(6)}, layout)
    assets = opened(tmp_path, {"0.map": map_file(index), "resource.aud": volume})
    assert (levels(assets, "effects"), assets.damage) == ({5: 5, 6: 6}, [])


def test_a_map_whose_clips_are_nowhere(tmp_path):
    assets = opened(tmp_path / "a", without(talkie(), "resource.aud"))
    (damage,) = assets.damage
    assert "audio36.110.1.2.0.1" in damage and "RESOURCE.AUD is missing" in damage and not spoken(assets)
    # Effect 10 is at the start of its volume, as a line is of the other.
    assets = opened(tmp_path / "b", without(talkie(), "resource.sfx"))
    (damage,) = assets.damage
    assert "audio.010, audio.020" in damage and "RESOURCE.SFX is missing" in damage
    assert (levels(assets, "effects"), spoken(assets)) == ({}, BOTH_LINES)


def test_a_volume_cut_short(tmp_path):
    assets = opened(tmp_path, talkie() | {"resource.aud": talkie()["resource.aud"][:50]})
    (sound,) = assets.of("sound", "speech/110")
    assert (sound.damaged, sound.samples, sound.details["text"]) == (True, b"\2" * 37, TEXTS[GOODBYE])
    assert any("audio36.110.1.2.0.1: lost" in damage for damage in assets.damage)


def test_a_bad_clip_is_saved_as_data(tmp_path):
    assets = opened(tmp_path, QUEST | {"resource.sfx": overwritten(QUEST["resource.sfx"], 6, bytes(2))})
    (blob,) = assets.of("data", "effects")
    assert (blob.number, list(levels(assets, "effects"))) == (10, [20]) and "0 samples a second" in blob.reason


@pytest.mark.parametrize(("volume", "words"), [(b"OggS" * 9, "no clip that can be read"), (b"OGG \1\0\0\0", "Vorbis")])
def test_a_volume_of_another_kind_is_named(tmp_path, volume, words):
    assert any(words in damage for damage in opened(tmp_path, QUEST | {"resource.aud": volume}).damage)


def test_each_disc_has_its_own_maps(tmp_path):
    files = {"110.msg": message_file()}
    for number, line in enumerate(TEXTS, 1):
        speech, files[f"resaud.{number:03}"] = mapped({line: flat(number)}, audio_maps.LATE)
        effects, files[f"ressfx.{number:03}"] = mapped({7: flat(70 + number)}, audio_maps.BY_STEP)
        files |= disc(number, {110: speech, EFFECTS_MAP: effects})
    assets = opened(tmp_path / "all", files)
    assert (spoken(assets), assets.damage) == (BOTH_LINES, [])
    assert (levels(assets, "effects"), levels(assets, "effects/2-copy")) == ({7: 71}, {7: 72})
    assets = opened(tmp_path / "less", without(files, "resaud.002"))
    assert spoken(assets) == {TEXTS[HELLO]: 1} and "RESAUD.002 is missing" in assets.damage[0]


def test_sci2_clips_are_signed_whatever_their_flags(tmp_path):
    index, volume = mapped({7: clips.write_sol(b"\5\0", clips.SIXTEEN_BIT)}, audio_maps.BY_STEP)
    (sound,) = opened(tmp_path, disc(0, {EFFECTS_MAP: index}) | {"RESOURCE.SFX": volume}).of("sound", "effects")
    assert sound.samples == b"\5\0"


@pytest.mark.parametrize("typed", [False, True])
def test_the_speech_of_an_sci1_cd(tmp_path, typed):
    index = audio_maps.write_cd_map([CdEntry(4, 2, 0, 3), CdEntry(9, 2, 3, 2), CdEntry(11, 3, 0, 1)], typed=typed)
    assets = opened(tmp_path, files_of("lantern-quest-1") | {"AUDIO001.MAP": index, "AUDIO001.002": b"abcde"})
    found = [(sound.number, sound.samples, sound.rate) for sound in assets.of("sound", "speech/audio001")]
    assert found == [(4, b"abc", 11025), (9, b"de", 11025)]
    assert assets.damage == ["AUDIO001.MAP, audio.011: lost: the audio map lists them, but AUDIO001.003 is missing"]


STEREO = tone(2205, channels=2)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("30.AUD", clips.write_clip(STEREO)),
        ("30.AUD", b"\x8d\0" + clips.write_clip(STEREO)),
        ("30.WAV", wav(STEREO.samples, STEREO.rate, 1, 2)),
        ("SFX/30.wav", wav(STEREO.samples, STEREO.rate, 1, 2)),
    ],
    ids=["sol", "wrapped", "wav", "subfolder"],
)
def test_a_loose_clip_in_stereo(tmp_path, name, data):
    (sound,) = opened(tmp_path, QUEST | {name: data}).of("sound", "audio")
    assert (sound.number, sound.channels, sound.samples) == (30, 2, STEREO.samples)


def test_a_loose_clip_with_no_mark(tmp_path):
    (sound,) = opened(tmp_path, QUEST | {"30.AUD": b"\x8d\0" + sci_sound.SAMPLE}).of("sound", "audio")
    assert (sound.rate, sound.samples) == (11025, sci_sound.SAMPLE)


def test_loose_clips_of_one_number_are_all_kept(tmp_path):
    assets = opened(tmp_path, QUEST | {"30.AUD": flat(1), "SFX/30.WAV": wav(b"\2\2", 8000, 1)})
    assert (levels(assets, "audio"), levels(assets, "audio/2-sfx")) == ({30: 1}, {30: 2})


def test_loose_lines_and_lips(tmp_path):
    loose = {
        audio_maps.name_of_line(HELLO): flat(1),
        audio_maps.name_of_line(GOODBYE, "A"): flat(2),
        audio_maps.name_of_line(HELLO, "#"): write_lip_sync(CUES),
        "AUTOEXEC.BAT": b"echo off",
    }
    assets = opened(tmp_path, without(talkie(), "resource.aud") | loose)
    assert (spoken(assets), assets.damage, len(assets.of("text", "lip-sync"))) == (BOTH_LINES, [], 1)


def test_the_template_games_spoken_line(corpus):
    assets = Assets(corpus / "sci11-template")
    (line,) = [sound for sound in assets.all if sound.kind == "sound" and sound.group.startswith("speech")]
    assert line.details["text"] and not assets.damage
