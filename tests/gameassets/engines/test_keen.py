import json
from xml.etree import ElementTree

import pytest

import gameassets
from fixtures import art, vorticons
from formats.id.early import texts, tile_table
from formats.id.early.tile_table import TileRow
from gameassets.engines import images
from tests.support import GAMES, Assets, drawn, files_of, manifest, overwritten, pitch, seen, without, write

FIRST, LATER = "lantern-cove", "lantern-cove-2"


@pytest.mark.parametrize("game", [FIRST, LATER])
def test_everything_comes_out_whether_from_files_or_from_the_program(game):
    assets = Assets(game)
    assert (assets.game.engine, assets.game.problems, assets.game.unread) == ("keen", [], [])
    assert {one.name: seen(one.image) for one in assets.of("picture")} == {
        name: drawn(bitmap) for name, bitmap in vorticons.PICTURES.items()
    }
    assert [(one.name, seen(one.image)) for one in assets.of("sprite")] == [
        (name, drawn(bitmap)) for name, bitmap in vorticons.SPRITES
    ]
    assert assets.of("sprite")[0].details == {"hit_box": [1, 0.5, 14, 15]}
    assert assets.seen("picture", "screens") == [drawn(art.title())]
    assert [seen(assets.of("tileset")[0].tile(n)) for n in range(20)] == list(map(drawn, vorticons.TILES))
    assert images.font_bitmaps(assets.of("font")[0]).glyphs[65].pixels == vorticons.FONT[65].pixels
    assert [list(layer.values) for layer in assets.of("level")[0].layers] == [art.BACKGROUND, vorticons.OBJECTS]
    assert [text.text for text in assets.of("text")] == [vorticons.STORY]
    assert "keeping the lamp lit" in assets.of("text", "executable")[0].text
    assert json.loads(assets.of("text", "tables")[0].text)[3]["kind"] == "deadly"

    bell, gull = assets.of("sound", "pc-speaker")
    assert (bell.name, gull.name, gull.number) == ("BELLSND", "GULLSND", 2)
    assert pitch(bell.samples, bell.rate, 128) == pytest.approx(440, abs=1)
    assert len(bell.samples) / bell.rate == pytest.approx(73 / 145.65, abs=0.001)


def test_a_text_is_laid_out_as_the_game_does():
    (page,) = Assets(FIRST).of("text")[0].pages
    assert page[0] == ("  LANTERN COVE\n", b"\xaa\0\0")
    assert any("at dusk. Fetch the oil." in words.text for words in page)


def test_a_sheet_for_each_actor():
    sheets = Assets(FIRST).of("sheet")
    assert [(sheet.name, len(sheet.frames), sheet.loops) for sheet in sheets] == [
        ("KEEPER", 3, [("KEEPERWALK", 0, 1)]),
        ("others", 3, []),
    ]


def test_the_map_has_animations_collision_and_links_and_the_title_is_the_cover(tmp_path):
    (result,) = gameassets.extract(GAMES / FIRST, tmp_path).games
    root = ElementTree.parse(result.folder / "levels/001-LEVEL01.tmx").getroot()
    tiles = {int(tile.get("id")): tile for tile in root.find("tileset").iter("tile")}
    assert [[frame.get("tileid") for frame in tiles[n].iter("frame")] for n in (3, 4)] == [["3", "4"], ["4", "3"]]
    assert tiles[1].find("objectgroup/object").get("width") == "16"
    assert tiles[19].find("objectgroup/object/polyline").get("points") == "0,0 16,0"
    assert root.find("objectgroup[@name='objects links']/object/polyline").get("points") == "0,0 -96,48"
    assert root.find("objectgroup/object[@name='Keen']").get("gid")
    assert (result.folder / "levels/001-LEVEL01.actors.png").exists()
    assert [one["name"] for one in manifest(result.folder)["assets"] if one.get("label") == "title screen"] == ["TITLE"]


@pytest.mark.parametrize(("count", "names"), [(119, {"Yorp", "Garg"}), (120, set())])
def test_enemies_are_named_only_where_the_layout_is_the_episode_s(tmp_path, count, names):
    shapes = [("", art.GULL if number == 48 else art.LAMP) for number in range(count)]
    files = {name.replace("LC1", "CK1"): data for name, data in files_of(FIRST).items()}
    files |= vorticons.with_extension(vorticons.art_files(shapes, packed=False), "CK1")
    level, world = Assets(write(tmp_path, files)).of("level")
    actors = level.layers[1].actors
    assert {actor.name for actor in actors.values()} == {"Keen", "switch"} | names
    assert [actor.role for actor in world.layers[1].actors.values()] == ["door", "start", "barrier"]
    if names:
        sheet, number = actors[1].icon
        assert list(filter(None, seen(sheet.tile(number))[1])) == list(filter(None, drawn(art.GULL)[1]))


def _offsets(game):
    assets = Assets(game)
    return assets.of("text", "tables")[0].source.offset, assets.of("text")[0].source.offset


