"""What Keen 1-3, Dave 2 and the side files can hold."""

import pytest
from PIL import Image

from fixtures import dave, side_files, vorticons
from formats.id.early.graphics import read_head
from gameassets.engines.id.early import art_edits, putback
from tests.modding import Mod, resize
from tests.support import Assets, files_of, seen, write

FIRST, LATER = "lantern-cove", "lantern-cove-2"
LEVEL, STORY = "levels/001*.tmx", "texts/000*.txt"
BUILT = {
    "dave": lambda: dave.game(whole=True),
    "program": lambda: side_files.with_program(files_of("lantern-keep"), "KEEP.EXE"),
}


def open_mod(game, tmp_path):
    return Mod(write(tmp_path / "game", BUILT[game]()) if game in BUILT else game, tmp_path)


def blank(pattern, size):
    return lambda mod: Image.new("RGBA", size, (0, 0, 0, 255)).save(mod.path(pattern))


def replace(pattern, old, new):
    return lambda mod: mod.replace(pattern, old, new)


REFUSALS = [
    (FIRST, blank("pictures/000*", (100, 56)), "multiple of 8"),
    (FIRST, blank("pictures/000*", (328, 56)), "320 x 200 at most"),
    (FIRST, blank("pictures/screens/*", (320, 192)), "must stay 320 x 200"),
    (FIRST, blank("sprites/000*", (64, 16)), "56 x 64 at most"),
    (FIRST, lambda mod: mod.set("sprites/003-GULL.png", hit_box=[0, 0, 128, 1]), "from -128 to 127"),
    (FIRST, lambda mod: mod.paint("tiles/000*", (0, 0, 0, 0)), "tile 0 is transparent at (1, 1)"),
    (FIRST, lambda mod: mod.paint("tiles/000*", at=(40, 20)), "tile 20 does not exist"),
    (FIRST, replace("fonts/*.fnt", "width=8", "width=7"), "256 characters of 8 x 8"),
    (FIRST, lambda mod: resize(mod.path(LEVEL), 128, 128), "the game has 65,520"),
    (FIRST, lambda mod: resize(mod.path(LEVEL), 19, 8), "20 x 8 tiles at least"),
    (FIRST, replace(LEVEL, r'<object [^>]*name="Keen".*?</object>', ""), "no start for Keen"),
    (FIRST, replace(STORY, "cafe", "café"), "the font has no 'é'"),
    (FIRST, replace(STORY, "Fetch", "oil\n\n" * 99), "which holds 198"),
    (LATER, replace(STORY, "Fetch", "Go and fetch, as soon as you can,"), "has room for"),
    ("dave", blank("pictures/*TITLE1*", (320, 208)), "must stay 320 x 200"),
    ("dave", blank("pictures/*INTRO*", (256, 8)), "must stay 256 x 64"),
    ("dave", lambda mod: [blank(f"sprites/00{n}*", (320, 200))(mod) for n in range(2)], "room for 64 KiB"),
    ("program", lambda mod: mod.paint("pictures/executable/*", (0, 0, 0, 255), (9, 0)), "top and bottom rows"),
    ("program", replace("texts/executable/001*", "stairs", "stairs" * 9), "has room for"),
    ("lantern-shelf", blank("pictures/files/*.png", (88, 30)), "must stay 87 x 30"),
]


@pytest.mark.parametrize(("game", "edit", "reason"), REFUSALS, ids=[reason for *_, reason in REFUSALS])
def test_what_the_game_cannot_hold_is_refused(tmp_path, game, edit, reason):
    mod = open_mod(game, tmp_path)
    edit(mod)
    assert reason in mod.refusal()


@pytest.mark.parametrize(
    ("limit", "pattern", "reason"),
    [
        ("LARGEST_LATCH_PLANE", "pictures/001*", "tiles and pictures"),
        ("LARGEST_SPRITE_PLANE", "sprites/000*", "shifted"),
    ],
)
def test_art_may_not_outgrow_the_memory(tmp_path, monkeypatch, limit, pattern, reason):
    monkeypatch.setattr(art_edits, limit, 0)
    mod = Mod(FIRST, tmp_path)
    blank(pattern, (56, 64))(mod)
    assert reason in mod.refusal()


