"""Other editions of id's engines, ports that keep files of their own, and translations."""

import pytest

import gameassets
from fixtures import art, id_editions, id_files, keen, planes, wolfenstein
from fixtures.canvas import paint
from fixtures.id_editions import KEEP_LEVEL
from formats import palettes
from formats.id import maps, vswap
from formats.id.graphics import VGA
from tests.support import GAMES, Assets, drawn, files_of, loose, overwritten, without, write

ISLE, KEEP = files_of("lantern-isle"), files_of("lantern-keep")
PALETTE = palettes.widen(wolfenstein.PALETTE)
THREE = {slot: KEEP_LEVEL._replace(name=name) for slot, name in ((0, "One"), (4, "Two"), (5, "Three"))}
HEADERLESS = {
    "GAMEMAPS.WL6": id_files.map_file(THREE, "carmack").data,
    "MAPTEMP.CO7": id_editions.editor_maps(THREE)[0],
}


def test_large_walls_and_sprites(tmp_path):
    assets = Assets(write(tmp_path, KEEP | {"VSWAP.LI3": id_editions.large_pages()}))
    assert assets.damage == [] and assets.seen("wall") == [drawn(wall, PALETTE) for wall in id_editions.LARGE_WALLS]
    assert assets.seen("sprite") == [drawn(id_editions.LARGE_SPRITE, PALETTE)]