def test_a_mod_s_table_patches_and_texts_win(tmp_path):
    table, story = _offsets(LATER)
    script = (
        f"%ext lc2\n%version 1.0\n%patchfile {table + 256} old.tli\n%patch {table + 42} 16\n"
        f"%version 1.31\n%patchfile {table} set.bin\n%patch {table + 40} 17\n%patchfile {story} Tale.txt\n%end"
    )
    files = {
        "mod.pat": script.encode(),
        "old.tli": tile_table.write_table([TileRow(1, 1, 0, 0, 0, 0)] * 20),
        "SET.BIN": tile_table.write_table([TileRow(1, 15, 0, 0, 0, 0)] * 20),
        "tale.TXT": texts.write_text("A new tale.") + texts.END,
    }
    assets = Assets(write(tmp_path, files_of(LATER) | files))
    assert assets.game.title.endswith("(mod)") and not assets.damage
    assert [row["kind"] for row in json.loads(assets.of("text", "tables")[0].text)[:3]] == ["exit", "gun", "gun"]
    assert [text.text for text in assets.of("text")] == ["A new tale."]
    assert [one.file for one in assets.game.unread] == ["old.tli"]


def test_a_tli_that_is_no_table_is_reported_and_the_program_s_is_used(tmp_path):
    assets = Assets(write(tmp_path, files_of(FIRST) | {"tiles.tli": b"\xff" * 240}))
    assert assets.damage == ["tiles.tli: it does not hold tile properties"]
    assert assets.of("text", "tables")[0].source.file == "COVE.EXE"


def test_episodes_share_a_folder_and_strays_are_only_unread(tmp_path):
    later = {name.replace("COVE", "KEEN2").lower(): data for name, data in files_of(LATER).items()}
    strays = {"LEVEL04.CK3": b"x", "EGAHEAD.BAK": bytes(99), "EGALATCH.BAK": bytes(99)}
    first, second = gameassets.find_games(write(tmp_path, files_of(FIRST) | later | strays))
    assert sum(asset.kind == "sound" for asset in second.assets()) == 2
    assert list(first.assets()) and set(strays) <= {one.file for one in first.unread}


@pytest.mark.parametrize(
    ("name", "change", "message", "lost"),
    [
        ("EGASPRIT.LC2", lambda data: data[:-20], "where EGAHEAD expects", {("sprite", "LAMP"), ("sprite", "CRAB")}),
        ("EGALATCH.LC2", lambda data: data[:-50], "where EGAHEAD expects", {("picture", "SEASCAPE")}),
        ("EGAHEAD.LC2", lambda data: data[:-128], "1 records are lost", {("sprite", "LAMP")}),
        ("EGAHEAD.LC2", lambda data: overwritten(data, 48, b"\xff\1"), "lies outside", {("picture", "TITLE")}),
        ("LEVEL01.LC2", lambda data: data[:-20], "ends early", set()),
        ("LEVEL01.LC2", lambda data: data[:8], "cut short", {("level", "LEVEL01")}),
        ("FINALE.LC2", lambda data: data[:-900], "ends early", set()),
        ("SOUNDS.LC1", lambda data: data[:-4], "has no end", set()),
        ("EGASPRIT.LC1", lambda data: data[:-40], "ends early", {("sprite", name) for name, _ in vorticons.SPRITES}),
    ],
    ids=range(9),
)
def test_damage_is_named_and_costs_only_what_it_touches(tmp_path, name, change, message, lost):
    game = FIRST if name.endswith("1") else LATER
    assets = Assets(write(tmp_path, files_of(game) | {name: change(files_of(game)[name])}))
    assert message in assets.damage[0]
    was, now = ({(one.kind, one.name) for one in found.all} for found in (Assets(game), assets))
    assert {one for one in was - now if one[0] not in ("sheet", "tileset")} == lost


def test_what_is_missing_is_said(tmp_path):
    assets = Assets(write(tmp_path / "a", without(files_of(LATER), "COVE.EXE")))
    assert not assets.damage and "its sounds, its texts" in assets.notes[0]
    assets = Assets(write(tmp_path / "b", {"LEVEL01.CK1": files_of(FIRST)["LEVEL01.LC1"]}))
    assert len(assets.of("level")) == 1 and "stand-ins" in assets.notes[0]
    assets = Assets(write(tmp_path / "c", without(files_of(FIRST), "EGASPRIT.LC1")))
    assert assets.damage == ["EGAHEAD.LC1: EGASPRIT.LC1 is missing"]


def test_a_translation_s_text(tmp_path):
    write(tmp_path, files_of(FIRST) | {"STORYTXT.LC1": "Зажги фонарь, пока темно.".encode("cp866")})
    assert "--encoding" in Assets(tmp_path).notes[0]
    assert Assets(tmp_path, encoding="cp866").of("text")[0].text == "Зажги фонарь, пока темно."
