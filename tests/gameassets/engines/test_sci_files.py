"""Which files make up an SCI game: subfolders, patches and further volumes."""

import json

import pytest

import gameassets
from fixtures import sci, sci_art, sci_resources
from formats.lz import stacpack
from formats.sci import resource_maps, types, volumes
from formats.sci.cel_runs import Display
from gameassets.engines.base import Options
from tests.support import Assets, files_of, overwritten, without, write

QUEST0, QUEST1, QUEST11, QUEST2 = (files_of(f"lantern-quest-{name}") for name in (0, 1, 11, 2))


def text(words):
    return types.write_patch(words + b"\0", 3)


def strings(assets):
    return {one.number: json.loads(one.text) for one in assets.of("text", "text")}


def version(assets):
    return assets.game.match.open(Options()).details["version"]


def raw(folder):
    return {blob.name: blob.data for blob in Assets(folder, raw=True).of("raw")}


@pytest.mark.parametrize("folder", ["PATCHES", "patches/late", "Extra"])
def test_patches_in_a_subfolder(tmp_path, folder):
    settings = {"RESOURCE.CFG": b"language = 1\r\n patchDir = .;D:\\QUEST\\EXTRA\\\r\n"}
    assets = Assets(write(tmp_path, QUEST1 | settings | {f"{folder}/1.tex": text(b"Patched text.")}))
    assert strings(assets) == {1: ["Patched text."]}
    assert assets.of("text", "text")[0].source.file == f"{folder}/1.tex"


def test_a_backup_and_a_game_in_subfolders_stay_apart(tmp_path):
    demo = {f"PATCHES/DEMO/{name}": data for name, data in QUEST0.items()}
    write(tmp_path / "quest", QUEST1 | demo | {"BACKUP/1.tex": text(b"Old.")})
    games = {game.name: game for game in gameassets.find_games(tmp_path)}
    assert games.keys() == {"quest", "BACKUP", "DEMO"}
    assert {asset.source.file for asset in games["quest"].assets()} == {"resource.000", "resource.001"}


def test_of_two_patches_the_one_beside_the_volumes_counts(tmp_path):
    assets = Assets(write(tmp_path, QUEST1 | {"PATCHES/1.tex": text(b"Below."), "1.tex": text(b"Beside.")}))
    assert strings(assets) == {1: ["Beside."]}
    assert "PATCHES/1.tex: it is passed over for 1.tex" in assets.notes
    assert [file.file for file in assets.game.unread] == ["PATCHES/1.tex"]


def test_the_patch_for_the_game_s_own_display_counts(tmp_path):
    views = {f"7.{suffix}": types.write_patch(sci_art.view(Display.EGA), 0) for suffix in ("v16", "v56")}
    for game, files, chosen in (("ega", QUEST0, "7.v16"), ("vga", QUEST1, "7.v56")):
        assert Assets(write(tmp_path / game, files | views)).of("sprite", "view-007")[0].source.file == chosen


def test_patches_without_the_flag(tmp_path):
    message = b"\x0f\0" + sci_resources.messages(5)
    assets = Assets(write(tmp_path / "a", {"10.MSG": message, "20.MSG": message, "5.map": b"a linker's"}))
    assert ([one.number for one in assets.of("text", "messages")], version(assets)) == ([10, 20], "SCI2.1")
    assert gameassets.find_games(write(tmp_path / "b", {"1.msg": b"\x0f\0mail", "view.001": bytes(99)})) == []


@pytest.mark.parametrize("head", [b"\x8b\x80\0\0", b"\x8b\x81\0\0", b"\x8b\x80\0\2..", b"\x8b\0"])
def test_the_headers_of_a_palette_patch(tmp_path, head):
    assets = Assets(write(tmp_path, QUEST11 | {"999.PAL": head + sci_art.PALETTE11}))
    assert assets.of("palette")[0].details == {"defined": 16}


