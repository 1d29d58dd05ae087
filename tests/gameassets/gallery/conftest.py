"""The gallery in real Chromium, opened from disk."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

import gameassets
from fixtures import keen
from gameassets.export import gallery, manifest
from gameassets.export.files import files
from tests.support import GAMES, files_of, require, write


@pytest.fixture(scope="session")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gallery")
    names = ["<script>", "</script><b>"]
    hostile = keen.galaxy({slot: keen.LEVELS[0]._replace(name=name) for slot, name in enumerate(names)})
    hostile["AUDIO.LI1"] = hostile["AUDIO.LI1"][:-20]
    write(
        folder / "in" / "hostile",
        hostile | {"<img src=x onerror=alert(1)>.PIC": files_of("lantern-postcard")["POSTCARD.PIC"][:900]},
    )
    games = [GAMES / f"lantern-{name}" for name in ("isle", "isle-cga", "keep", "quest-0")]
    gameassets.extract([*games, folder / "in"], folder / "out")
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


@pytest.fixture
def show(page, out):
    """Opens a fixture game's page at an address."""
    return lambda game, address="": page.goto(f"{(out / game / 'index.html').as_uri()}#{address}")


@pytest.fixture
def exhibit(page, tmp_path):
    """Opens a page of the given assets. Keywords replace parts of its manifest."""

    def exhibit(assets, address="", **parts):
        records = []
        for asset in assets:
            written = dict(files(asset, render_music=False))
            write(tmp_path, written)
            records.append(manifest.describe(asset) | {"files": list(written)})
        record = {"game": {"name": "made", "title": "Made"}, "problems": [], "notes": [], "assets": records} | parts
        write(tmp_path, {"index.html": gallery.game_page(record, lambda name: (tmp_path / name).read_bytes())})
        page.goto(f"{(tmp_path / 'index.html').as_uri()}#{address}")

    return exhibit
