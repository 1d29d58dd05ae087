"""The page's synthesisers and its player."""

import base64
import math
from array import array
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from gameassets import opl
from gameassets.assets import Music, Sound, Source
from tests.support import Assets, pitch

SOURCE = Source("GAME")
RENDER = """async (from) => {
    const { tune } = await audioOf(assets[0]);
    const block = new Float32Array(tune.samples - from * tune.rate);
    tune.seek(from * tune.rate);
    for (let at = 0; at < block.length; at += 1000) tune.fill(block.subarray(at, at + 1000));
    const bytes = new Uint8Array(Int16Array.from(block, (value) => value * 32767).buffer);
    return [tune.rate, btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))];
}"""

# A modulator and a carrier on the first channel
PLAIN = {0x20: 0x21, 0x23: 0x21, 0x40: 0x18, 0x43: 0, 0x60: 0xF2, 0x63: 0xF2, 0x80: 0x35, 0x83: 0x35, 0xA0: 0x81}
VOICES = {
    "plain": {},
    "feedback": {0xC0: 0x0A},
    "added": {0xC0: 0x01, 0x20: 0x23},
    "half sine": {0xE0: 1, 0xE3: 1},
    "absolute and quarter sine": {0xE0: 2, 0xE3: 3},
    "multiples": {0x20: 0x2B, 0x23: 0x20},
    "slow attack": {0x63: 0x52},
    "fast decay": {0x63: 0xDC, 0x83: 0x2E},
    "not sustained": {0x23: 0x01, 0x63: 0xF6},
    "rate by key": {0x23: 0x11, 0x08: 0x40},
    "level by key": {0x40: 0x48, 0x43: 0x80},
    "tremolo": {0x23: 0xA1, 0xBD: 0x80},
    "vibrato": {0x20: 0x61, 0x23: 0x61, 0xBD: 0x40},
    "shallow tremolo and vibrato": {0x20: 0xE1, 0x23: 0xE1},
}
DRUM_KIT = {base + slot: value for slot in range(16, 22) for base, value in ((0x20, 1), (0x60, 0xF4), (0x80, 0x55))}
DRUM_KIT |= {0xA6: 0x57, 0xB6: 0x09, 0xA7: 0x03, 0xB7: 0x0A, 0xA8: 0x57, 0xB8: 0x09}


def note(settings, on=(0xB0, 0x32), off=(0xB0, 0x12), ticks=2, **fields):
    """Fifths of a second are whole samples both for the chip and in a VGM file."""
    writes = [*((register, value, 0) for register, value in settings.items()), (*on, ticks), (*off, 1)]
    return Music(**{"number": 0, "source": SOURCE, "suffix": "imf", **fields}, rate=5, ticks=ticks + 1, writes=writes)


@pytest.fixture
def render(page, exhibit):
    def render(music, start=0):
        exhibit([music])
        rate, samples = page.evaluate(RENDER, start)
        return array("h", base64.b64decode(samples)), rate

    return render


def rendered_by_ymfm(music):
    pytest.importorskip("ymfm")
    return array("h", opl.render(music.writes, music.rate))


def loudness(samples):
    return math.hypot(*samples) / math.sqrt(len(samples))


def difference(ours, theirs):
    return loudness([one - other for one, other in zip(ours, theirs, strict=True)]) / loudness(theirs)


@pytest.mark.parametrize("name", VOICES)
def test_a_note_has_the_waveform_of_the_wav_rendering(render, name):
    music = note(PLAIN | VOICES[name])
    assert difference(render(music)[0], rendered_by_ymfm(music)) < 0.02


@pytest.mark.parametrize("key", [16, 8, 4, 2, 1], ids=["bass", "snare", "tom-tom", "cymbal", "hi-hat"])
def test_a_drum_has_the_waveform_of_the_wav_rendering(render, key):
    music = note(DRUM_KIT, (0xBD, 0x20 | key), (0xBD, 0x20))
    assert difference(render(music)[0], rendered_by_ymfm(music)) < 0.02


def test_a_song_is_as_long_and_as_loud_throughout_as_the_wav_rendering(render):
    song = Assets("lantern-isle").of("music")[0]
    (ours, rate), theirs = render(song), rendered_by_ymfm(song)
    assert len(ours) == pytest.approx(len(theirs), abs=2)
    ours, theirs = (
        [loudness(one[at:][: rate // 10]) for at in range(0, len(one) - 9, rate // 10)] for one in (ours, theirs)
    )
    assert difference(ours, theirs) < 0.02


FLUTE = b"\xc0\x49"
OCTAVE_BEND = [b"\xb0\x65\0", b"\xb0\x64\0", b"\xb0\x06\x0c", b"\xe0\0\0"]


def test_midi_has_its_pitches_bends_and_rests(render):
    events = [(0, FLUTE), (0, b"\x90\x45\x64"), *((60, message) for message in OCTAVE_BEND), (120, b"\x90\x45\0")]
    music = Music(number=0, source=SOURCE, rate=60, ticks=180, events=events)
    samples, rate = render(music)
    assert pitch(samples[:rate], rate) == pytest.approx(440, abs=1)
    assert pitch(samples[rate : 2 * rate], rate) == pytest.approx(220, abs=1)
    assert loudness(samples[:rate]) > 1000 and not any(samples[rate * 5 // 2 :])
    assert pitch(render(music, start=1)[0][:rate], rate) == pytest.approx(220, abs=1)


def test_one_song_plays_at_a_time_and_shows_its_length(page, exhibit):
    flute = {"instruments": {"1": "Flute"}}
    tune = Music(number=1, source=SOURCE, rate=60, ticks=6000, events=[(0, FLUTE), (0, b"\x90\x45\x64")], details=flute)
    exhibit([note(PLAIN, ticks=324), tune])
    expect(page.locator(".card")).to_have_text(["01:05", "1Flute1:40"])
    first, second = page.locator(".card .play").all()
    first.click()
    expect(page.locator("#playing small")).not_to_contain_text("0:00 /")
    earlier = page.evaluate_handle("player.audio")
    second.click()
    expect(second).to_have_attribute("aria-pressed", "true")
    expect(first).to_have_attribute("aria-pressed", "false")
    assert earlier.evaluate("audio => audio.paused")
    page.locator("#playing input").fill("99.5")
    expect(second).to_have_attribute("aria-pressed", "false")
    expect(page.locator("#playing small")).to_have_text("1:40 / 1:40")


def test_an_effect_that_is_only_vgm_plays(page, exhibit, tmp_path):
    exhibit([replace(note(PLAIN, ticks=299), kind="sound")])
    assert not list(tmp_path.rglob("*.wav"))
    page.locator(".card a").press("Space")
    expect(page.locator("#playing small")).not_to_contain_text("0:00 /")


def test_speech_is_found_by_its_line_and_plays(page, exhibit):
    lines = ["Good evening", "Mind the <b>rocks</b>"]
    clip = Sound(number=0, source=SOURCE, samples=bytes(80_000), rate=8000, group="speech/1")
    exhibit([replace(clip, number=number, details={"text": line}) for number, line in enumerate(lines)], "?q=rocks")
    page.click(".card a")
    expect(page.locator("#view .line")).to_have_text(lines[1])
    page.keyboard.press("Space")
    expect(page.locator("#view .transport small")).not_to_contain_text("0:00 /")
    assert page.evaluate("player.audio.duration") == 10
