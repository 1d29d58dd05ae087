"""Finding an asset: groups, search, addresses and the keyboard."""

import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from gameassets.assets import Blob, Picture, Source
from gameassets.engines.sheets import Cel, sprite_sheet
from gameassets.export import gallery
from gameassets.export.gallery.cover import cover
from tests.support import manifest

SOURCE = Source("GAME")
MARKUP = "<img src=x onerror=alert(1)></script>"


def sprite(number, **fields):
    return Picture(kind="sprite", number=number, source=SOURCE, image=Image.new("P", (16, 16)), **fields)


SPRITES = [
    sprite(0, label="moth, flying"),
    sprite(1, label="crab"),
    sprite(2, label="moth, resting"),
    sprite(3, group="view 7?#%/é"),
]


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


def test_the_cover_is_the_title_screen_or_the_next_best():
    def record(file, width, height, kind="picture", **fields):
        return {"kind": kind, "width": width, "height": height, "files": [file], **fields}

    best_last = [
        record("tiles", 288, 200, "tileset"),
        record("sprite", 16, 16, "sprite"),
        record("logo", 100, 50),
        record("damaged screen", 320, 200, damaged=True),
        record("screen", 320, 190),
        record("named", 320, 160, name="TITLE"),
        record("labelled", 320, 120, label="title screen"),
    ]
    assert [cover(best_last[:count]) for count in range(8)] == [None, *(one["files"][0] for one in best_last)]
    screens = {"black": bytes(300), "scene": bytes(9000), "later": bytes(20_000)}
    assert cover([record(file, 320, 190) for file in screens], screens.get) == "scene"


def test_sprites_are_grouped_by_label_or_view(page, exhibit):
    exhibit(SPRITES)
    expect(page.locator(".group h2")).to_have_text(["moth 2", "crab 1", "view 7?#%/é 1"])
    expect(page.locator(".card")).to_have_text(["0 flying", "2 resting", "1", "3"])
    page.fill("#search", "REST moth")
    expect(page.locator(".card")).to_have_text(["2 resting"])
    page.fill("#search", "(")
    expect(page.locator("#status")).to_have_text("Nothing matches.")


def test_every_asset_has_an_address(page, exhibit):
    exhibit(SPRITES)
    page.locator(".card a").last.click()
    address = page.url
    page.goto("about:blank")
    page.goto(address)
    expect(page.locator("#viewer-title")).to_have_text("sprite view 7?#%/é 3")
    page.keyboard.press("Escape")
    expect(page).to_have_url(re.compile("#sprites$"))
    page.goto(address.partition("#")[0] + "#no%/such/thing")
    expect(page.locator(".card")).to_have_count(4)


def test_back_undoes_a_kind_a_search_and_an_asset(page, show):
    show("lantern-isle")
    page.click("[data-kind=sprite]")
    page.locator("#search").press_sequentially("png")
    page.click(".card a")
    page.keyboard.press("n")
    expect(page).to_have_url(re.compile(r"#sprites/1\?q=png$"))
    page.go_back()
    expect(page.locator("#viewer")).to_be_hidden()
    page.go_forward()
    page.click("#close")
    expect(page).to_have_url(re.compile(r"#sprites\?q=png$"))
    page.go_back()
    expect(page.locator("#search")).to_have_value("")
    page.go_back()
    expect(page.locator("[aria-current=true]")).to_contain_text("pictures")


def test_search_by_keyboard_finds_text(page, show):
    show("lantern-isle", "pictures")
    page.keyboard.type("/café boat")
    expect(page.locator(".card")).to_have_count(1)
    page.keyboard.type("\n\n")
    expect(page.locator("#view")).to_contain_text("The lamp on Lantern Isle has gone out")
    expect(page.locator("#details")).to_contain_text("file EGAGRAPH.LI1, chunk")
    page.keyboard.press("Escape")
    expect(page.locator(".card a")).to_be_focused()


def test_arrow_keys_move_among_cards(page, exhibit):
    exhibit(SPRITES)
    page.locator(".card a").first.focus()
    for key, caption in [("Right", "2 resting"), ("Down", "1"), ("Up", "0 flying"), ("Left", "0 flying")]:
        page.keyboard.press(f"Arrow{key}")
        expect(page.locator(":focus")).to_have_text(caption)


def test_what_was_not_read_or_converted_is_shown_as_text(page, exhibit):
    unread = [{"file": "READ.ME", "size": 1, "game_data": False}, {"file": MARKUP, "size": 2048, "game_data": True}]
    game = {"name": MARKUP, "title": MARKUP}
    layers = [{"kind": "zip", "file": "game.zip"}, {"kind": "ARJ", "file": MARKUP}]
    blob = Blob(number=1, source=SOURCE, data=b"", reason=MARKUP, label=MARKUP)
    exhibit([blob], unread=unread, game=game, layers=layers)
    expect(page.locator("#unread li")).to_have_text([f"{MARKUP} 2,048 bytes looks like game data", "READ.ME 1 bytes"])
    expect(page.locator("#reached")).to_have_text(f"Found in game.zip (zip) › {MARKUP} (ARJ)")
    page.fill("#search", "<img")
    expect(page.locator(".card small")).to_have_text(MARKUP)
    page.click(".card a")
    expect(page.locator("#view")).to_have_text(f"Not converted: {MARKUP}")


def test_animations_move(page, show):
    show("lantern-quest-0", "animations")
    image = page.locator(".card img").first
    first = image.screenshot()
    assert any(image.screenshot() != first for _ in range(50))


def test_phone_width(page, show):
    page.set_viewport_size({"width": 360, "height": 700})
    show("lantern-isle")
    tabs = page.locator("#kinds a").all()
    assert len(tabs) > 8
    for tab in tabs:
        tab.click()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        page.click(".card a")
        assert page.locator("#viewer").evaluate("viewer => viewer.scrollWidth") <= 360
        page.click("#close")


@pytest.mark.parametrize("groups", [1, 200])
def test_eight_thousand_pictures_are_made_as_they_are_scrolled_to(page, out, groups):
    record = manifest(out / "lantern-isle")
    one = next(asset for asset in record["assets"] if asset["kind"] == "sprite")
    record["assets"] = [one | {"number": n, "name": f"n{n}x", "group": f"g{n % groups}"} for n in range(8000)]
    (out / "lantern-isle" / "many.html").write_bytes(gallery.game_page(record, None))
    page.goto((out / "lantern-isle" / "many.html").as_uri())
    count = page.locator(".card").count()
    assert 0 < count <= 600
    page.keyboard.press("End")
    expect(page.locator(".card").nth(count)).to_be_attached()
    page.fill("#search", "n7999x")
    expect(page.locator(".card")).to_have_count(1)


def test_among_many_groups_a_large_one_is_folded(page, exhibit):
    exhibit([sprite(number, group=f"view-{max(0, number - 29)}") for number in range(40)])
    cards = page.locator(".group").first.locator(".card")
    expect(cards).to_have_count(12)
    page.click("text=18 more")
    expect(cards).to_have_count(30)


def test_sprites_without_labels_are_grouped_by_their_sheets(page, exhibit):
    sprites = [sprite(number) for number in range(3)]
    moth = sprite_sheet([Cel("", sprites[0].image)], number=0, name="MOTH", source=SOURCE, details={"sprites": [0, 2]})
    exhibit([*sprites, moth], "sprites")
    expect(page.locator(".group h2")).to_have_text(["MOTH 2", "sprites 1"])
