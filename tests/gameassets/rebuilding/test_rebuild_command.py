import zipfile

import pytest

import gameassets
from fixtures import keen
from tests.modding import Mod
from tests.support import GAMES, files_of, run, write


def rebuild(mod, *options, game=None):
    return run("rebuild", mod.folder, "--game", game or mod.game, "-o", mod.place / "mod", *options)


def test_it_lists_what_it_changed(isle):
    isle.paint("sprites/002.png")
    done = rebuild(isle)
    assert done.returncode == 0
    assert done.stdout.decode().splitlines()[:3] == [
        "put back  sprites/002.png",
        "wrote     EGAGRAPH.LI1",
        "wrote     LANTERN.EXE",
    ]


def test_a_refusal_is_status_1_and_writes_nothing(isle):
    isle.paint("sprites/002.png", (1, 2, 3, 255))
    done = rebuild(isle)
    assert done.returncode == 1 and b"002.png: pixel (1, 1)" in done.stderr
    assert [path.name for path in isle.place.iterdir()] == ["extracted"]
    assert rebuild(isle, "--nearest").returncode == 0


def test_an_edit_that_is_left_out_is_status_3(tmp_path):
    mod = Mod("lantern-waste", tmp_path)
    picture = mod.records("picture")[0]["files"][0]
    mod.paint(picture)
    done = rebuild(mod)
    assert done.returncode == 3 and picture.encode() in done.stderr
    assert files_of(tmp_path / "mod") == files_of("lantern-waste")


def test_the_game_may_be_an_archive_and_comes_out_whole(isle):
    files = files_of("lantern-isle") | {"DOCS/READ.ME": b"Ahoy"}
    with zipfile.ZipFile(isle.place / "isle.zip", "w") as archive:
        for name, data in files.items():
            archive.writestr(f"ISLE/{name}", data)
    assert rebuild(isle, game=isle.place / "isle.zip").returncode == 0
    assert files_of(isle.place / "mod") == files


def test_another_game_and_another_release_are_refused(isle):
    other_release = write(isle.place / "other", keen.galaxy({0: keen.LEVELS[2]}))
    for game in (GAMES / "lantern-keep", other_release):
        with pytest.raises(gameassets.InputError, match="extracted from another game or release"):
            gameassets.rebuild(isle.folder, game, isle.place / "mod")


def test_a_folder_that_holds_something_is_left_alone(isle):
    write(isle.place / "mod", {"SAVE0.LI1": b"saved"})
    assert rebuild(isle).returncode == 1
    assert files_of(isle.place / "mod") == {"SAVE0.LI1": b"saved"}


def test_the_folder_above_the_game_names_the_right_one(isle):
    with pytest.raises(gameassets.InputError, match=r"such as .*lantern-isle"):
        gameassets.rebuild(isle.folder.parent, isle.game, isle.place / "mod")


def test_a_folder_with_some_kinds_only(tmp_path):
    mod = Mod("lantern-isle", tmp_path, only=["sprites"])
    mod.paint("sprites/002.png")
    assert mod.rebuild().edits == ["sprites/002.png"]


def test_a_loose_table_changes_in_the_program_too(tmp_path):
    tables = gameassets.locate(GAMES / "lantern-isle" / "LANTERN.EXE").files
    mod = Mod(write(tmp_path / "game", files_of("lantern-isle") | tables), tmp_path)
    mod.paint("sprites/002.png")
    result = mod.rebuild()
    header = (result.folder / "EGAHEAD.LI1").read_bytes()
    assert header != tables["EGAHEAD.LI1"] and header in gameassets.unpack(result.folder / "LANTERN.EXE")
