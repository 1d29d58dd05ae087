"""A program written against release 1.0.0 keeps working: its calls, flags, JSON, paths and manifest keys."""

import inspect
import json

import pytest

import gameassets
from tests.support import manifest, run

# Each function's parameters, with their defaults. Those after the * go by keyword.
FUNCTIONS = {
    "find_games": "path",
    "extract": "path out * raw=False only=None render_music=False palette=None jobs=1 force=False",
    "locate": "path",
    "unpack": "path",
    "compress": "data format * version=None",
    "compress_file": "source target format * version=None",
    "decompress": "data format=None * size=None dictionary=None bit_order=None",
    "decompress_file": "source target format=None * size=None dictionary=None bit_order=None",
}
ATTRIBUTES = {
    "Asset": "kind group number name damaged source details",
    "Picture": "image planes",
    "Animation": "frames durations loops",
    "TileSet": "image side count columns tile",
    "Level": "width height layers",
    "Font": "image line_height glyphs",
    "Palette": "colours",
    "Sound": "samples rate sample_width channels",
    "Music": "rate ticks writes events",
    "Text": "text suffix image",
    "Blob": "data",
}
FLAGS = {
    "extract": "-o --output --raw --only --render-music --palette -j --jobs --force -q --quiet",
    "list": "--json",
    "locate": "--json -o --output",
    "unpack": "-o --output",
    "decompress": "-o --output --format --size --dictionary --bit-order",
    "compress": "-o --output --format --format-version",
}


def missing(value, names):
    return [name for name in names.split() if not hasattr(value, name)]


def lost_keys(old, new):
    """The keys of `old` that `new` lacks, in nested objects too."""
    lost = [key for key in old if key not in new]
    for key in old.keys() & new.keys():
        if isinstance(old[key], dict):
            lost += (f"{key}.{inner}" for inner in lost_keys(old[key], new[key]))
    return lost


@pytest.mark.parametrize("name", FUNCTIONS)
def test_functions_take_what_they_took(name):
    by_place, _, by_keyword = (part.split() for part in FUNCTIONS[name].partition("*"))
    parameters = inspect.signature(getattr(gameassets, name)).parameters.values()
    now = [one.name if one.default is one.empty else f"{one.name}={one.default}" for one in parameters]
    assert now[: len(by_place)] == by_place
    assert set(by_keyword) <= set(now)
    assert all("=" in added for added in now[len(by_place) :])


def test_errors_keep_their_families():
    for name in ("FormatError", "InputError", "NoGameError", "OutputError"):
        assert issubclass(getattr(gameassets, name), gameassets.GameAssetsError)
    assert issubclass(gameassets.LimitError, gameassets.FormatError)
    assert issubclass(gameassets.DamageWarning, UserWarning)


def test_games_and_assets_keep_their_attributes(released):
    games = gameassets.find_games(released / "games")
    assets = [asset for game in games for asset in game.assets(raw=True, only=None, palette=None)]
    assert isinstance(games[0], gameassets.Game)
    assert not missing(games[0], "name title engine path problems")
    for name, attributes in ATTRIBUTES.items():
        asset = next(one for one in assets if isinstance(one, getattr(gameassets, name)))
        assert not missing(asset, attributes)
    assert not missing(next(one for one in assets if one.kind == "level").layers[0], "name values")
    assert not missing(next(one for one in assets if one.kind == "font").glyphs[65], "x y width height")
    assert not missing(gameassets.Source("a", 1, 2), "file chunk offset")
    assert str(gameassets.Problem("A.CK4", "lost", (3, 4), True)) == "A.CK4, chunks 3-4: lost"


def test_reports_keep_their_attributes(released, tmp_path):
    report = gameassets.extract([released / "games" / "lantern-postcard", tmp_path / "absent"], tmp_path / "out")
    assert not missing(report.games[0], "name title path status folder assets problems damaged error")
    path, message, failed = report.skipped[0]
    assert failed and path in message
    found = gameassets.locate(released / "games" / "lantern-isle" / "LANTERN.EXE")
    assert not missing(found, "packer tables files") + missing(found.tables[0], "kind offset size serves")


@pytest.mark.parametrize("command", FLAGS)
def test_commands_keep_their_flags(command):
    words = run(command, "--help").stdout.decode().replace(",", " ").split()
    assert set(FLAGS[command].split()) <= set(words)


def test_json_keeps_its_keys(released):
    located = run("locate", released / "games" / "lantern-isle" / "LANTERN.EXE", "--json").stdout
    assert json.loads(located) == json.loads((released / "locate.json").read_text())
    old = json.loads((released / "list.json").read_text())
    new = json.loads(run("list", released / "games", "--json").stdout)
    assert not lost_keys(old, new)
    for before, now in zip(old["games"], new["games"], strict=True):
        assert (before["name"], before["engine"]) == (now["name"], now["engine"])
        del before["counts"]  # what was data may have been converted since
        assert not lost_keys(before, now)


def test_files_keep_their_paths_and_records_their_keys(released, tmp_path):
    for result in gameassets.extract(released / "games", tmp_path, raw=True).games:
        old, new = json.loads((released / "manifests" / f"{result.name}.json").read_text()), manifest(result.folder)
        assert not lost_keys(old, new)
        assert new["version"] == 1
        records = {(asset["kind"], asset["group"], asset["number"]): asset for asset in new["assets"]}
        for before in old["assets"]:
            if before["kind"] != "data":  # which a later release may convert
                now = records[before["kind"], before["group"], before["number"]]
                assert not lost_keys(before, now)
                assert now["files"][: len(before["files"])] == before["files"]
                assert all((result.folder / name).is_file() for name in before["files"])
