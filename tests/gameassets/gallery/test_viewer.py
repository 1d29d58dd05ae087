"""One asset, opened: levels, sheets, fonts and texts."""

import io
from dataclasses import replace

import pytest
from PIL import Image
from playwright.sync_api import expect

from formats.palettes import EGA
from formats.pixels import CLEAR, Bitmap
from gameassets.assets import Actor, Figure, Frame, Grid, Layer, Level, Loop, Sheet, Source, Text, Words
from gameassets.engines.images import tile_set
from gameassets.export.gallery.contents import MOST_TEXT, contents

SOURCE = Source("GAME")
MARKUP = "<img src=x onerror=alert(1)></script>"
BLUE, GREEN, RED, BLACK = (0, 0, 170), (0, 170, 0), (170, 0, 0), (0, 0, 0)

ART = [b"\1" * 256, b"\2" * 256, b"\4" * 256, (b"\0\x0f" * 8 + b"\x0f\0" * 8) * 8]
TILES = tile_set(
    {n: Bitmap(16, 16, pixels, CLEAR) for n, pixels in enumerate(ART)}, 4, 16, EGA, number=0, source=SOURCE
)
ACTORS = {
    1: Actor("gold key", "item", (TILES, 2)),
    2: Actor("silver key", "item"),
    3: Actor("gold cup", "item"),
    4: Actor(MARKUP, "enemy"),
}


def level(number, *actors):
    """Three cells: the ground alone, the ground under a roof, and the ground under the first actor."""
    layers = [
        Layer("ground", (0,) * 6, ((0, TILES),), empty=None),
        Layer("roof", (0, 1, 0, 0, 0, 0), ((0, TILES),)),
        Layer("things", (0, 0, *actors, 0, 0, 0)[:6], actors=ACTORS),
    ]
    return Level(number=number, source=SOURCE, width=3, height=2, layers=layers)


def screenshot(locator):
    return Image.open(io.BytesIO(locator.screenshot())).convert("RGB")


def test_a_level_named_script_stays_text_and_pans_and_zooms(page, show):
    show("hostile-li1", "levels")
    expect(page.locator(".card")).to_have_text(["0 <script>", "1 </script><b>"])
    expect(page.locator("#problems")).to_contain_text("AUDIO.LI1, chunk 9: lost")
    page.click(".card a")
    image = page.locator("#view .art")
    fitted = image.bounding_box()["width"]
    assert page.locator("#view").bounding_box()["width"] > fitted > 600
    page.keyboard.type("++")
    before = image.bounding_box()
    assert before["width"] == pytest.approx(4 * fitted, abs=1)
    page.mouse.move(500, 300)
    page.mouse.down()
    page.mouse.move(400, 300, steps=4)
    page.mouse.up()
    assert image.bounding_box()["x"] == pytest.approx(before["x"] - 100, abs=30)


