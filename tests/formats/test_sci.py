import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fixtures import sci
from fixtures.sci_art import at, view11
from formats.errors import FormatError, LimitError
from formats.lz import dcl, lzw, lzw1, stacpack
from formats.sci import codecs, pictures, types, views
from formats.sci.cel_runs import Display

CODECS = {
    "lzw": (lzw.compress, lzw.decompress),
    "lzw1": (lzw1.compress, lzw1.decompress),
    "dcl": (dcl.compress, dcl.decompress),
    "dcl, coded": (lambda data: dcl.compress(data, coded=True), dcl.decompress),
    "stacpack": (stacpack.compress, stacpack.decompress),
}


@pytest.mark.parametrize("name", CODECS)
@given(st.lists(st.tuples(st.binary(max_size=30), st.integers(1, 200)), max_size=8))
def test_round_trip(name, runs):
    data, (encode, decode) = b"".join(piece * times for piece, times in runs), CODECS[name]
    assert decode(encode(data), len(data)) == data


@pytest.mark.parametrize("name", CODECS)
def test_input_that_fills_every_table(name):
    data, (encode, decode) = random.Random(1).randbytes(9000), CODECS[name]
    assert decode(encode(data), len(data)) == data
    with pytest.raises(FormatError, match="ends early"):
        decode(encode(data)[:4000], len(data))


def test_the_published_dcl_vector():
    assert dcl.decompress(bytes.fromhex("00 04 82 24 25 8f 80 7f"), 13) == b"AIAIAIAIAIAIA"


def test_rebuilt_views_and_pictures_are_the_originals():
    for item in sci.sci1_items():
        assert codecs.decompress(codecs.SCI1_METHODS, item.method, item.encode(item.data), len(item.data)) == item.data


@pytest.mark.parametrize(("extra", "skipped"), [(0, 0), (3, 3), (0x80, 24), (0x81, 2), (0x84, 8)])
def test_patch_headers(extra, skipped):
    assert types.read_patch(bytes([0x81, extra]) + bytes(skipped) + b"body", types.key_of_patch("100.P56")) == b"body"


def inked(plane, empty):
    return {(index % 320, index // 320) for index, value in enumerate(plane.pixels) if value != empty}


def test_a_line_rounds_ties_from_its_start():
    assert inked(pictures.draw(b"\xf6" + at((0, 0), (2, 1)) + b"\xff", Display.EGA).visual, 15) == {
        (0, 0),
        (1, 1),
        (2, 1),
    }
    assert inked(pictures.draw(b"\xf6" + at((2, 1), (0, 0)) + b"\xff", Display.EGA).visual, 15) == {
        (0, 0),
        (1, 0),
        (2, 1),
    }


def test_a_fill_stays_inside_and_writes_every_pen_that_is_on():
    box = b"\xf6" + at((10, 10), (14, 10), (14, 13), (10, 13), (10, 10))
    drawing = pictures.draw(box + b"\xf0\x04\xf2\x07\xf8" + at((11, 11)) + b"\xff", Display.EGA)
    assert inked(drawing.priority, 0) == {(x, y) for x in (11, 12, 13) for y in (11, 12)}
    assert drawing.visual.pixels.count(4) == 6 and not inked(drawing.control, 0)


def test_a_fill_with_white_in_its_pair_ends():
    pixels = pictures.draw(b"\xf0\x19\xf8" + at((5, 5)) + b"\xff", Display.EGA).visual.pixels
    assert (pixels[:4], pixels[320:324]) == (bytes([9, 15, 9, 15]), bytes([15, 9, 15, 9]))


def test_brushes():
    assert inked(pictures.draw(b"\xf9\x01\xfa" + at((5, 5)) + b"\xff", Display.EGA).visual, 15) == {
        (5, 4),
        (4, 5),
        (5, 5),
        (6, 5),
        (5, 6),
    }
    corner = pictures.draw(b"\xf9\x11\xfa" + at((319, 0)) + b"\xff", Display.EGA)
    assert inked(corner.visual, 15) == {(x, y) for x in (317, 318, 319) for y in (0, 1, 2)}
    assert inked(pictures.draw(b"\xf9\x31\xfa\0" + at((5, 5)) + b"\xff", Display.EGA).visual, 15) == {
        (6, 4),
        (4, 6),
        (7, 6),
    }


def test_drawing_is_bounded_by_the_picture_s_length():
    largest_brush_for_each_byte = b"\xf9\x17\xf4" + at((99, 99)) + bytes(2000) + b"\xff"
    assert isinstance(pictures.draw(largest_brush_for_each_byte, Display.EGA).error, LimitError)


def test_loops_that_mirror_each_other():
    view = bytearray(view11())
    view[18] = 1
    with pytest.raises(FormatError, match="mirrors itself"):
        views.read_view(bytes(view))
