import json

import pytest

import gameassets
from fixtures import dos, id_files, keen, wolfenstein
from formats.huffman.id import trivial_tree, write_dictionary
from tests.support import GAMES, Assets, files_of, run, without, write

EXE = GAMES / "lantern-isle" / "LANTERN.EXE"


def test_json_and_saved_tables(tmp_path):
    found = json.loads(run("locate", EXE, "--json", "-o", tmp_path).stdout)
    assert found["packer"] == "lzexe 0.91"
    assert [(table["kind"], table["serves"]) for table in found["tables"]] == [
        ("chunk_header", "AUDIO.LI1"), ("chunk_header", "EGAGRAPH.LI1"), ("map_header", "GAMEMAPS.LI1"),
        ("dictionary", "AUDIO.LI1"), ("dictionary", "EGAGRAPH.LI1"),
    ]  # fmt: skip
    image, graphics = (
        run("unpack", "-", "-o", "-", input=EXE.read_bytes()).stdout,
        id_files.chunked(keen.graphics_chunks()),
    )
    assert found["tables"][1]["offset"] == image.index(graphics.header) and image == gameassets.unpack(EXE)
    assert [(tmp_path / name).read_bytes() for name in ("EGAHEAD.LI1", "EGADICT.LI1")] == [
        graphics.header,
        graphics.dictionary,
    ]
    # The saved tables stand in for the executable.
    assets = Assets(write(tmp_path, without(files_of("lantern-isle"), "LANTERN.EXE")))
    assert assets.damage == [] and len(assets.all) == len(Assets("lantern-isle").all)
    assert run("locate", EXE, "-o", tmp_path).returncode == 1


def test_without_data_files_only_dictionaries_are_listed():
    tables = json.loads(run("locate", "-", "--json", input=EXE.read_bytes()).stdout)["tables"]
    assert [(table["kind"], table["serves"]) for table in tables] == [("dictionary", None)] * 2


def test_a_palette_with_zeros_on_both_sides():
    found = gameassets.locate(GAMES / "lantern-keep" / "KEEP.EXE")
    assert found.files == {"GAMEPAL.LI3": wolfenstein.PALETTE}


def test_the_well_known_signature_alone_is_no_dictionary(tmp_path):
    write(tmp_path, {"A.EXE": dos.executable(dos.program(bytes(2000) + b"\0\0\xfd\x01", b"\1" * 3000))})
    done = run("locate", tmp_path / "A.EXE")
    assert done.returncode == 1 and b"no tables were found" in done.stderr


def test_a_repeated_table_is_listed_once_for_each_copy(tmp_path):
    write(tmp_path, {"A.EXE": dos.executable(dos.program(write_dictionary(trivial_tree()) * 300))})
    assert len(gameassets.locate(tmp_path / "A.EXE").tables) == 300


def test_an_error_names_the_file(tmp_path):
    with pytest.raises(gameassets.FormatError, match=r"a\.txt: it is not a DOS executable"):
        gameassets.locate(write(tmp_path, {"a.txt": b"text"}) / "a.txt")