@pytest.mark.parametrize(
    ("name", "body", "extra", "expected"),
    [
        ("text.001", b"a\0", 0, "SCI0"),
        ("1.tex", b"a\0", 0, "SCI1"),
        ("1.msg", sci_resources.messages(4), 0, "SCI1.1"),
        ("1.p56", sci_art.picture11(), 0x80, "SCI1.1"),
        ("1.p56", sci_art.collage(), 0x81, "SCI2"),
        ("1.v56", sci_art.view11(sci32=True), 0x80, "SCI2.1"),
        ("1.msg", sci_resources.messages(5), 0, "SCI2.1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_version_of_loose_patches(tmp_path, name, body, extra, expected):
    patch = types.write_patch(body, types.key_of_patch(name).type, extra)
    assert version(Assets(write(tmp_path, {name: patch}))) == expected
    assert raw(tmp_path) == {name: patch}


def test_sci2_patches_have_their_real_headers():
    patches = raw("lantern-quest-2")
    assert patches["0.v56"] == b"\x80\x80" + bytes(24) + sci_art.view11(sci32=True)
    assert patches["1.p56"] == b"\x81\x81\0\0" + sci_art.collage()


def split_volume():
    volume = QUEST11["resource.000"]
    size = len(volume) // 3 + 1
    parts = {f"RESOURCE.P0{part + 1}": volume[part * size :][:size] for part in range(3)}
    return without(QUEST11, "resource.000") | parts


def test_a_volume_in_parts(tmp_path):
    assert raw(write(tmp_path, split_volume())) == raw("lantern-quest-11")
    assets = Assets(tmp_path)
    assert (assets.damage, assets.game.unread, assets.of("palette")[0].source.file) == ([], [], "RESOURCE.P03")


def test_a_missing_part_is_named(tmp_path):
    assets = Assets(write(tmp_path, without(split_volume(), "RESOURCE.P02")))
    assert "RESOURCE.P03: lost: it is part of a volume whose part RESOURCE.P02 is missing" in assets.damage
    assert len(assets.of("text", "messages")) == 3


@pytest.mark.parametrize(
    ("index", "volume"),
    [
        ("ALTRES.MAP", "ALTRES.000"),
        ("ALT.MAP", "RESOURCE.ALT"),
        ("RESMAP.PAT", "RESSCI.PAT"),
        ("RESMAP.002", "RESSCI.002"),
    ],
)
def test_further_volumes(tmp_path, index, volume):
    items = [sci.Item("message", number, sci_resources.messages(4)) for number in (5, 6)]
    more = sci.container(items, resource_maps.SCI32, volumes.SCI32, 0)
    assets = Assets(write(tmp_path, QUEST2 | {index: more["resource.map"], volume: more["resource.000"]}))
    assert [(one.number, one.source.file) for one in assets.of("text", "messages")] == [(5, volume), (6, volume)]
    assert assets.notes == [f"ressci.000, message.005: it is passed over for another version in {volume}"]
    assert assets.game.unread == []


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (QUEST2 | {"RESMAP.002": QUEST2["resmap.000"]}, "RESMAP.002: its volume, RESSCI.002, is missing"),
        (without(QUEST11, "resource.msg"), "message.map: its volume, resource.msg, is missing"),
        (without(QUEST11, "resource.000"), "resource.map: its volume, resource.000, is missing"),
        (
            without(QUEST0, "resource.001", "resource.002"),
            "resource.map: its volumes (resource.001, resource.002) are missing",
        ),
    ],
    ids=["disc", "messages", "one", "two"],
)
def test_the_volume_that_is_missing_is_named(tmp_path, files, message):
    assert message in Assets(write(tmp_path, files)).damage


def test_sci3_has_rubbish_for_its_methods(tmp_path):
    script = sci_resources.sci3_script()
    items = [
        sci.Item("view", 0, sci_art.view11(sci32=True), 0x1234, stacpack.compress),
        sci.Item("font", 0, sci_resources.font(), 0, stacpack.compress),
        sci.Item("script", 0, script, 0x77),
    ]
    files = sci.container(items, resource_maps.SCI32, volumes.SCI3, 0)
    assets = Assets(write(tmp_path, {"RESMAP.001": files["resource.map"], "RESSCI.001": files["resource.000"]}))
    assert (version(assets), assets.damage, len(assets.of("sprite", "view-000"))) == ("SCI3", [], 6)
    assert assets.of("text", "scripts")[0].grid.rows == [(12, sci_resources.REMARK.decode())]


def test_the_last_types_of_sci21(tmp_path):
    files = sci.container([sci.Item("text", 1, b"....")], resource_maps.SCI32, volumes.SCI32, 0)
    write(tmp_path, {"resmap.000": overwritten(files["resource.map"], 0, b"\x18")})
    write(tmp_path, {"ressci.000": overwritten(files["resource.000"], 0, b"\x18")})
    assert [(one.name, one.reason[:11]) for one in Assets(tmp_path).all] == [("1.duk", "it is video")]


def test_video_is_named(tmp_path):
    assets = Assets(write(tmp_path, QUEST2 | {"VMD/1.VMD": b"..", "VMD/2.VMD": b"..", "90.rbt": b"\x16\0"}))
    assert assets.notes == [
        "90.rbt: it is video, which gameassets does not convert",
        "VMD/1.VMD: it and 1 more .VMD files are video, which gameassets does not convert",
    ]
    assert [file.file for file in assets.game.unread] == ["90.rbt", "VMD/1.VMD", "VMD/2.VMD"]


@pytest.mark.parametrize("game", ["lantern-quest-0", "lantern-quest-1", "lantern-quest-11", "lantern-quest-2"])
def test_all_is_accounted_for(game):
    assets = Assets(game)
    assert assets.game.unread == [] and assets.of("data") and all(blob.reason for blob in assets.of("data"))
