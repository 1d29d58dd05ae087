"""The files that make a text readable: pages as HTML, and a table as CSV."""

import base64
import csv
import io
import re

import pytest
from PIL import Image

from gameassets.assets import Figure, Grid, Source, Text, Words
from gameassets.export.booklet import booklet
from gameassets.export.files import files

YELLOW, BLACK = b"\xff\xff\x55", b"\0\0\0"


def written(**fields):
    return dict(files(Text(number=1, source=Source("GAME"), text="^Pas it was", **fields), render_music=False))


def test_a_plain_text_has_no_further_file():
    assert written() == {"texts/001.txt": b"^Pas it was"}


def test_a_grid_is_a_csv_file_beside_the_text():
    rows = [(0, 'Say "café",\nthen go'), (-1, "")]
    out = written(grid=Grid(("number", "text"), rows))
    assert list(out) == ["texts/001.txt", "texts/001.csv"]
    assert out["texts/001.csv"].startswith(b"\xef\xbb\xbf")
    read = list(csv.reader(io.StringIO(out["texts/001.csv"].decode("utf-8-sig"), newline="")))
    assert read == [["number", "text"], ["0", 'Say "café",\nthen go'], ["-1", ""]]


@pytest.mark.parametrize(("cell", "kept"), [("=1+1", "'=1+1"), ("@A1", "'@A1"), ("'-x", "''-x"), ("'Tis", "'Tis")])
def test_no_cell_is_a_formula(cell, kept):
    assert written(grid=Grid(("text",), [(cell,)]))["texts/001.csv"].decode().split() == ["\ufefftext", kept]


def test_pages_hold_their_pictures_and_words_stay_text():
    picture = Image.new("RGB", (40, 8), "red")
    pages = [[Figure(picture, 8, 0), Words("<script>", YELLOW)], [Words("two"), Figure(picture, 260, 0)]]
    page = written(pages=pages, name="</title>")["texts/001-title.html"].decode()
    assert (page.count("<section"), page.count("</title>"), page.count("<script")) == (2, 1, 0)
    assert '<span style="color:#ffff55">&lt;script&gt;</span>' in page
    assert re.findall('<img class="(.*?)"', page) == ["left", "right"]
    shown = Image.open(io.BytesIO(base64.b64decode(re.search('base64,(.*?)"', page)[1])))
    assert shown.tobytes() == picture.tobytes()


@pytest.mark.parametrize(("most", "few", "paper"), [(YELLOW, BLACK, "#1c1c24"), (BLACK, YELLOW, "#dcdcdc")])
def test_every_word_can_be_read_against_the_page(most, few, paper):
    page = written(pages=[[Words("most of the words", most), Words("few", few)]])["texts/001.html"].decode()
    assert f"background:{paper}" in page
    assert most.hex() in page and few.hex() not in page


def test_pages_that_are_laid_out_with_spaces_get_a_fixed_pitch():
    assert b"monospace" in booklet([[Words("Key     Action\nF1      Help\n")]], "keys")
    assert b"monospace" not in booklet([[Words("A story.  It has two lines.\nThis is the other.\n")]], "story")
