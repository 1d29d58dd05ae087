"""Real games. The corpus comes with their digests and the script that checks an extraction against them."""

import hashlib
import json
import zipfile

import pytest

import gameassets
from tests.support import Assets, assert_complete, files_of, manifest, run, write

SETS = [
    "keen7-mod", "keen4", "keen-dreams", "catacomb-abyss", "wolf3d", "blake-stone", "huff-picture", "sci0-template",
    "sci0-packed", "sci1-demo-volume", "sci11-template", "wasteland",
]  # fmt: skip


@pytest.mark.parametrize("name", SETS)
def test_everything_comes_out(corpus, tmp_path, name):
    (result,) = gameassets.extract(corpus / name, tmp_path, raw=True).games
    assert_complete(corpus, name, result.folder)
    if name == "catacomb-abyss":
        assert_complete(corpus, "catacomb-abyss-shapes", result.folder)
    assert [problem for problem in result.problems if problem.damage] == []


def test_locate_gives_the_known_offsets_and_nothing_else(corpus):
    for name, known in json.loads((corpus / "executables.json").read_text()).items():
        assert hashlib.sha256(gameassets.unpack(corpus / name)).hexdigest() == known["image_sha256"]
        expected = {}
        for key, value in known.items():
            if isinstance(value, dict):
                expected[value["offset"]] = ("chunk_header", value["entries"] * value.get("width", 4))
            elif "image" not in key:
                expected[value] = ("dictionary" if "dictionary" in key else key, None)
        tables = gameassets.locate(corpus / name).tables
        assert {t.offset: (t.kind, t.size if t.kind == "chunk_header" else None) for t in tables} == expected
        assert all(table.serves for table in tables)


def test_a_window_that_straddles_two_dictionaries_is_dropped_without_data_too(corpus, tmp_path):
    write(tmp_path, {"A.EXE": (corpus / "keen-dreams" / "KDREAMS.EXE").read_bytes()})
    known = json.loads((corpus / "executables.json").read_text())["keen-dreams/KDREAMS.EXE"]
    offsets = [table.offset for table in gameassets.locate(tmp_path / "A.EXE").tables]
    assert offsets == sorted(value for key, value in known.items() if "dictionary" in key)


def test_a_collection_in_one_command(corpus, tmp_path):
    shared = {name.lower().replace(".wl1", ".xyz"): data for name, data in files_of(corpus / "wolf3d").items()}
    write(tmp_path / "in" / "a" / "both", shared | files_of(corpus / "catacomb-abyss"))
    with zipfile.ZipFile(tmp_path / "in" / "keen.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files_of(corpus / "keen4").items():
            archive.writestr(name.replace("KEEN4E.EXE", "play.bin"), data)
    assert run("extract", tmp_path / "in", "-o", tmp_path / "out", "--raw").returncode == 0
    for name, folder in {"keen4": "keen", "wolf3d": "both-xyz", "catacomb-abyss": "both-abs"}.items():
        assert_complete(corpus, name, tmp_path / "out" / folder)


def test_one_game_split_over_processes_gives_the_same_bytes(corpus, tmp_path):
    for jobs in (1, 3):
        assert run("extract", corpus / "wolf3d", "-o", tmp_path / str(jobs), "--jobs", jobs).returncode == 0
    assert files_of(tmp_path / "1") == files_of(tmp_path / "3")


def test_a_mod_s_levels_come_before_the_originals(corpus):
    levels = [asset for asset in Assets(corpus / "keen7-mod", only=["levels"]).all if asset.kind == "level"]
    sets = list(dict.fromkeys((level.group, level.source.file) for level in levels))
    assert sets == [("", "editmaps.ck4"), ("2-Gamemaps.ck4", "Gamemaps.ck4")]


def test_only_the_picture_drawn_for_a_palette_chunk_gets_it(corpus):
    pictures = Assets(corpus / "blake-stone", only=["pictures"]).of("picture")
    assert {one.number: one.details["palette_chunk"] for one in pictures if one.details} == {23: 171}


def test_graphics_cut_in_half_cost_only_what_lay_after_the_cut(corpus, tmp_path):
    files = files_of(corpus / "wolf3d")
    cut = len(files["VGAGRAPH.WL1"]) // 2
    write(tmp_path / "wolf3d", files | {"VGAGRAPH.WL1": files["VGAGRAPH.WL1"][:cut]})
    done = run("extract", tmp_path / "wolf3d", "-o", tmp_path / "cut")
    assert done.returncode == 3 and b"VGAGRAPH.WL1, chunks " in done.stderr
    gameassets.extract(corpus / "wolf3d", tmp_path / "whole")
    got, whole = (manifest(tmp_path / folder / "wolf3d") for folder in ("cut", "whole"))
    (problem,) = got["problems"]
    lost = [{"file": problem["file"], "chunk": chunk} for chunk in problem["chunks"]]
    assert got["assets"] == [a for a in whole["assets"] if {k: a["source"][k] for k in ("file", "chunk")} not in lost]
    assert (
        sum(
            a["source"]["offset"] < cut
            for a in whole["assets"]
            if a["source"]["chunk"] in problem["chunks"] and a["source"]["file"] == problem["file"]
        )
        == 1
    )


def test_data_of_one_release_beside_the_executable_of_another(corpus, tmp_path):
    write(tmp_path, files_of(corpus / "keen4") | {"EGAGRAPH.CK4": (corpus / "keen7-mod" / "Egagraph.ck4").read_bytes()})
    assets = Assets(tmp_path, only=["pictures", "sprites", "fonts", "sounds"])
    assert {asset.kind for asset in assets.all} == {"sound"}
    assert "KEEN4E.EXE, so it is damaged or from another release" in assets.damage[0]


@pytest.mark.usefixtures("both_backends")
def test_streams(corpus):
    paths = sorted((corpus / "streams").iterdir())
    assert paths
    for path in paths:
        plain = (corpus.parent / "expected" / "streams" / path.stem).read_bytes()
        options = {"format": "wasteland", "size": len(plain)} if path.suffix == ".wasteland" else {}
        assert gameassets.decompress(path.read_bytes(), **options) == plain
        if path.suffix in (".v1", ".v2"):
            assert gameassets.compress(plain, "beefd00e", version=int(path.suffix[-1])) == path.read_bytes()
