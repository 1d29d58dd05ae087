"""Sprites packed on a sheet, and the JSON that describes it."""

import itertools
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from formats import limits
from formats.palettes import EGA
from formats.pixels import CLEAR, Bitmap
from gameassets import GameAssetsError
from gameassets.assets import Loop, Source
from gameassets.engines.images import to_image
from gameassets.engines.sheets import Cel, sprite_sheet
from gameassets.export.atlas import atlas
from tests.support import Assets, seen

FIELDS = {"number": 0, "source": Source("GAME")}


def box(frame, gap=0):
    return frame.x, frame.y, frame.x + frame.width + gap, frame.y + frame.height + gap


def cel(width, height, pixels, palette=EGA, **fields):
    return Cel("cel", to_image(Bitmap(width, height, bytes(pixels), CLEAR), palette), **fields)


@given(st.lists(st.tuples(st.integers(1, 30), st.integers(1, 30)), min_size=1, max_size=25), st.randoms())
def test_each_sprite_is_whole_and_apart_from_the_others(sizes, chance):
    cels = [cel(w, h, chance.choices([0, 3, 15, CLEAR], k=w * h)) for w, h in sizes]
    sheet = sprite_sheet(cels, **FIELDS)
    assert [seen(sheet.image.crop(box(frame))) for frame in sheet.frames] == [seen(one.image) for one in cels]
    for one, other in itertools.combinations((box(frame, gap=1) for frame in sheet.frames), 2):
        assert one[2] <= other[0] or other[2] <= one[0] or one[3] <= other[1] or other[3] <= one[1]
    assert sum(map(bool, seen(sheet.image)[1])) == sum(sum(map(bool, seen(one.image)[1])) for one in cels)


def test_sprites_with_different_palettes_keep_their_colours():
    cels = [cel(2, 1, [1, CLEAR]), cel(2, 1, [1, CLEAR], EGA[::-1])]
    sheet = sprite_sheet(cels, **FIELDS)
    assert [seen(sheet.image.crop(box(frame))) for frame in sheet.frames] == [seen(one.image) for one in cels]


def test_a_sheet_has_a_limit():
    side = int(limits.ANIMATION_PIXELS.value**0.5) + 1
    with pytest.raises(GameAssetsError, match="limit"):
        sprite_sheet([Cel("wide", Image.new("P", (side, 1))), Cel("tall", Image.new("P", (1, side)))], **FIELDS)


def test_the_json_is_aseprites_hash():
    sheet = sprite_sheet([cel(4, 2, [1] * 8, pivot=(1, 2)), cel(3, 5, [2] * 15)], [Loop("walk", 0, 1)], **FIELDS)
    record = json.loads(atlas(sheet, "a.png"))
    assert list(record["frames"]) == ["0", "1"]
    assert record["frames"]["0"] == {
        "name": "cel",
        "frame": {"x": 0, "y": 6, "w": 4, "h": 2},
        "rotated": False,
        "trimmed": False,
        "spriteSourceSize": {"x": 0, "y": 0, "w": 4, "h": 2},
        "sourceSize": {"w": 4, "h": 2},
        "duration": 100,
        "pivot": {"x": 0.25, "y": 1},
    }
    assert record["meta"]["frameTags"] == [{"name": "walk", "from": 0, "to": 1, "direction": "forward"}]
    assert (record["meta"]["image"], record["meta"]["size"]) == ("a.png", {"w": 4, "h": 8})


@pytest.mark.parametrize(
    ("game", "pivot"), [("lantern-isle", (2, -0.5)), ("lantern-keep", (32, 64)), ("lantern-waste", (0, 0))]
)
def test_a_game_without_labels_has_a_run_of_all_its_sprites(game, pivot):
    found = Assets(game)
    (sheet,) = found.of("sheet")
    assert [seen(sheet.image.crop(box(frame))) for frame in sheet.frames] == found.seen("sprite")
    assert sheet.details["sprites"] == [sprite.number for sprite in found.of("sprite")]
    assert sheet.frames[0].pivot == pivot
    assert [seen(alone.image) for alone in Assets(game, only=["sheets"]).all] == [seen(sheet.image)]
