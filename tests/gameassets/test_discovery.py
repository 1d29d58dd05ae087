import os
import zipfile

import pytest

import gameassets
from fixtures.downloads import zipped
from tests.support import GAMES, Assets, files_of, overwritten, run, write

ISLE, KEEP, CARD = files_of("lantern-isle"), files_of("lantern-keep"), files_of("lantern-postcard")


def below(folder, files):
    return {f"{folder}/{name}": data for name, data in files.items()}


def names(path):
    return [game.name for game in gameassets.find_games(path)]


def test_nested_folders_zips_and_litter(tmp_path):
    litter = {f"._{name}": b"\0\5\x16\7" for name in ISLE} | {
        "SAVEGAM0.LI1": bytes(range(256)) * 9,
        "CONFIG.LI1": bytes(500),
    }
    inner = zipped(below("Isle", ISLE) | below("__MACOSX/Isle", litter), zipfile.ZIP_LZMA)
    write(
        tmp_path,
        below("a/isle", ISLE | litter) | below("b/two", ISLE | KEEP) | {"c/set.zip": zipped({"in.ZIP": inner})},
    )
    games = gameassets.find_games(tmp_path)
    assert [game.name for game in games] == ["isle", "two-li1", "two-li3", "Isle-2"]
    counts = [len(Assets(name).all) for name in ("lantern-isle", "lantern-isle", "lantern-keep", "lantern-isle")]
    assert [len(list(game.assets())) for game in games] == counts
    assert not [problem for game in games for problem in game.problems if problem.damage]


@pytest.mark.parametrize(
    ("file", "game"), [("VSWAP.LI3", "li3"), ("VGADICT.LI3", "li3"), ("KEEP.EXE", "li3"), ("LANTERN.EXE", "li1")]
)
def test_one_file_finds_its_game(tmp_path, file, game):
    assert names(write(tmp_path / "two", ISLE | KEEP) / file) == [f"two-{game}"]


def test_a_game_named_twice_is_found_once():
    folder = GAMES / "lantern-isle"
    assert names([folder, folder / "AUDIO.LI1", folder]) == ["lantern-isle"]


def test_names_from_a_zip_stay_inside_the_output(tmp_path):
    folders = ["../../evil", "/abs", "CON", "a/..", "x\x1b[2J", "game", "GAME", "index.html"]
    write(
        tmp_path / "a" / "b", {"in.zip": zipped({name: data for f in folders for name, data in below(f, CARD).items()})}
    )
    done = run("extract", tmp_path / "a" / "b" / "in.zip", "-o", tmp_path / "a" / "b" / "out")
    assert done.returncode == 0 and b"\x1b" not in done.stdout + run("list", tmp_path / "a" / "b" / "in.zip").stdout
    made = {
        path.parent.relative_to(tmp_path / "a" / "b" / "out").as_posix() for path in tmp_path.rglob("manifest.json")
    }
    assert made == {"evil", "abs", "_CON", "huffman", "x-2J", "GAME", "game-2", "index.html-2"}


@pytest.mark.skipif(os.name == "nt", reason="links need privileges there")
def test_links_and_pipes_do_not_trap_the_search(tmp_path):
    write(tmp_path / "z", CARD)
    for name, target in {"z/up": tmp_path, "a": tmp_path / "z", "self": tmp_path / "self"}.items():
        (tmp_path / name).symlink_to(target)
    os.mkfifo(tmp_path / "z" / "EGAGRAPH.CK4")
    assert names(tmp_path) == ["z"]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"notes.txt": b"hello", "AUDIO.TXT": b"x" * 99}, "no game that gameassets reads was found"),
        ({"INSTALL.EXE": b"MZ", "ISLE.1": bytes(999)}, r"only an installer's archive \(ISLE.1\)"),
        ({"a.zip": b"PK\3\4 and no more"}, r"a\.zip: its directory is lost"),
        ({"Data1": b"x", "Data2": b"x"}, "a Macintosh release"),
        ({"game.img": bytes(368_640)}, "no file system that gameassets reads"),
    ],
    ids=range(5),
)
def test_why_nothing_was_found(tmp_path, files, message):
    with pytest.raises(gameassets.GameAssetsError, match=message):
        gameassets.extract(write(tmp_path / "in", files), tmp_path / "out")
    assert not list(tmp_path.glob("out/*"))


def test_a_zip_bomb(tmp_path):
    with pytest.raises(gameassets.InputError, match="may expand"):
        gameassets.find_games(write(tmp_path, {"a.zip": zipped({"VSWAP.WL1": bytes(70 << 20)})}))


def test_a_damaged_member_costs_only_itself(tmp_path):
    data = zipped(ISLE, zipfile.ZIP_STORED)
    assets = Assets(write(tmp_path, {"a.zip": overwritten(data, data.index(ISLE["AUDIO.LI1"]), b"junk")}))
    assert (
        len(assets.of("level")) == 2
        and len(assets.damage) == 1
        and "AUDIO.LI1: its checksum is wrong" in assets.damage[0]
    )


def test_a_path_that_does_not_exist(tmp_path):
    with pytest.raises(gameassets.InputError, match="nowhere: it cannot be read"):
        gameassets.find_games(tmp_path / "nowhere")


@pytest.mark.parametrize("packed", [False, True])
def test_a_games_folder_can_be_read_whole(tmp_path, packed):
    files = ISLE | {"docs/more/notes.txt": b"0123456789"}
    (game,) = gameassets.find_games(write(tmp_path, {"a.zip": zipped(files)} if packed else files))
    assert {file.name: b"".join(file.pieces()) for file in game.folder.everything()} == files
    (notes,) = game.folder.below()
    assert (notes.base_name, notes.stem, notes.extension) == ("notes.txt", "NOTES", "TXT")
    assert [notes.read_part(2, 3), notes.read_part(8, 5), notes.read_part(11, 1)] == [b"234", b"89", b""]
