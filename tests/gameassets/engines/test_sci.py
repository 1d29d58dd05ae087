import json

import pytest

import gameassets
from fixtures import art, sci, sci_art, sci_resources, sci_sound
from formats.lz import lzw1, stacpack
from formats.pixels import mirrored
from formats.sci import codecs, resource_maps, types, volumes
from tests.support import GAMES, Assets, drawn, files_of, manifest, overwritten, seen, without, write

QUEST = files_of("lantern-quest-0")
VERSIONS = {
    "lantern-quest-0": "SCI0",
    "lantern-quest-1": "SCI1",
    "lantern-quest-11": "SCI1.1",
    "lantern-quest-2": "SCI2.1",
}


def version(folder, tmp_path):
    return manifest(gameassets.extract(folder, tmp_path / "out").games[0].folder)["game"]["version"]


def resources(folder):
    return {blob.source.chunk: blob.data[2:] for blob in Assets(folder, raw=True).of("raw")}


def expected(items):
    return {f"{item.type}.{item.number:03}": item.data for item in items}


@pytest.mark.parametrize("game", VERSIONS)
def test_the_version_is_detected(tmp_path, game):
    assert version(GAMES / game, tmp_path) == VERSIONS[game]


def test_sci01(tmp_path):
    items = [*sci.sci0_items(), sci.Item("vocab", 900, sci_resources.vocabulary(newer=True))]
    assert version(write(tmp_path / "in", sci.container(items, resource_maps.SCI0, volumes.EARLY)), tmp_path) == "SCI01"


def test_the_fixtures_use_every_codec(monkeypatch):
    used, real = set(), codecs.decompress
    monkeypatch.setattr(
        codecs, "decompress", lambda table, method, *rest: (real(table, method, *rest), used.add(table[method]))[0]
    )
    for game in VERSIONS:
        Assets(game)
    assert used == {*codecs.SCI0_METHODS.values(), *codecs.SCI1_METHODS.values()}


@pytest.mark.parametrize(
    ("index", "layout"),
    [
        (resource_maps.SCI0, volumes.EARLY),
        (resource_maps.SCI1_MIDDLE, volumes.EARLY),
        (resource_maps.FM_TOWNS, volumes.SCI1_LATE),
        (resource_maps.SCI1_LATE, volumes.SCI1_LATE),
        (resource_maps.SCI1_LATE, volumes.SCI11),
        (resource_maps.SCI11, volumes.SCI11),
        (resource_maps.SCI32, volumes.SCI32),
    ],
    ids=lambda one: one.name,
)
def test_every_layout_with_and_without_its_map(tmp_path, index, layout):
    method = (32, stacpack.compress) if layout is volumes.SCI32 else (2, lzw1.compress)
    disks = 3 if 24 < index.offset_bits < 32 else 1
    items = [
        sci.Item("script", n, b"odd" * (n + 20), *(method if n % 2 else (0, bytes)), disk=n % disks) for n in range(9)
    ]
    files = sci.container(items, index, layout)
    assert resources(write(tmp_path / "a", files)) == expected(items)
    assert resources(write(tmp_path / "b", without(files, "resource.map"))) == expected(items)
    assert Assets(tmp_path / "a").damage == Assets(tmp_path / "b").damage == []


@pytest.mark.parametrize("game", list(VERSIONS)[:3])
def test_views(game):
    assets = Assets(game)
    assert assets.seen("sprite", "view-000") == [drawn(cel) for cel in art.KEEPER + list(map(mirrored, art.KEEPER))]
    assert [cel.details["offset"] for cel in assets.of("sprite", "view-000")][1::3] == [[2, 0], [-2, 0]]
    walk = assets.of("animation", "view-000")[0]
    for frame, cel, (dx, dy) in zip(walk.frames, art.KEEPER, sci_art.OFFSETS, strict=True):
        assert frame.size == (19, 17) and seen(frame.crop((dx + 1, dy, dx + 17, dy + 16))) == drawn(cel)


@pytest.mark.parametrize("game", list(VERSIONS)[:3])
def test_pictures(game):
    (picture,) = Assets(game).of("picture")
    if game == "lantern-quest-0":
        assert [picture.image.getpixel(point) for point in [(5, 5), (150, 125), (6, 160), (7, 160), (50, 36)]] == [
            11,
            6,
            9,
            1,
            14,
        ]
    else:
        assert seen(picture.image) == drawn(sci_art.backdrop())
    assert picture.planes["priority"].tobytes() == bytes(320 * 150) + b"\5" * 320 * 40
    assert picture.planes["control"].tobytes().count(2) == 320


