"""The gallery in real Chromium, opened from disk."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import gameassets
from fixtures import keen
from gameassets.export import gallery
from tests.support import GAMES, files_of, manifest, require, write


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gallery")
    names = ["<script>", "</script><b>"]
    hostile = keen.galaxy({slot: keen.LEVELS[0]._replace(name=name) for slot, name in enumerate(names)})
    hostile["AUDIO.LI1"] = hostile["AUDIO.LI1"][:-20]
    write(
        folder / "in" / "hostile",
        hostile | {"<img src=x onerror=alert(1)>.PIC": files_of("lantern-postcard")["POSTCARD.PIC"][:900]},
    )
    gameassets.extract([GAMES, folder / "in"], folder / "out")
    return folder / "out"


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    require(path, "Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking", "--disable-quic"]
        )


@pytest.fixture
def page(browser):
    page, faults = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
    yield page
    page.close()
    assert faults == []


def show(page, out, game, kind):
    page.goto((out / game / "index.html").as_uri())
    page.click(f"#kinds [value={kind}]")


def test_from_the_collection_to_a_picture(page, out):
    page.goto((out / "index.html").as_uri())
    page.fill("#search", "isle-cga")
    page.click(".card:visible")
    image = page.locator(".card img").first
    expect(image).to_have_js_property("naturalWidth", 320)
    expect(image).to_have_css("image-rendering", "pixelated")
    assert "conic-gradient" in image.evaluate("image => getComputedStyle(image).backgroundImage")
    page.select_option("#zoom", "3")
    page.check("#aspect")
    assert (image.bounding_box()["width"], round(image.bounding_box()["height"])) == (960, 720)


def test_search_by_keyboard_finds_text(page, out):
    show(page, out, "lantern-isle", "picture")
    page.keyboard.press("/")
    page.keyboard.type("café boat")
    expect(page.locator(".card")).to_have_count(1)
    for _ in range(4):  # zoom, 4:3, the one kind, the card
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#view")).to_contain_text("The lamp on Lantern Isle has gone out")
    expect(page.locator("#details")).to_contain_text("file EGAGRAPH.LI1, chunk")
    page.keyboard.press("Escape")
    expect(page.locator(".card button")).to_be_focused()


def test_a_level_named_script_stays_text_and_pans_and_zooms(page, out):
    show(page, out, "hostile-li1", "level")
    expect(page.locator(".card")).to_have_text(["0 <script>", "1 </script><b>"])
    expect(page.locator("#problems")).to_contain_text("AUDIO.LI1, chunk 9: lost")
    page.click(".card button")
    image = page.locator("#view img")
    expect(image).to_have_css("width", "640px")
    page.keyboard.type("++")
    expect(image).to_have_css("width", "2560px")
    before = image.bounding_box()["x"]
    page.mouse.move(500, 300)
    page.mouse.down()
    page.mouse.move(400, 300, steps=4)
    page.mouse.up()
    assert image.bounding_box()["x"] == pytest.approx(before - 100, abs=30)


def test_sound_plays_and_animations_move(page, out):
    show(page, out, "lantern-keep", "sound")
    assert page.locator("audio").first.evaluate(
        "async audio => { await audio.play(); return audio.duration }"
    ) == pytest.approx(5000 / 7042, abs=0.01)
    show(page, out, "lantern-quest-0", "animation")
    image = page.locator(".card img").first
    first = image.screenshot()
    assert any(image.screenshot() != first for _ in range(50))


@pytest.mark.parametrize("kind", ["picture", "level", "text", "sound", "palette", "tileset"])
def test_phone_width(page, out, kind):
    page.set_viewport_size({"width": 360, "height": 700})
    show(page, out, "lantern-isle", kind)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_eight_thousand_pictures_are_made_as_they_are_scrolled_to(page, out):
    record = manifest(out / "lantern-isle")
    sprite = next(asset for asset in record["assets"] if asset["kind"] == "sprite")
    record["assets"] = [sprite | {"number": number, "name": f"n{number}x"} for number in range(8000)]
    (out / "lantern-isle" / "many.html").write_bytes(gallery.game_page(record, None))
    page.goto((out / "lantern-isle" / "many.html").as_uri())
    count = page.locator(".card").count()
    assert 0 < count <= 600
    page.keyboard.press("End")
    expect(page.locator(".card").nth(count)).to_be_attached()
    page.fill("#search", "n7999x")
    expect(page.locator(".card")).to_have_count(1)