def test_a_wall_whose_length_wraps_to_0(tmp_path):
    wall, first = paint(256, 256, lambda x, y: (x // 8 + y) % 256), vswap.PageCounts.sizeof() + 12
    counts = {"pages": 2, "first_sprite": 1, "first_sound": 2}
    sprite = wolfenstein.sprite_page(wolfenstein.SPRITES[0])
    header = vswap.VswapHeader.build(counts | {"offsets": [first, first + 65536], "lengths": [0, len(sprite)]})
    assets = Assets(write(tmp_path, {"VSWAP.WL6": header + vswap.write_wall(wall) + sprite}))
    assert assets.damage == [] and assets.of("wall")[0].image.tobytes() == wall.pixels


def test_a_page_that_is_no_wall_is_saved_as_data(tmp_path):
    pages = vswap.write_vswap([vswap.write_wall(wolfenstein.WALLS[0]), bytes(6000)], [], [])
    assets = Assets(write(tmp_path, KEEP | {"VSWAP.LI3": pages}))
    assert assets.damage == ["VSWAP.LI3, chunk 1: a wall cannot have 6,000 bytes"]
    assert [(blob.data, blob.reason) for blob in assets.of("data", "pages")] == [
        (bytes(6000), "a wall cannot have 6,000 bytes")
    ]


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("count", [4, 6])
def test_further_planes(tmp_path, count, header):
    values = [*KEEP_LEVEL.planes[:2], *([plane] * 96 for plane in range(2, count))]
    built = id_files.map_file(dict.fromkeys((0, 1), KEEP_LEVEL._replace(planes=values)), "carmack", count)
    files = {"GAMEMAPS.WL6": built.data} | ({"MAPHEAD.WL6": built.header} if header else {})
    assets = Assets(write(tmp_path, files), raw=True)
    layers = assets.of("level")[1].layers
    assert assets.damage == [] and [list(layer.values) for layer in layers] == values and layers[3].name == "plane3"
    assert len({blob.number for blob in assets.of("raw", "levels")}) == 2 * count


@pytest.mark.parametrize("name", HEADERLESS)
def test_maps_without_their_header(tmp_path, name):
    assets = Assets(write(tmp_path, {name: HEADERLESS[name]}))
    assert assets.damage == [] and "found without their header" in assets.notes[0]
    assert [(level.number, level.name) for level in assets.of("level")] == [(0, "One"), (1, "Two"), (2, "Three")]
    assert list(assets.of("level")[2].layers[0].values) == wolfenstein.WALL_PLANE


def test_corridor_7_s_maps_begin_as_its_own_do():
    assert HEADERLESS["MAPTEMP.CO7"].startswith(b"TED5v1.0.\0\0\0")


@pytest.mark.parametrize("name", HEADERLESS)
def test_a_record_that_the_scan_rejects_is_reported(tmp_path, name):
    data = HEADERLESS[name]
    assets = Assets(write(tmp_path, {name: overwritten(data, data.index(b"Two") - 4, bytes(4))}))
    assert [level.number for level in assets.of("level")] == [0, 2]
    assert assets.damage == [f"{name}, chunk 1: the level's record is not valid"]


def test_a_header_that_is_of_no_use_is_damage(tmp_path):
    assets = Assets(write(tmp_path, KEEP | {"MAPHEAD.LI3": b"\x55" * 402}))
    assert len(assets.of("level")) == 1 and "does not match MAPHEAD.LI3" in assets.damage[0]


def test_a_level_that_the_header_has_lost_is_found_again(tmp_path):
    built = id_files.map_file(THREE, "carmack")
    header = overwritten(built.header, 2 + 4 * 4, b"\x09\0\0\0")
    assets = Assets(write(tmp_path, {"GAMEMAPS.WL6": built.data, "MAPHEAD.WL6": header}))
    assert {level.number: level.name for level in assets.of("level")} == {0: "One", 4: "Two", 5: "Three"}
    (message,) = assets.damage
    assert message.startswith("GAMEMAPS.WL6, chunk 4: found, but not where MAPHEAD.WL6 says")


def test_a_last_plane_that_points_nowhere_is_absent():
    record = {"plane_offsets": [9, 20, 0], "plane_lengths": [8, 8, 8], "width": 2, "height": 2, "name": ""}
    assert maps.MapFile(b"\0" + maps.LevelRecord.build(record, planes=3), 0, {0: 1}).record(0).plane_lengths == (
        8,
        8,
        0,
    )


def test_a_renamed_file_of_pages_alone(tmp_path):
    assets = Assets(write(tmp_path, {"GFXTILES.CO7": KEEP["VSWAP.LI3"]}))
    assert assets.game.title.startswith("Corridor 7") and assets.damage == []
    assert [len(assets.of(*place)) for place in (("wall",), ("sprite",), ("sound", "digitised"))] == [6, 2, 2]


def port_files():
    """Its pictures have two bits a pixel, and the table of the VGA game."""
    pictures = [art.title(), wolfenstein.DAWN, *wolfenstein.WALLS]
    quarters = [planes.stored(one, VGA)[: len(one.pixels) // 4] for one in pictures]
    built = id_files.chunked([id_files.picture_table(pictures, VGA), id_files.font(VGA), *quarters])
    return {"CGAGRAPH.LI3": built.data, "CGAHEAD.LI3": built.header, "CGADICT.LI3": built.dictionary}


def test_a_port_s_files_do_not_displace_the_game(tmp_path):
    assets = Assets(write(tmp_path, KEEP | port_files() | {"CSWAP.LI3": id_editions.large_pages()}))
    whole = Assets("lantern-keep")
    assert assets.damage == [] and all(assets.seen(kind) == whole.seen(kind) for kind in ("picture", "wall", "sprite"))
    assert len(assets.of("wall", "2-CSWAP.LI3")) == 2 and sum("CGAGRAPH" in note for note in assets.notes) == 1
    assert "CGAGRAPH.LI3" in [file.file for file in assets.game.unread]


def test_a_file_that_fits_nothing_is_reported_once_and_saved(tmp_path):
    assets = Assets(write(tmp_path, port_files()))
    assert len(assets.damage) == 1 and assets.of("picture") == [] and len(assets.of("data", "graphics")) == 8


def test_a_table_among_the_fonts_is_no_damage(tmp_path):
    chunks = keen.graphics_chunks()
    chunks.insert(4, bytes(range(256)) * 4)
    assets = Assets(write(tmp_path, loose(chunks)))
    assert assets.damage == [] and "among the fonts" in assets.of("data", "graphics")[0].reason


def test_all_text_is_read_in_the_user_s_encoding(tmp_path):
    story, name = "Фонарь на острове погас.\nЗажги его снова.\n", "Берег"
    screen = bytes(byte for code in name.encode("cp866").ljust(2000) for byte in (code, 7))
    levels = id_files.map_file({0: keen.LEVELS[0]._replace(name=name.encode("cp866").decode("cp437"))}, "carmack")
    files = loose([*keen.graphics_chunks(), screen, story.replace("\n", "\r\n").encode("cp866")])
    write(tmp_path, files | {"GAMEMAPS.MOD": levels.data, "MAPHEAD.MOD": levels.header})
    assets = Assets(tmp_path, encoding="cp866")
    assert [text.text.strip() for text in assets.of("text")[-2:]] == [name, story.strip()]
    assert assets.of("level")[0].name == name and assets.game.problems == []
    assert "--encoding" in Assets(tmp_path).notes[0]


@pytest.mark.parametrize(("extension", "title"), [("DAV", "Dangerous Dave"), ("N3D", "Noah's Ark")])
def test_titles(tmp_path, extension, title):
    (game,) = gameassets.find_games(write(tmp_path, {f"GAMEMAPS.{extension}": HEADERLESS["GAMEMAPS.WL6"]}))
    assert title in game.title


def test_a_game_without_its_executable_still_gives_its_levels(tmp_path):
    assets = Assets(write(tmp_path, without(ISLE, "LANTERN.EXE")))
    assert [level.name for level in assets.of("level")] == ["The Shore", "Low Tide"] and len(assets.damage) == 2


def test_every_blob_of_data_says_why(corpus):
    for folder in (GAMES / "lantern-isle", corpus / "blake-stone"):
        blobs = [asset for asset in Assets(folder, only=["data"]).all if asset.kind == "data"]
        assert blobs and all(blob.reason for blob in blobs)


@pytest.mark.parametrize(
    ("line", "note"),
    [
        (b"%gamemaps new.li1", "MOD.PAT: it names NEW.LI1, which is not here"),
        (b"%patch $100 $00 $1C", "MOD.PAT: its changes to the program's code are not followed"),
        (b"# %patch $100 $00", None),
    ],
)
def test_what_a_mod_s_script_asks_for_in_vain_is_a_note(tmp_path, line, note):
    assets = Assets(write(tmp_path, files_of("lantern-isle") | {"MOD.PAT": b"%egagraph egagraph.li1\r\n" + line}))
    found = [one for one in assets.notes if "MOD.PAT" in one]
    assert assets.damage == [] and [one.startswith(note) for one in found] == [True] * bool(note)
