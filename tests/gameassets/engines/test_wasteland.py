import json

import pytest

from fixtures import art, wasteland
from formats.wasteland import blocks, images
from tests.support import GAMES, Assets, drawn, files_of, overwritten, seen, without, write

FILES = files_of("lantern-waste")


def test_the_rotating_key():
    assert blocks.rotating_xor(bytes(10), 0x0301) == bytes((2 + 31 * index) % 256 for index in range(10))


def test_still_images_from_any_one_file():
    assets = Assets(GAMES / "lantern-waste" / "curs")
    assert assets.seen("picture") == [drawn(art.scene(*images.SCREEN))]
    assert assets.seen("sprite") == list(map(drawn, art.KEEPER)) and assets.seen("cursor") == [
        drawn(art.MASKED_TILES[2])
    ]
    assert {sheet.number: seen(sheet.tile(1)) for sheet in assets.of("tileset")} == {
        0: drawn(art.GRASS),
        1: drawn(art.EARTH),
        4: drawn(art.GRASS),
    }
    assert seen(assets.of("font")[0].image.crop((8, 0, 16, 8))) == drawn(art.SMALL_TILES[1])


def test_a_portrait_s_scripts_run_side_by_side():
    animation = Assets("lantern-waste").of("animation", "portraits-1")[1]
    states = [(False, False), (False, True), (True, False), (True, True)]
    assert list(map(seen, animation.frames)) == [drawn(wasteland.portrait(*state)) for state in states]
    assert animation.durations == [110] * 4


def test_the_ending():
    assets, frames = Assets("lantern-waste"), list(map(drawn, wasteland.ending_frames()))
    whole, loop = assets.of("animation")
    assert assets.seen("picture", "ending") == list(map(seen, whole.frames)) == frames
    assert whole.durations == [55, 110, 165, 220, 275, 110] and list(map(seen, loop.frames)) == frames[-4:]


@pytest.mark.parametrize("with_executable", [True, False])
def test_maps(tmp_path, with_executable):
    assets = Assets(write(tmp_path, FILES if with_executable else without(FILES, "wl.exe")))
    assert assets.damage == []
    levels = assets.of("level", "game1") + assets.of("level", "game2")
    assert [bytes(level.layers[0].values) for level in levels] == list(map(wasteland.island, (64, 32, 32)))
    assert [level.layers[0].sheets[1][1].number for level in levels] == [0, 1, 4]
    assert [level.details.get("location") for level in levels] == ([0, 1, 2] if with_executable else [None] * 3)
    assert levels[0].layers[1].values[:2] == (0x207, 0)
    text = json.loads(assets.of("text", "game1")[1].text)
    assert text["strings"] == wasteland.STRINGS
    assert (
        text["monsters"][0].items() >= {"name": "Crab\n\ns\n", "toughness": 300, "armour": 3, "kind": "animal"}.items()
    )
    assert {blob.name: blob.data for blob in assets.of("data", "game1")} == {
        "saved game": wasteland.SAVED_GAME,
        "shop list": wasteland.SHOP_LIST,
    }


def test_the_executable_s_tables():
    texts = {text.name: json.loads(text.text) for text in Assets("lantern-waste").of("text", "executable")}
    assert len(texts) == 10 and texts["shop"] == ["", "The shop table"]
    assert texts["skills"] == [{"name": "The inventory table", "iq": 3, "cost": 1, "attribute": 14}]


def test_a_wrong_sum_is_flagged(tmp_path):
    assets = Assets(write(tmp_path, FILES | {"game1": overwritten(FILES["game1"], 99, b"xyz")}))
    assert [level.damaged for level in assets.of("level", "game1")] == [True, False]
    assert len(assets.damage) == 1 and "game1, chunk 0: its check value is wrong" in assets.damage[0]


@pytest.mark.parametrize(
    ("offset", "junk"), [(0, b"\xff" * 4), (4, b"xxx"), (8, bytes(60)), (500, b"\xff" * 300)], ids=range(4)
)
def test_blocks_after_a_damaged_one_are_found_by_their_mark(tmp_path, offset, junk):
    assets = Assets(write(tmp_path, {"allpics1": overwritten(FILES["allpics1"], offset, junk)}))
    assert [message.partition(":")[0] for message in assets.damage] == ["allpics1, chunk 0"]
    assert [(asset.kind, asset.number) for asset in assets.all if not asset.damaged] == [
        ("picture", 1),
        ("animation", 1),
    ]