def test_layers_are_switched(page, exhibit):
    exhibit([TILES, level(0, 1)], "levels/0")

    def shows(*colours):
        for _ in range(50):
            image = screenshot(page.locator("#view canvas"))
            seen = [image.getpixel((image.width * (2 * cell + 1) // 6, image.height // 4)) for cell in range(3)]
            if seen == list(colours):
                break
        assert seen == list(colours)

    shows(BLUE, GREEN, RED)
    page.get_by_label("actors").uncheck()
    shows(BLUE, GREEN, BLUE)
    page.get_by_label("roof").uncheck()
    shows(BLUE, BLUE, BLUE)
    page.get_by_label("ground").uncheck()
    page.get_by_label("actors").check()
    shows(BLACK, BLACK, RED)


def test_a_search_finds_the_level_of_an_actor_and_rings_it(page, exhibit):
    exhibit([TILES, level(0, 2, 3), level(1, 1, 4)], "?q=gold+key")
    expect(page.locator(".card")).to_have_text(["1gold key"])
    page.click(".card a")
    expect(page.locator("#controls button")).to_have_text(["gold key 1", f"{MARKUP} 1"])
    ring, whole = (page.locator(selector).bounding_box() for selector in (".ring", "#view canvas"))
    assert (ring["x"] + ring["width"] / 2 - whole["x"]) / whole["width"] == pytest.approx(5 / 6, abs=0.01)
    assert (ring["y"] + ring["height"] / 2 - whole["y"]) / whole["height"] == pytest.approx(1 / 4, abs=0.01)
    page.hover("#view canvas", position={"x": whole["width"] * 5 / 6, "y": 20})
    expect(page.locator("#view canvas")).to_have_attribute("title", "gold key\n2, 0")
    page.click("#controls [aria-pressed=true]")
    expect(page.locator(".ring")).to_have_attribute("d", "")


def test_a_large_level_shrinks_to_the_average_of_its_pixels(page, exhibit):
    chequered = Layer("ground", (3,) * 150 * 100, ((0, TILES),))
    exhibit([TILES, replace(level(0), width=150, height=100, layers=[chequered])], "levels/0")
    image = screenshot(page.locator("#view canvas"))
    darkest, lightest = image.crop((10, 10, 200, 200)).convert("L").getextrema()
    assert 100 < darkest <= lightest < 156


def test_a_font_stands_out_from_its_background(page, show):
    show("lantern-isle", "fonts")
    image = page.locator(".card img").first
    expect(image).not_to_have_js_property("naturalWidth", 0)
    inside = screenshot(image).convert("L")
    shades = {shade for _, shade in inside.crop((1, 1, inside.width - 1, inside.height - 1)).getcolors()}
    assert max(shades) == 255 and max(shades - {255}) < 50


def test_a_sheet_plays_its_loops_and_names_its_frames(page, exhibit):
    image = Image.new("RGB", (16, 8), RED)
    image.paste(BLUE, (8, 0, 16, 8))
    frames = [Frame(name, x, 0, 8, 8, (4, 8), 50) for name, x in (("red", 0), ("blue", 8))]
    exhibit([Sheet(number=0, source=SOURCE, image=image, frames=frames, loops=[Loop(MARKUP, 0, 1)])], "sheets/0")
    expect(page.locator("#controls figcaption")).to_have_text(MARKUP)
    page.hover("#view img", position={"x": 100, "y": 5})
    expect(page.locator("#view img")).to_have_attribute("title", "blue")
    seen = set()
    for _ in range(50):
        seen.add(screenshot(page.locator("#controls canvas")).getpixel((4, 4)))
        if len(seen) > 1:
            break
    assert seen == {RED, BLUE}


def test_a_table_is_shown_and_searched_without_its_escapes(page, exhibit):
    grid = Grid(("number", "text"), [(0, MARKUP), (1, '-Say "ahoy"\nand row')])
    exhibit([Text(number=0, source=SOURCE, text="[]", suffix="json", grid=grid)], "?q=%22ahoy%22")
    page.click(".card a")
    expect(page.locator("#view td")).to_have_text(["0", MARKUP, "1", '-Say "ahoy"\nand row'])
    expect(page.locator("#view mark")).to_have_text('"ahoy"')


def test_pages_are_shown_with_their_pictures_and_without_codes(page, exhibit):
    pages = [[Words("Light the lamp & "), Figure(Image.new("RGB", (24, 8)), 0, 0)], [Words(MARKUP, b"\xff\xff\x55")]]
    exhibit([Text(number=0, source=SOURCE, text="^PLight", pages=pages)])
    expect(page.locator(".card pre")).to_have_text(f"Light the lamp & {MARKUP}")
    page.click(".card a")
    expect(page.locator("#view section")).to_have_text(["Light the lamp &", MARKUP])
    expect(page.locator("#view section img")).to_have_js_property("naturalWidth", 24)


@pytest.mark.parametrize("file", ["long.txt", "long.csv"])
@pytest.mark.parametrize("data", [b"a" * 2 * MOST_TEXT, b"a\n" * MOST_TEXT], ids=["one line", "many"])
def test_a_long_text_is_cut(file, data):
    shown = contents([{"kind": "text", "files": [file]}], lambda _: data)["texts"][file]
    assert shown["cut"]
    assert len(shown.get("text") or "".join(map("".join, shown["rows"]))) <= MOST_TEXT


def test_one_button_rings_every_variant_of_an_actor(page, exhibit):
    guards = {1: Actor("guard, facing north", "enemy"), 2: Actor("guard, on hard", "enemy")}
    exhibit(
        [TILES, replace(level(0), layers=[level(0).layers[0], Layer("things", (1, 2, 0) * 2, actors=guards)])],
        "levels/0",
    )
    expect(page.locator("#controls button")).to_have_text(["guard 4"])
    page.click("#controls button")
    assert page.locator(".ring").get_attribute("d").count("M") == 4


def test_an_icon_that_hangs_down_is_drawn_below_its_place(page, exhibit):
    icons = replace(TILES, number=1, drop=16)
    things = Layer("things", (1, 0, 0, 0, 0, 0), actors={1: Actor("bat", "enemy", (icons, 2))})
    exhibit([TILES, icons, replace(level(0), layers=[level(0).layers[0], things])], "levels/0")
    image = screenshot(page.locator("#view canvas"))
    assert [image.getpixel((image.width // 6, image.height * row // 4)) for row in (1, 3)] == [BLUE, RED]


def test_the_viewer_fits_a_phone(page, show):
    page.set_viewport_size({"width": 390, "height": 780})
    show("lantern-isle", "levels/0")
    corner = page.evaluate("document.elementFromPoint(388, 700)?.closest('#side')?.id")
    assert corner == "side"
