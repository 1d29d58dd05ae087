import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fixtures import sci_sound
from formats.errors import FormatError
from formats.sci.sound import audio_maps, banks, clips, dpcm, songs
from formats.sci.sound.audio_maps import CdEntry, Line, MapEntry
from formats.sci.sound.clips import DPCM, SIGNED, SIXTEEN_BIT, STEREO, Era, write_sol
from formats.sci.sound.events import read_events, write_events
from formats.sci.sound.lip_sync import read_lip_sync, write_lip_sync


def wide(*levels):
    return struct.pack(f"<{len(levels)}h", *levels)


@pytest.mark.parametrize(
    ("era", "flags", "body", "samples"),
    [
        (Era.SCI1, 0, b"\x10\xf0", b"\x10\xf0"),
        (Era.SCI1, SIGNED, b"\0\xff", b"\x80\x7f"),
        (Era.SCI1, SIXTEEN_BIT, b"\0\x80\1\0", wide(0, -32767)),
        (Era.SCI2, SIXTEEN_BIT, wide(5, -5), wide(5, -5)),
        (Era.SCI1, DPCM, b"\x79\xe0", bytes([149, 134, 133, 133])),
        (Era.SCI21, DPCM, b"\x79\xe0", bytes([149, 148, 133, 133])),
        (Era.SCI1, DPCM | STEREO, b"\x19\x19", bytes([129, 113, 130, 98])),
        (Era.SCI1, DPCM | SIXTEEN_BIT, b"\x7f\x7f\x81", wide(16384, 32767, 32759)),
        (Era.SCI2, DPCM | SIXTEEN_BIT, b"\x7f\x7f\x01", wide(16384, -32768, -32760)),
        (Era.SCI2, DPCM | SIXTEEN_BIT | STEREO, b"\x01\x82\x01\x82", wide(8, -16, 16, -32)),
    ],
)
def test_clips(era, flags, body, samples):
    assert clips.read_clip(write_sol(body, flags), era).samples == samples


@pytest.mark.parametrize("written", [Era.SCI2, Era.SCI21])
@pytest.mark.parametrize("believed", [Era.SCI2, Era.SCI21])
def test_a_clip_shows_which_steps_it_has(written, believed):
    tone = sci_sound.tone(4000)
    found = clips.read_clip(clips.write_clip(tone, written, compressed=True), believed)
    assert max(abs(a - b) for a, b in zip(found.samples, tone.samples, strict=True)) <= 2


@given(st.binary(max_size=40), st.booleans())
def test_sums_in_bulk_agree_with_single_steps(seed, wraps):
    codes, level, levels = seed * 150, 0, []
    for code in codes:
        level += dpcm.WIDE.steps[code]
        level = (level + 32768) % 65536 - 32768 if wraps else min(max(level, -32768), 32767)
        levels.append(level)
    assert dpcm.decode(codes, dpcm.WIDE, wraps=wraps) == wide(*levels)


@pytest.mark.parametrize("size", [1, 5, 13, 50, 1000])
def test_marks_are_found_across_pieces(size):
    volume = b"junk" + write_sol(bytes(30)) + write_sol(bytes(9), header_size=12) + write_sol(b"a", header_size=7)
    pieces = [volume[at : at + size] for at in range(0, len(volume), size)]
    assert list(clips.find_clips(pieces)) == [(4, 43), (47, 23), (70, None)]


def test_a_clip_without_a_rate_is_refused():
    with pytest.raises(FormatError, match="0 samples a second"):
        clips.read_clip(write_sol(b"abc", rate=0))


LINE = Line(110, 1, 2, 3, 4)


@pytest.mark.parametrize(
    ("number", "layout", "stored", "entry"),
    [
        (65535, audio_maps.BY_OFFSET, "0700 10000000", MapEntry(7, 16)),
        (65535, audio_maps.BY_STEP, "0700 100000", MapEntry(7, 16)),
        (0, audio_maps.PADDED, "0700 ffff 10000000", MapEntry(7, 16)),
        (0, audio_maps.SIZED, "0007 10000000 00000000", MapEntry(7, 16)),
        (110, audio_maps.EARLY, "01020304 10000000 0600", MapEntry(LINE, 16, 6)),
        (110, audio_maps.LATE, "10000000 01020384 000000 0600", MapEntry(LINE, 16, 6)),
        (110, audio_maps.TWO_SYNCS, "10000000 010203c4 000000 0300 0300", MapEntry(LINE, 16, 6)),
    ],
)
def test_audio_maps(number, layout, stored, entry):
    data = bytes.fromhex(stored) + b"\xff" * layout.end_size
    assert audio_maps.write_audio_map([entry], layout) == data
    assert ([entry], True) in audio_maps.readings(data, number)


@pytest.mark.parametrize(("typed", "stored"), [(False, "0700 10000020 05000000"), (True, "0768 10000004 05000000")])
def test_cd_maps(typed, stored):
    data, entries = bytes.fromhex(stored) + b"\xff" * 10, [CdEntry(7, 2, 16, 5)]
    assert (audio_maps.write_cd_map(entries, typed=typed), audio_maps.read_cd_map(data)) == (data, entries)


def test_names_of_loose_lines():
    assert audio_maps.name_of_line(Line(110, 1, 36, 11, 2)) == "@0320110.0B2"
    assert audio_maps.line_of_name("@0320110.0b2") == (110, 1, 36, 11, 2)


def test_lip_sync():
    assert read_lip_sync(write_lip_sync([(3, 1), (9, 2)]) + b"more") == ((3, 9), (1, 2), b"more")


def test_a_bank_has_the_size_that_games_have():
    data = banks.write_bank(sci_sound.BANK)
    assert (len(data), data[491], data[492:502]) == (492 + 4 * 246 + 2 + 265, 4, b"RecorderMS")
    bank = banks.read_bank(data)
    assert (bank.programs[:5], bank.timbres) == (sci_sound.BANK.programs, sci_sound.BANK.timbres)
    assert bank.rhythm.items() >= sci_sound.BANK.rhythm.items()


def test_a_table_must_add_up():
    data = sci_sound.midi_table({0: 74})
    assert (len(data), banks.read_midi_table(data).programs[:2]) == (1155, bytes([74, 1]))
    for other in (data[:233], data + bytes(9)):
        with pytest.raises(FormatError):
            banks.read_midi_table(other)


def test_events():
    events = [(0, b"\x91\x45\x60"), (500, b"\x91\x45\0"), (500, b"\xf0\x41\xf7")]
    data = write_events(events, 510)
    assert data == bytes.fromhex("00914560 f8f8144500 00f041f7 0afc")
    assert read_events(data)[:2] == (events, 510)


def test_a_channel_that_runs_past_the_resource_is_cut():
    whole = songs.write_sci1({12: [songs.write_channel(2, b""), sci_sound.part(1, 0, (60, 62, 64))]})
    found = songs.read_sound(whole[:-7])
    assert [message[1] for _, message in found.score.events if message[0] == 0x91 and message[2]] == [60, 62]
    assert found.faults and not songs.read_sound(whole).faults
