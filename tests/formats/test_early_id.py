"""The formats of Keen 1-3, Dave 2 and the side files. The spelt-out streams do not depend on our writers."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fixtures import art, side_files, vorticons
from formats.errors import FormatError
from formats.id import linked, movie
from formats.id.early import levels, patches, sounds, texts, tile_table
from formats.id.early.patches import Patch
from formats.lz import lzhuf, lzss, packbits, rle, rleb
from formats.schema import word_bytes
from formats.softdisk import ilbm, wrappers
from tests.support import overwritten

RUNS = st.lists(st.tuples(st.binary(min_size=1, max_size=40), st.sampled_from([1, 2, 3, 127, 131, 300])), max_size=8)


@pytest.mark.parametrize("codec", [lzhuf, lzss, packbits, rle, rleb])
@given(runs=RUNS)
def test_round_trips(codec, runs):
    data = b"".join(piece + piece[-1:] * count for piece, count in runs)
    assert codec.decompress(codec.compress(data), len(data)) == data
    with pytest.raises(FormatError, match="ends early"):
        codec.decompress(codec.compress(data), len(data) + 999)


@pytest.mark.parametrize(
    ("codec", "stream", "plain"),
    [
        (packbits, b"\x01ab\x80\xfec", b"abccc"),
        (rle, b"\x81ab\x01c", b"abcccc"),
        (rleb, b"a\xfe\x03b\xfe\x01\xfe", b"abbb\xfe"),
        (lzss, b"\x03ab\xee\xf1\x00\x00", b"ababab   "),
    ],
)
def test_spelt_out_streams(codec, stream, plain):
    assert codec.decompress(stream, len(plain)) == plain


def test_an_ilbm_with_two_planes_a_mask_plane_and_no_packing():
    header = bytes.fromhex("0003 0001 0000 0000 02 01 00") + bytes(9)
    data = b"FORM\0\0\0\0ILBMBMHD\0\0\0\x14" + header + b"ANNO\0\0\0\1x\0BODY\0\0\0\6\xa0\0\x60\0\xff\xff"
    assert ilbm.read(data) == ((3, 1, b"\1\2\3", None), 0)


@pytest.mark.parametrize("method", range(3))
def test_a_stream_must_end_on_its_last_byte(method):
    member = wrappers.pack(art.STORY.encode(), method=method)
    assert wrappers.unpack(member) == (art.STORY.encode(), "")
    assert "does not end" in wrappers.unpack(member._replace(size=20)).fault
    data, fault = wrappers.unpack(member._replace(stream=member.stream[:30]))
    assert "ends early" in fault and len(data) > 15 and art.STORY.encode().startswith(data)


def test_a_text_that_begins_like_a_wrapper_is_none():
    assert not wrappers.matches(b"COMPUTER games", 5000) and not wrappers.matches(b"CMP1 AX, BX; ..", 99)


@pytest.mark.parametrize(
    "change",
    [
        lambda data: overwritten(data, 0, (int.from_bytes(data[:4], "little") - 4).to_bytes(4, "little")),
        lambda data: overwritten(data, 0, b"\xff" * 4),
        lambda data: data + data[4:] + b"\xfe",
    ],
)
def test_levels_as_editors_write_them(change):
    level = levels.LevelPlanes(3, 5, [word_bytes(range(15)), word_bytes([0xFEFE] * 15)])
    assert levels.read_level(change(levels.write_level(level))) == level


def test_planes_need_not_start_a_paragraph_and_the_last_run_may_overshoot():
    header = word_bytes([3, 1, 2, 0, 0, 0, 0, 6, *[9] * 8])
    level = levels.read_level(bytes(4) + header + word_bytes([1, 2, 3, 0xFEFE, 500, 7]))
    assert level == (3, 1, [word_bytes([1, 2, 3]), word_bytes([7] * 3)], "")


def test_a_bank_whose_header_is_zero_and_a_name_that_looks_like_one():
    bank = sounds.write_bank(vorticons.EFFECTS)
    assert [effect.name for effect in sounds.read_bank(bytes(16) + bank[16:]).values()] == ["BELLSND", "GULLSND"]
    assert sounds.find_bank(b"SND\0".ljust(32, b"\0") + bank) == range(32, 32 + len(bank))


@pytest.mark.parametrize(("before", "tiles"), [(b"\7\7", 20), (b"\2\0\1\0", 20), (b"\7", 17)])
def test_the_tile_table_is_found_after_like_words_and_with_spare_rows(before, tiles):
    table = tile_table.write_table(vorticons.ROWS)
    assert tile_table.find_table(before + table + b"\x99" * 99, tiles) == range(len(before), len(before) + len(table))
    assert tile_table.find_table(table[:40] + b"\x99" * 999, tiles) is None


def test_a_patch_script():
    script = b"""%ext ck1 # a mod\r\n%version 1.1 %patchfile 0x10 "art\\Old.tli"\n%version ALL
        %patch $20 "a #b" $0A 258W\n  # more\n $1RL\n%level.hint 2\nIt's 5 o'clock\n%end\n%patch 1 2"""
    assert patches.read_script(script) == (
        "CK1",
        [Patch("1.1", 16, file="OLD.TLI"), Patch("", 32, b"a #b\n\2\1\1\0\0\0")],
    )


def test_every_character_of_a_text_goes_back_as_it_came():
    data = b"\t\r\n" + bytes(range(0x1F, 0x100))
    assert texts.write_text(texts.read_text(data + b"\x1ajunk")) == data
    assert texts.read_text(b"\x9f\xe1\x1f", "cp866") == "Яс↵"


def test_the_sign_on_is_found_to_the_byte_and_not_in_noise():
    noise, screen = random.Random(1).randbytes(70_000), side_files.sign_on().pixels
    assert linked.find_sign_on(noise[:48] + screen + noise) == 48
    assert linked.find_sign_on(screen[:320] + noise[:63_360] + screen[:320]) is None
    assert linked.find_sign_on(b"\1" * 70_000) is None


def test_a_screen_without_a_mark_is_found_and_a_table_of_words_is_not():
    image = vorticons.linked(word_bytes(range(257, 2257)), vorticons.closing_screen()).image
    assert [image[start:][:4000] for start in linked.find_text_screens(image)] == [vorticons.closing_screen()]


def test_a_movie_keeps_the_frames_before_its_damage():
    data = side_files.flight()
    assert movie.read_movie(data) == (side_files.frames(), [70, 6], [(70, 4)], "")
    cut = movie.read_movie(data[:-500])
    assert cut.frames == side_files.frames()[:1] and "cut short" in cut.fault
