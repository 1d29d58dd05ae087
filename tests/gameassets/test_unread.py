import json

import gameassets
from tests.support import files_of, manifest, run, write

ISLE = files_of("lantern-isle")
EXTRA = {"EXTRA.LI1": bytes(range(256)) * 8, "README.TXT": b"Hello"}
LISTED = [
    {"file": "EXTRA.LI1", "size": 2048, "game_data": True},
    {"file": "README.TXT", "size": 5, "game_data": False},
]


def unread(folder):
    report = gameassets.extract(folder, folder / "out", only=["palettes"])
    return {result.name: [one.file for one in result.unread] for result in report.games}


def test_an_unknown_file_is_in_the_manifest_and_the_summary(tmp_path):
    game = write(tmp_path / "isle", ISLE | EXTRA)
    for _ in ("extracted", "skipped"):
        done = run("extract", game, "-o", tmp_path / "out", "--only", "palettes")
        assert done.returncode == 0 and b"1 unread file looks like game data (EXTRA.LI1)." in done.stdout
    assert manifest(tmp_path / "out" / "isle")["unread"] == LISTED


def test_list_names_them(tmp_path):
    write(tmp_path, ISLE | EXTRA)
    assert json.loads(run("list", tmp_path, "--json").stdout)["games"][0]["unread"] == LISTED
    assert b"unread           1  EXTRA.LI1" in run("list", tmp_path).stdout


def test_what_another_game_of_the_folder_reads_is_not_unread(tmp_path):
    games = unread(write(tmp_path, ISLE | files_of("lantern-waste") | {"OTHER.DAT": b"x"}))
    assert list(games.values()) == [["OTHER.DAT"]] * 2


def test_subfolders_count_unless_they_hold_a_game_or_the_output(tmp_path):
    top = write(tmp_path / "top", ISLE | {"more/deep/LEVEL.DAT": b"x", "out/stray": b"x"})
    write(top / "second", ISLE | {"docs/MANUAL.TXT": b"x"})
    assert unread(top) == {"top": ["more/deep/LEVEL.DAT"], "second": ["docs/MANUAL.TXT"]}


def test_an_installer_s_files_saved_games_and_source_code_are_not_game_data(tmp_path):
    others = ["INSTALL.HLP", "install.scr", "VERSION", "LQSG.DIR", "LQSG.001", "src/Viewer.java"]
    data = ["RESMSG.001", "INSTALL.DAT", "TITLE.SCR"]
    game = write(tmp_path / "isle", ISLE | dict.fromkeys(others + data, b"1.0"))
    (result,) = gameassets.extract(game, tmp_path / "out", only=["palettes"]).games
    found = {one.file: one.game_data for one in result.unread}
    assert found == dict.fromkeys(others, False) | dict.fromkeys(data, True)
