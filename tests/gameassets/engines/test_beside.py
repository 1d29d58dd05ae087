import pytest

import gameassets
from fixtures import art, dos, side_files, vorticons
from formats.softdisk import ilbm, wrappers
from gameassets.engines.images import to_bitmap
from tests.support import Assets, assert_complete, drawn, files_of, overwritten, write

SHELF = "files/002-SHELF.LIB"


def test_softdisk_s_files_alone():
    assets = Assets("lantern-shelf")
    assert (assets.game.engine, assets.game.problems) == ("softdisk", [])
    assert assets.seen("picture", "files") == [drawn(side_files.BANNER)]
    assert assets.seen("picture", SHELF) == [drawn(side_files.POSTER)]
    assert [(one.name, one.rate, one.samples) for one in assets.of("sound", SHELF)] == [("HORN", *side_files.HORN)]
    assert assets.of("text", SHELF)[0].image.size == (640, 400)
    (manual,) = assets.of("text", "files")
    assert manual.text == side_files.MANUAL and len(manual.pages) == 2
    assert [words for words in manual.pages[0] if "wick" in words.text] == [("Trim the wick.\n", b"\0\0\xaa")]


@pytest.mark.parametrize("game", ["lantern-isle", "lantern-cove"])
def test_beside_a_game_they_are_part_of_it(tmp_path, game):
    assets = Assets(write(tmp_path, files_of(game) | side_files.shelf()))
    assert (assets.game.name, assets.game.unread) == (tmp_path.name, [])
    assert assets.seen("picture", "files") == [drawn(side_files.BANNER)]


def test_of_two_games_they_go_to_the_one_that_has_such_files(tmp_path):
    shelf = side_files.shelf()
    files = files_of("lantern-isle") | files_of("lantern-keep") | shelf | {"ART.LI3": shelf["BANNER.CMP"]}
    games = gameassets.find_games(write(tmp_path, files))
    counts = {game.name[-3:]: sum(one.group == "files" for one in game.assets(only=["pictures"])) for game in games}
    assert counts == {"li1": 0, "li3": 2}


def test_a_damaged_member_costs_only_itself(tmp_path):
    library = side_files.shelf()["SHELF.LIB"]
    assets = Assets(write(tmp_path, {"A.LIB": overwritten(library, 8 + 28, b"\x09")}))
    assert assets.damage == ["A.LIB, chunk 0: it is packed with an unknown method (9)"]
    assert [one.kind for one in assets.all] == ["sound", "text"]


def test_the_top_of_a_cut_picture_is_kept(tmp_path):
    assets = Assets(write(tmp_path, {"A.CMP": side_files.shelf()["BANNER.CMP"][:-99]}))
    (picture,) = assets.all
    assert picture.damaged and "ends early" in assets.damage[0]
    assert to_bitmap(picture.image).pixels[:870] == side_files.BANNER.pixels[:870]


@pytest.mark.parametrize(
    ("payload", "reason"),
    [(bytes(range(99)), "no picture, text or sample"), (overwritten(ilbm.write(art.SKY), 28, b"\x08"), "8 planes")],
    ids=["unknown", "vga"],
)
def test_what_is_not_converted_says_why(tmp_path, payload, reason):
    (blob,) = Assets(write(tmp_path, {"A": wrappers.write_members(wrappers.PACKED, [wrappers.pack(payload)])})).all
    assert (blob.kind, blob.data) == ("data", payload) and reason in blob.reason


def test_a_movie_has_the_game_s_palette_and_pace(tmp_path):
    assets = Assets(write(tmp_path, files_of("lantern-keep") | {"IANIM.LI3": side_files.flight()}))
    (movie,) = assets.of("animation", "movies")
    assert list(map(to_bitmap, movie.frames)) == side_files.frames()
    assert bytes(movie.frames[0].getpalette()) == assets.of("palette")[0].colours
    assert (movie.durations, movie.loops, movie.details) == ([1000, 86], False, {"sounds": [{"at": 1000, "effect": 4}]})


def test_what_lies_in_the_program(tmp_path):
    files = side_files.with_program(files_of("lantern-keep"), "KEEP.EXE")
    assets = Assets(write(tmp_path, files))
    assert [to_bitmap(one.image) for one in assets.of("picture", "executable")] == [side_files.sign_on()]
    screen, story = assets.of("text", "executable")
    assert "keeping the lamp lit" in screen.text and (story.name, story.text) == (
        "The lamp on Lantern",
        side_files.TALE,
    )


def test_another_program_s_texts_are_not_the_game_s(tmp_path):
    other = dos.executable(vorticons.linked(side_files.TALE.encode("cp437")))
    assets = Assets(write(tmp_path, files_of("lantern-isle") | {"SETUP.EXE": other}))
    assert assets.of("text", "executable") == [] and [one.file for one in assets.game.unread] == ["SETUP.EXE"]


def test_loose_texts_and_a_loading_window(tmp_path):
    loose = {
        "STORY.LI1": "Зажги фонарь, пока темно.\r\n".encode("cp866") * 4,
        "LI1LOAD.BIN": vorticons.closing_screen()[:960],
        "EXTRA.LI1": bytes(range(200)),
    }
    assets = Assets(write(tmp_path, files_of("lantern-isle") | loose), encoding="cp866")
    window, story = assets.of("text", "files")
    assert story.text == "Зажги фонарь, пока темно.\n" * 4 and window.image.size == (640, 96)
    assert [one.file for one in assets.game.unread] == ["EXTRA.LI1"]
    assert "--encoding" in Assets(tmp_path).notes[0]


@pytest.mark.parametrize(
    ("game", "digests"),
    [
        ("keen1", "keen1"),
        ("catacomb-abyss", "catacomb-abyss-side"),
        ("keen-dreams", "keen-dreams-side"),
        ("blake-stone", "blake-stone-movies"),
    ],
)
def test_real_games_come_out_whole_and_leave_no_game_data_unread(corpus, tmp_path, game, digests):
    only = {"blake-stone": ["animations"], "keen1": None}.get(game, ["pictures", "texts"])
    (result,) = gameassets.extract(corpus / game, tmp_path, raw=True, only=only).games
    assert_complete(corpus, digests, result.folder)
    assert [one for one in result.problems if one.damage] == []
    assert [one for one in result.unread if one.game_data] == []
