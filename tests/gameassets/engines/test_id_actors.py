"""What levels show, in their pictures and in Tiled."""

import os
import random
import shutil
import subprocess
import zlib
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageChops

import gameassets
from fixtures import art, keen, peopled, planes
from formats.id.graphics import EGA
from formats.id.tile_info import read_tile_info, write_tile_info
from gameassets.assets import Actor, Layer
from gameassets.engines import overviews
from gameassets.engines.id.meaning import cast, catalogue
from gameassets.engines.id.meaning.traits import find_tile_info
from tests.support import Assets, drawn, require, seen, write

YELLOW = (255, 255, 85)
ARRAYS = write_tile_info(peopled.TILE_INFO)


def extracted(tmp_path_factory, files):
    """The path of the first level's map."""
    folder = tmp_path_factory.mktemp("peopled")
    (result,) = gameassets.extract(write(folder / "game", files), folder / "out").games
    assert not result.damaged
    return min((result.folder / "levels").glob("*.tmx"))


@pytest.fixture(scope="module")
def isle(tmp_path_factory):
    return extracted(tmp_path_factory, peopled.isle())


@pytest.fixture(scope="module")
def keep(tmp_path_factory):
    return extracted(tmp_path_factory, peopled.keep())


@pytest.fixture(scope="module")
def crypt(tmp_path_factory):
    return extracted(tmp_path_factory, peopled.crypt())


def picture(path):
    with Image.open(path) as image:
        return Image.frombytes("RGB", image.size, image.convert("RGB").tobytes())  # == would compare metadata too


def pictures(tmx):
    return picture(tmx.with_suffix(".png")), picture(tmx.with_suffix(".actors.png"))


def cell(image, place, side=16):
    x, y = place
    return image.crop((x * side, y * side, (x + 1) * side, (y + 1) * side))


def rasterised(tmx, *options):
    require(shutil.which("tmxrasterizer"), "Tiled's tmxrasterizer is not on PATH")
    out = tmx.parents[2] / "tiled.png"
    command = ["tmxrasterizer", "--no-smoothing", *options, tmx, out]
    subprocess.run(command, env=os.environ | {"QT_QPA_PLATFORM": "offscreen"}, check=True, capture_output=True)
    return picture(out)


def named(tmx):
    return {(one.get("name"), one.get("type")) for one in ElementTree.parse(tmx).findall("objectgroup/object[@name]")}


def test_an_actor_is_drawn_with_its_icon_on_the_second_picture_only(isle):
    plain, overview = pictures(isle)
    assert seen(cell(plain, peopled.KEEPER_PLACE)) == drawn(art.SKY)
    pairs = zip(drawn(art.KEEPER[0])[1], drawn(art.SKY)[1], strict=True)
    assert seen(cell(overview, peopled.KEEPER_PLACE))[1] == [icon or sky for icon, sky in pairs]
    assert cell(overview, peopled.UNSEEN_PLACE) != cell(plain, peopled.UNSEEN_PLACE)
    assert overview.crop((plain.width, 0, *overview.size)).getbbox(), "the legend"


def test_a_link_is_a_line_to_its_target(isle):
    _, overview = pictures(isle)
    (start, row), (end, _) = peopled.DOOR_PLACE, peopled.DOOR_TARGET
    assert {overview.getpixel((x, 16 * row + 8)) for x in range(16 * start + 8, 16 * end + 8)} == {YELLOW}
    assert ElementTree.parse(isle).find("objectgroup/object/polyline").get("points") == "0,0 176,0"
    assert named(isle) == {("actor 4", "actor"), ("actor 9", "actor"), ("door, to 15, 4", "link")}


def test_tiles_carry_their_collision_and_properties(isle):
    masked = ElementTree.parse(isle).findall("tileset")[1]

    def described(number):
        tile = masked.find(f"tile[@id='{number}']")
        shapes = [[(part.tag, part.get("points")) for part in one] or one.get("width") for one in tile.iter("object")]
        return {one.get("name"): one.get("value") for one in tile.iter("property")}, shapes

    assert described(peopled.FLOWER) == ({"top": "1", "becomes": "3"}, [[("polyline", "0,0 16,0")]])
    assert described(peopled.LAMP) == ({"kind": "door"}, [])
    solid = dict.fromkeys(("top", "right", "bottom", "left"), "1")
    assert described(peopled.BUSH) == (solid | {"in_front": "true"}, ["16"])
    assert described(peopled.KEEPER) == (
        {"top": "4", "actor": "actor 4", "value": "4"},
        [[("polygon", "0,0 16,16 0,16")]],
    )


def test_tiled_draws_the_plain_picture_and_the_icons(isle):
    plain, overview = pictures(isle)
    assert rasterised(isle, "--hide-layer", "info", "--hide-layer", "info links") == plain
    assert cell(rasterised(isle), peopled.KEEPER_PLACE) == cell(overview, peopled.KEEPER_PLACE)


@pytest.mark.parametrize(("milliseconds", "tile"), [(90, art.SEA), (110, art.CLOUD), (620, art.SEA)])
def test_water_runs_in_tiled(isle, milliseconds, tile):
    assert seen(cell(rasterised(isle, "--advance-animations", str(milliseconds)), (8, 7))) == drawn(tile)


