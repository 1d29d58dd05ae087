"""Help texts as pages."""

import pytest

import gameassets
from fixtures import keen, peopled
from formats.id.help_pages import Ink, Moved, Placed, read_pages, write_pages
from gameassets.assets import Figure, Words
from tests.support import Assets, drawn, seen, write

YELLOW, CYAN = b"\xff\xff\x55", b"\x55\xff\xff"


def paged(folder):
    return [text for text in Assets(folder).all if text.kind == "text" and text.pages]


@pytest.mark.parametrize("digits", [1, 2])
def test_pages_are_read_as_they_were_written(digits):
    pages = [[Ink(14), "Ahoy\n", Placed(5, 8, 16), Placed(6, 0, 0, 70)], [Moved(1, 2), "boat\n"]]
    assert read_pages(write_pages(pages, colour_digits=digits), colour_digits=digits) == pages


def test_odd_codes():
    text = "^p note\n^; remark\n^B1,2,3,4\n^G1\n^Cface^>2^3\n^E\nafter the end"
    assert read_pages(text, colour_digits=1) == [[Ink(15), "ace", "\t", "2^3\n"]]
    assert read_pages("Not ^P at the start", colour_digits=1) is None


def test_a_picture_stands_beside_its_lines(tmp_path):
    (text,) = paged(write(tmp_path, peopled.isle()))
    assert text.text == peopled.HELP
    words = [[part for part in page if isinstance(part, Words) and part.colour] for page in text.pages]
    assert words == [[("The lamp <is> out.", YELLOW), ("Row.", CYAN)], [("The end", CYAN)]]
    (figure,) = (part for part in text.pages[0] if isinstance(part, Figure))
    assert (seen(figure.image), figure.x, figure.y) == (drawn(keen.pictures()[1]), 16, 30)


def test_a_picture_that_the_game_lacks_costs_no_words(tmp_path):
    (text,) = paged(write(tmp_path, peopled.isle("^P\n^G0,0,9999\nStill here\n^E\n")))
    assert text.pages == [[Words("Still here", YELLOW), Words("\n")]]


def test_too_many_pictures_cost_only_the_pages(tmp_path):
    found = Assets(write(tmp_path, peopled.isle("^P\n" + "^G0,0,4\n" * 5000)))
    assert len(found.damage) == 1 and "limit" in found.damage[0]
    assert [text.pages for text in found.of("text") if text.text.startswith("^P")] == [[]]


def test_a_story_in_a_file_of_its_own_is_written_without_codes(tmp_path):
    game = write(tmp_path / "game", peopled.isle("Plain words\n") | {"STORY.LI5": peopled.HELP.encode()})
    (result,) = gameassets.extract(game, tmp_path / "out", only=["texts"]).games
    (page,) = (path.read_text() for path in (result.folder / "texts").rglob("*.html"))
    assert "The lamp &lt;is&gt; out." in page and "<img" in page and "^" not in page


@pytest.mark.parametrize(("game", "count"), [("keen4", 7), ("wolf3d", 2)])
def test_real_help_has_pictures_and_no_codes(corpus, game, count):
    texts = [text for text in Assets(corpus / game, only=["texts"]).all if text.pages]
    parts = [part for text in texts for page in text.pages for part in page]
    assert len(texts) == count and sum(isinstance(part, Figure) for part in parts) > 15
    assert not any("^" in part.text for part in parts if isinstance(part, Words))
