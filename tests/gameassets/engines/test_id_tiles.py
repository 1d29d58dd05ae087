"""Where the masked tiles begin, and the art that is not where a table puts it."""

import pytest

from fixtures import art, id_editions, id_files, keen
from fixtures.id_editions import FIRST_TILE, with_gap
from fixtures.id_files import Bare
from formats import palettes
from formats.id.gfxinfo import TileChunks, write_gfxinfo
from formats.id.graphics import EGA, VGA
from tests.support import Assets, drawn, loose, seen, write

FILLER = Bare(bytes(160))
GAPS = {"sparse": [None] * 36, "fillers": [None] * 32 + [FILLER] * 4}
TRUE_COUNT = keen.TILE_COUNT + 36


def level_files(shift=0):
    foreground = [value and value + shift for value in art.FOREGROUND]
    built = id_files.map_file({0: keen.LEVELS[0]._replace(planes=[art.BACKGROUND, foreground, art.INFO])}, "carmack")
    return {"GAMEMAPS.MOD": built.data, "MAPHEAD.MOD": built.header}


def counts(assets):
    return [sheet.count for sheet in assets.of("tileset") if sheet.side == 16]


@pytest.mark.parametrize("icons", [0, 36])
@pytest.mark.parametrize("gap", GAPS)
def test_the_levels_say_where_the_masked_tiles_begin(tmp_path, gap, icons):
    assets = Assets(write(tmp_path, loose(with_gap(GAPS[gap], icons)) | level_files(icons)))
    assert assets.game.problems == [] and counts(assets) == [TRUE_COUNT, 18 + icons]
    masked = assets.of("level")[0].layers[1].sheets[0][1]
    assert {n: seen(masked.tile(n + icons)) for n in art.MASKED_TILES} == {
        n: drawn(tile) for n, tile in art.MASKED_TILES.items()
    }


BOUNDARY = FIRST_TILE + TRUE_COUNT
WITNESSES = {
    "GFXINFOE.MOD": write_gfxinfo(TileChunks(range(FIRST_TILE, BOUNDARY), range(BOUNDARY, BOUNDARY + 54))),
    "ISLE.TLI": bytes(2 * TRUE_COUNT + 7 * 54),
    "TILEINFO.MOD": bytes(2 * TRUE_COUNT + 7 * 54),
}


@pytest.mark.parametrize("name", WITNESSES)
def test_an_editor_s_file_says_so_too(tmp_path, name):
    assets = Assets(write(tmp_path, loose(with_gap(GAPS["sparse"], 36)) | {name: WITNESSES[name]}))
    assert assets.game.problems == [] and assets.game.unread == [] and counts(assets) == [TRUE_COUNT, 54]


def test_with_no_witness_the_count_is_called_a_guess(tmp_path):
    stale = write_gfxinfo(TileChunks(range(FIRST_TILE, FIRST_TILE + 18), range(FIRST_TILE + 18, 99)))
    assets = Assets(write(tmp_path, loose(with_gap(GAPS["sparse"])) | {"GFXINFOE.MOD": stale}))
    (note,) = assets.notes
    assert "count of unmasked tiles, 72, is a guess" in note
    assert [file.file for file in assets.game.unread] == ["GFXINFOE.MOD"]


def test_levels_of_another_release_are_noticed(tmp_path):
    assets = Assets(write(tmp_path, loose(keen.graphics_chunks()) | level_files(shift=7)))
    assert assets.damage == [] and "many of its tiles are not in the graphics file" in assets.notes[0]


@pytest.mark.parametrize("kept", [0, 1])
def test_a_game_without_small_tiles(tmp_path, kept):
    chunks = keen.graphics_chunks()
    del chunks[FIRST_TILE - 2 + kept : FIRST_TILE]
    assets = Assets(write(tmp_path, loose(chunks)))
    assert assets.game.problems == [] and counts(assets) == [keen.TILE_COUNT, 18]


@pytest.mark.parametrize("mode", [EGA, VGA], ids=["EGA", "VGA"])
def test_an_editor_s_project(tmp_path, mode):
    write(tmp_path / "game", id_editions.project(mode))
    assets = Assets(tmp_path / "game", palette=write(tmp_path, {"p": palettes.EGA.ljust(768, b"\0")}) / "p")
    assert assets.game.problems == [] and counts(assets) == [keen.TILE_COUNT, 18]
    for sheet, tiles in zip(assets.of("tileset"), (art.TILES, art.MASKED_TILES), strict=True):
        assert {n: seen(sheet.tile(n)) for n in tiles} == {n: drawn(tile) for n, tile in tiles.items()}
    assert [(level.number, level.layers[1].name) for level in assets.of("level")] == [
        (0, "foreground"),
        (2, "foreground"),
    ]


def test_catacomb_s_shapes_and_walls(tmp_path):
    assets = Assets(write(tmp_path, loose(id_editions.catacomb_chunks())))
    assert assets.game.problems == []
    assert {one.number: seen(one.image) for one in assets.of("sprite")} == {
        number: drawn(one) for number, one in [*enumerate(art.SPRITES), *enumerate(id_editions.SHAPES, 10)]
    }
    assert [(one.number, seen(one.image)) for one in assets.of("wall")] == list(
        enumerate(map(drawn, id_editions.WALLS), 15)
    )
    assert [one.number for one in assets.of("picture")] == [*range(10), 14, 17]


def test_the_abyss_has_its_monsters_as_sprites(corpus):
    assets = Assets(corpus / "catacomb-abyss", only=["sprites", "walls"])
    assert [one.number for one in assets.of("sprite")] == [*range(26, 188), 0]
    assert [one.number for one in assets.of("wall")] == list(range(189, 308))