def test_a_level_may_not_gain_more_actors_than_the_game_has_places(tmp_path, monkeypatch):
    monkeypatch.setattr(putback, "MOST_ACTORS", 0)
    mod = Mod(FIRST, tmp_path)
    mod.replace(LEVEL, f'value="{vorticons.SWITCH}"', 'value="1"')
    assert "5 actors" in mod.refusal()


@pytest.mark.parametrize(
    ("game", "changed"), [(FIRST, ["EGAHEAD.LC1", "EGALATCH.LC1", "EGASPRIT.LC1"]), (LATER, ["EGASPRIT.LC2"])]
)
def test_the_graphics_files_are_both_packed_or_both_stored(tmp_path, game, changed):
    mod = Mod(game, tmp_path)
    mod.paint("sprites/000*")
    result = mod.rebuild()
    files = {name.partition(".")[0]: data for name, data in files_of(result.folder).items()}
    head = read_head(files["EGAHEAD"])
    assert result.files == changed and not head.packed
    assert (len(files["EGALATCH"]), len(files["EGASPRIT"])) == (4 * head.latch_plane, 5 * head.sprite_plane)


def test_a_larger_picture_a_letter_and_a_much_shorter_text(tmp_path):
    mod = Mod(LATER, tmp_path)
    blank("pictures/000*", (104, 57))(mod)
    font = mod.paint("fonts/*.png")
    mod.path(STORY).write_text("The lamp is lit.", "utf-8")
    assets = mod.rebuilt()
    assert [one.image.size for one in assets.of("picture")] == [(104, 57), (40, 24)]
    assert assets.seen("font") == [seen(font)] and assets.of("text")[0].text.rstrip() == "The lamp is lit."


def test_a_mod_s_text_must_fit_where_its_script_puts_it(tmp_path):
    script = f"%patchfile {Assets(LATER).of('text')[0].source.offset} TALE.TXT".encode()
    mod = Mod(write(tmp_path / "game", files_of(LATER) | {"A.PAT": script, "TALE.TXT": b"A tale.\x1a"}), tmp_path)
    mod.replace(STORY, "tale", "longer tale")
    assert (mod.rebuild().folder / "TALE.TXT").read_bytes() == b"A longer tale.\x1a"
    mod.replace(STORY, "tale", "tale " * 200)
    assert "has room for" in mod.refusal()


def test_a_loose_text_and_a_loading_window(tmp_path):
    loose = {"STORY.LI1": b"The lamp is out.\r\n" * 5, "LI1LOAD.BIN": vorticons.closing_screen()[:960]}
    mod = Mod(write(tmp_path / "game", files_of("lantern-isle") | loose), tmp_path)
    mod.replace("texts/files/*STORY*", "out", "lit again")
    mod.replace("texts/files/*LOAD*.txt", "lamp", "fire")
    files = files_of(mod.rebuild().folder)
    assert files["STORY.LI1"] == loose["STORY.LI1"].replace(b"out", b"lit again", 1)
    assert files["LI1LOAD.BIN"] == vorticons.closing_screen("Thank you for keeping the fire lit on Lantern Isle")[:960]


def test_what_cannot_be_put_back_is_named(tmp_path):
    mod = Mod(FIRST, tmp_path)
    mod.replace("texts/tables/*", '"top": 0', '"top": 1')
    mod.paint("tiles/drawn/*")
    mod.path("sounds/pc-speaker/000*").write_bytes(mod.path("sounds/pc-speaker/002*").read_bytes())
    result = mod.rebuild()
    assert (result.files, len(result.problems), result.complete) == ([], 3, False)


def test_a_text_gets_the_line_ends_that_the_game_needs(tmp_path):
    mod = Mod(FIRST, tmp_path)
    mod.path(STORY).write_text("Oil\n\nWick", "utf-8")
    assert (mod.rebuild().folder / "STORYTXT.LC1").read_bytes() == b"Oil\r\n\r\nWick\x1a"