def test_tile_properties_are_not_made_of_other_bytes():
    counts = keen.TILE_COUNT, peopled.MASKED_COUNT
    assert read_tile_info(ARRAYS + b"more", *counts) == peopled.TILE_INFO
    for other in (ARRAYS[:-1], bytes(len(ARRAYS)), random.Random(0).randbytes(len(ARRAYS))):
        assert read_tile_info(other, *counts) is None


def test_tile_properties_are_found_after_record_sizes_and_despite_spare_chunks():
    counts = keen.TILE_COUNT, peopled.MASKED_COUNT
    assert find_tile_info(b"\x26" * 100 + ARRAYS, *counts, sized_records=True) == peopled.TILE_INFO
    assert find_tile_info(ARRAYS, keen.TILE_COUNT, peopled.MASKED_COUNT + 5, sized_records=False) == peopled.TILE_INFO


def test_a_plan_tells_things_apart(keep):
    plain, overview = pictures(keep)
    start, key, door, guard, secret, wall, floor = (1, 1), (2, 2), (4, 2), (7, 2), (4, 3), (4, 1), (3, 3)
    assert len({cell(plain, one, 32).tobytes() for one in (start, key, door, guard, secret, wall, floor)}) == 7
    # The art is not Wolfenstein's, so the guard has only its role.
    assert named(keep) == {
        ("start, facing east", "start"),
        ("gold key", "key"),
        ("gold door", "door"),
        ("enemy 110, facing west", "enemy"),
        ("secret wall", "secret"),
        ("exit elevator", "exit"),
    }
    assert overview.crop((plain.width, 0, *overview.size)).getbbox(), "the legend"
    assert ImageChops.difference(cell(overview, (8, 2), 32), cell(plain, (8, 2), 32)).getbbox(), "the exit's ring"
    assert rasterised(keep) == plain


def test_another_games_values_are_not_taken_for_wolfensteins():
    (level,) = Assets("lantern-keep").of("level")
    assert not level.overview and not any(layer.actors for layer in level.layers)


def test_catacombs_floors_are_quiet_and_each_area_is_lettered_once(crypt):
    plain, overview = pictures(crypt)
    floors = [(x, 1) for x in (2, 3, 4)]
    assert [seen(cell(plain, place))[1].count(bytes(3)) for place in floors] == [252] * 3
    assert cell(plain, floors[0]) != cell(plain, floors[1]) == cell(plain, floors[2])
    assert [cell(overview, place) != cell(plain, place) for place in floors] == [True, True, False]
    assert rasterised(crypt) == plain
    with Image.open(crypt.parents[1] / "tiles" / "002-16x16.png") as own:
        assert seen(cell(own, divmod(peopled.AREA_A, 18)[::-1])) == drawn(peopled.LETTER)


@pytest.mark.parametrize(
    ("game", "number", "names"),
    [
        ("keen4", 2, {"poison slug", "poison slug, on hard", "mad mushroom", "start, facing left"}),
        ("keen7-mod", 1, {"enemy 22"}),
        ("wolf3d", 1, {"gold key", "gold door", "secret wall", "guard, facing east", "ceiling lamp"}),
        ("catacomb-abyss", 0, {"zombie", "red key", "weak wall"}),
        ("keen-dreams", 2, {"tomato", "peppermint"}),
    ],
)
def test_real_levels_name_their_actors(corpus, game, number, names):
    level = next(one for one in Assets(corpus / game, only=["levels"]).of("level") if one.number == number)
    assert names <= {layer.actors[value].name for layer in level.layers for value in layer.actors.keys() & layer.values}


def test_a_game_without_editor_icons_shows_its_labelled_sprites(tmp_path, monkeypatch):
    sprite = art.SPRITES[0]
    known = f"[sprite]\nkeeper, walking: 0={zlib.crc32(planes.stored(sprite, EGA)):08x}"
    monkeypatch.setattr(catalogue, "catalogues", lambda: {"ours": catalogue.parse(known)})
    monkeypatch.setattr(cast, "GAMES", [cast.Game("LI5", (0, 0), {9: cast.Part("keeper", "enemy", "", "keeper")})])
    (result,) = gameassets.extract(write(tmp_path / "game", peopled.isle()), tmp_path / "out", jobs=1).games
    tmx = min((result.folder / "levels").glob("*.tmx"))
    plain, overview = (seen(cell(one, peopled.UNSEEN_PLACE))[1] for one in pictures(tmx))
    assert overview == [own or behind for own, behind in zip(drawn(sprite)[1], plain, strict=True)]
    assert ("keeper", "enemy") in named(tmx)
    assert all((tmx.parent / one.get("source")).exists() for one in ElementTree.parse(tmx).iter("image"))


def test_a_name_is_not_written_over_its_twin():
    def drawn_with(*values):
        image = Image.new("P", (128, 16))
        image.putpalette(bytes([0, 0, 0, 255, 255, 255]))
        overviews.draw_actors(image, [Layer("info", values, actors={1: Actor("way out", "marker")})], 8)
        return image.tobytes()

    assert (
        drawn_with(1, 1, 0, 0, 0, 0, 0, 0) == drawn_with(1, 0, 0, 0, 0, 0, 0, 0) != drawn_with(1, 0, 0, 0, 0, 1, 0, 0)
    )
