import pytest
from hypothesis import given
from hypothesis import strategies as st

from fixtures import id_files
from formats import palettes, pixels
from formats.errors import FormatError, LimitError
from formats.huffman.id import read_dictionary
from formats.id import audio, maps
from formats.id.chunks import spans_of
from formats.id.graphics import CGA, EGA, VGA
from formats.lz import carmack
from formats.schema import word_bytes

awkward_words = st.lists(st.sampled_from([0, 1, 0xABCD, 0xCD00, 0x00AB, 0xA705, 0xA800]), min_size=1, max_size=200)


def test_ega_has_the_mask_first_then_blue_green_red_and_intensity():
    assert EGA.bitmap(bytes([0x01, 0x81, 0x40, 0x20, 0x10]), 1, 1, masked=True).pixels == bytes(
        [1, 2, 4, 8, 0, 0, 0, pixels.CLEAR]
    )


def test_cga_and_vga():
    assert CGA.bitmap(bytes([0b11000000, 0b01011011]), 1, 1, masked=True).pixels == bytes([pixels.CLEAR, 1, 2, 3])
    assert VGA.bitmap(b"aebfcgdh", 4, 2, masked=False).pixels == b"abcdefgh"


def test_spans_step_over_sparse_chunks_with_or_without_the_closing_entry():
    assert spans_of([0, None, 5, 5, 9], 9) == spans_of([0, None, 5, 5], 9) == [(0, 5), None, None, (5, 9)]


def test_carmack_near_far_and_escape():
    stored = bytes.fromhex("0E00 0100 0200 02A702 00A812 02A80100")
    assert carmack.decompress(stored[2:], 14) == word_bytes([1, 2, 1, 2, 0xA812, 2, 1])


@pytest.mark.parametrize("wrapper", ["carmack", "huffman", "none"])
@given(awkward_words)
def test_planes_round_trip(wrapper, values):
    built = id_files.map_file({3: id_files.LevelData("x", (len(values), 1), [values, [], []])}, wrapper)
    tree = read_dictionary(built.dictionary)
    file = maps.MapFile(built.data, *maps.read_map_header(built.header), tree if wrapper == "huffman" else None)
    assert file.plane(file.record(3), 0) == (word_bytes(values), True, maps.Wrapper(wrapper))


def test_a_level_that_is_too_large():
    record = {"plane_offsets": [0] * 3, "plane_lengths": [9] * 3, "width": 2000, "height": 2000, "name": ""}
    with pytest.raises(LimitError, match="tiles in a level"):
        maps.MapFile(b"\0" + maps.LevelRecord.build(record, planes=3), 0, {0: 1}).record(0)


def test_songs_without_a_length_and_placeholders():
    assert audio.read_song(bytes(4) + b"\xb0\x20\5\0" * 100).writes[1:] == [(0xB0, 0x20, 5)] * 100
    assert audio.read_song(b"\0\0DIRGE".ljust(88, b"\0")) == ("DIRGE", [])


GIMP = "GIMP Palette\nName: 3 4 5\nColumns: 2\n# 9 9 9\n  1   2   3\tfirst\n250 251 252 second\n"


@pytest.mark.parametrize(
    "data",
    [
        GIMP.encode(),
        GIMP.replace("\n", "\r\n").encode("utf-8-sig"),
        GIMP.encode("utf-16"),
        b"JASC-PAL\r\n0100\r\n2\r\n1 2 3\r\n250 251 252\r\n",
    ],
    ids=range(4),
)
def test_palette_files(data):
    assert palettes.read_palette_file(data) == bytes([1, 2, 3, 250, 251, 252])


def test_bare_palettes():
    assert palettes.read_palette_file(b"\x3f" * 768) == palettes.read_palette_file(b"\xff" * 768) == b"\xff" * 768
    with pytest.raises(FormatError, match="not a GIMP or JASC palette"):
        palettes.read_palette_file(b"red")