@pytest.mark.parametrize(("game", "hot_spot"), [("lantern-quest-0", [8, 8]), ("lantern-quest-1", [1, 2])])
def test_words_cursors_and_sound(game, hot_spot):
    assets = Assets(game)
    assert json.loads(assets.of("text", "text")[0].text) == [art.STORY, "Light it."]
    words = json.loads(assets.of("text", "vocabulary")[0].text)
    assert [word["word"] for word in words] == ["lamp", "lantern", "light"]
    assert (words[2]["classes"], words[2]["group"]) == (["noun", "imperative verb"], 9)
    (cursor,) = assets.of("cursor")
    assert cursor.details["hot_spot"] == hot_spot and seen(cursor.image)[1][48:53] == [
        bytes(3),
        *[b"\xff" * 3] * 2,
        bytes(3),
        None,
    ]
    for music in assets.of("music"):
        assert [(tick, event[1]) for tick, event in music.events if event[0] >> 4 == 9 and event[2]] == [
            (0, 69),
            (30, 73),
            (310, 76),
        ]
        assert (music.markers, music.ticks) == ([(0, "loop")], 340)
    assert {(sound.samples, sound.rate) for sound in assets.of("sound", "samples")} == {(sci_sound.SAMPLE, 8000)}


def test_messages_and_audio():
    assets = Assets("lantern-quest-11")
    messages = [json.loads(text.text)[0] for text in assets.of("text", "messages")]
    assert [(one["text"], one["verb"], one.get("talker")) for one in messages] == [
        (art.STORY, 2, t) for t in (None, 99, 99)
    ]
    effects = assets.of("sound", "effects")
    assert [(sound.number, sound.samples[:4]) for sound in effects] == [
        (10, sci_sound.SAMPLE[:4]),
        (20, bytes([149, 170, 149, 128])),
    ]


@pytest.mark.parametrize(
    ("game", "names"), [("lantern-quest-0", ["view.000", "script.000"]), ("lantern-quest-11", ["0.v56", "0.hep"])]
)
def test_raw_patches_read_back_as_a_game(tmp_path, game, names):
    folder = gameassets.extract(GAMES / game, tmp_path, raw=True).games[0].folder
    assert (folder / "raw" / names[0]).exists() and (folder / "data" / names[1]).read_bytes()[
        2:
    ] == sci_resources.SCRIPT
    again, first = Assets(folder / "raw"), Assets(game)
    assert (again.seen("sprite", "view-000"), again.seen("picture")) == (
        first.seen("sprite", "view-000"),
        first.seen("picture"),
    )


def test_foreign_patches_change_nothing_else(tmp_path):
    foreign = {
        "7.v56": types.write_patch(sci_art.view11(), 0, 0x80),
        "0.hep": types.write_patch(b"x", 17),
        "5.map": b"a linker's",
    }
    assets = Assets(write(tmp_path / "in", QUEST | foreign))
    assert assets.damage == [] and version(tmp_path / "in", tmp_path) == "SCI0"
    assert assets.seen("picture") == Assets("lantern-quest-0").seen("picture")
    assert assets.seen("sprite", "view-007") == assets.seen("sprite", "view-000")


def test_a_missing_disk(tmp_path):
    assets = Assets(write(tmp_path, without(QUEST, "resource.002")))
    assert assets.damage == [
        "resource.map, sound.001, sound.002, vocab.000, cursor.999: lost: the disk with volume 2 is missing"
    ]
    assert len(assets.of("picture")) == 1


def test_a_map_that_disagrees_with_its_volume(tmp_path):
    assets = Assets(write(tmp_path, QUEST | {"resource.map": overwritten(QUEST["resource.map"], 2, b"\x09")}))
    assert assets.damage == [
        "resource.map, view.000: it points to the wrong place; the resource was found by searching"
    ]
    assert resources(tmp_path) == resources("lantern-quest-0")


def test_one_bad_resource(tmp_path):
    assets = Assets(write(tmp_path, QUEST | {"resource.001": overwritten(QUEST["resource.001"], 20, b"\xff" * 9)}))
    assert [message.partition(":")[0] for message in assets.damage] == ["resource.001, view.000"]
    assert resources(tmp_path) == without(resources("lantern-quest-0"), "view.000")


def test_a_volume_without_a_map_is_picked_up_after_damage(tmp_path):
    items = [sci.Item("script", n, b"words " * 30) for n in range(12)]
    volume = sci.container(items, resource_maps.SCI0, volumes.EARLY)["resource.000"]
    write(tmp_path, {"resource.000": overwritten(volume, 4 * 188, b"\xee" * 20)})
    assert resources(tmp_path) == without(expected(items), "script.004")
    assert Assets(tmp_path).damage == ["resource.000: bytes 752 to 940 hold no whole resource"]


@pytest.mark.parametrize("layout", volumes.LAYOUTS, ids=lambda layout: layout.name)
def test_a_volume_without_a_map_that_is_cut_in_its_second_record(tmp_path, layout):
    items = [sci.Item("script", n, b"words " * 30) for n in range(2)]
    write(tmp_path, {"resource.000": sci.container(items, resource_maps.SCI1_LATE, layout)["resource.000"][:-50]})
    assert resources(tmp_path) == expected(items[:1])
