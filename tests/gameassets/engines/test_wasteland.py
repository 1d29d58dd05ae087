import json

import pytest

import gameassets
from fixtures import art, dos, wasteland
from formats.dos.mz import Program
from formats.pixels import gather
from formats.wasteland import blocks, executable, pictures
from formats.wasteland.strings import read_strings, write_strings
from tests.support import GAMES, Assets, assert_complete, drawn, files_of, overwritten, seen, without, write

FILES = files_of("lantern-waste")


def test_the_rotating_key():
    assert blocks.rotating_xor(bytes(10), 0x0301) == bytes((2 + 31 * index) % 256 for index in range(10))


def test_still_images_from_any_one_file():
    assets = Assets(GAMES / "lantern-waste" / "curs")
    assert assets.seen("picture") == [drawn(art.scene(*pictures.SCREEN))]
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
    assert [npc["name"] for npc in text["npcs"]] == ["Odd", "Tove"]
    assert text["actions"] == {"impassable": [{"message": 1, "then": None}]}
    link = {"group": "portraits-1", "number": 1} if with_executable else None
    assert text["monsters"][0].get("picture") == link
    assert levels[0].layers[1].actors[0x207][:2] == ("check 7", "check")
    assert levels[0].details["action_classes"] == {"2": "check"}
    assert assets.notes == [] and assets.game.unread == [] and assets.of("data", "game1") == []


def texts(assets, group="game1"):
    return [json.loads(text.text) for text in assets.of("text", group)]


def test_the_saved_game_and_the_shop_list():
    *_, saved, shop = texts(Assets("lantern-waste"))
    assert (saved["hour"], saved["minute"], saved["parties"][0]["members"]) == (7, 19, [1])
    (marit,) = saved["characters"]
    assert marit.items() >= {"name": "Marit", "gender": "female", "money": 70_000, "iq": 14, "rank": "Keeper"}.items()
    assert marit["skills"] == [{"id": 1, "level": 2, "name": "Rowing"}]
    assert marit["items"] == [{"slot": 2, "id": 1, "jammed": True, "load": 5, "name": "Oar"}]
    assert len(shop) == 94
    assert shop[1].items() >= {"name": "Oar", "price": 25, "type": "melee", "demolition": True, "damage": 4}.items()


def test_the_main_font():
    font = Assets("lantern-waste").of("font")[1]
    x, y, width, height = font.glyphs[ord("A")]
    assert gather(font.image.crop((x, y, x + width, y + height)).tobytes(), 1) == wasteland.LETTER_A


def test_a_mod_s_padded_map_and_macros_and_last_string(tmp_path):
    block = wasteland.map_block(32, 0, 0, write_strings(wasteland.STRINGS))[0]
    assets = Assets(write(tmp_path, {"game1": block.ljust(9000, b"\0") + wasteland.saved_game(b"e" * 2560)}))
    level, saved = texts(assets)
    assert assets.damage == [] and len(assets.of("level", "game1")) == 1
    assert level["strings"] == wasteland.STRINGS and saved["macros"] == ["e" * 256] * 10
    assert "tile set 0 is not among the game's files" in assets.notes[0]


def stating(size, block):
    return size.to_bytes(4, "little") + block[4:]


@pytest.mark.parametrize("still", [False, True])
def test_an_animation_is_as_long_as_its_content_says(tmp_path, still):
    picture, animation = wasteland.portrait_blocks()
    animation = blocks.write_compressed(bytes(4)) if still else animation
    screen, ending = wasteland.ending_blocks()
    right = {"allpics1": (picture + animation) * 2, "end.cpa": screen + ending}
    wrong = {
        "allpics1": (picture + stating(4032, animation)) * 2,
        "end.cpa": screen + stating(int.from_bytes(ending[:4], "little") + 2, ending),
    }
    mod, original = (Assets(write(tmp_path / name, files)) for name, files in (("mod", wrong), ("original", right)))
    assert mod.damage == [] and len(mod.of("animation", "portraits-1")) == 2 and mod.all == original.all
    for name in right:
        assert gameassets.decompress(wrong[name]) == gameassets.decompress(right[name])


def test_the_untouched_copies(tmp_path):
    assets = Assets(write(tmp_path, FILES | {"MASTER1": FILES["game1"], "master2": FILES["game2"]}))
    assert [level.details["location"] for n in "12" for level in assets.of("level", f"master{n}")] == [0, 1, 2]
    assert texts(assets, "master1") == texts(assets) and assets.game.unread == []


@pytest.mark.parametrize("size", [50_000, executable.IMAGE_SIZE])
def test_another_program_called_wl_is_no_game(tmp_path, size):
    stray = {"wl.exe": dos.executable(dos.with_exepack(Program(bytes(size), 0, 0)))}
    assert gameassets.find_games(write(tmp_path, stray)) == []
    assets = Assets(write(tmp_path, {"curs": FILES["curs"]}))
    assert "not the known build" in assets.notes[0] and [one.file for one in assets.game.unread] == ["wl.exe"]


def test_the_real_program_alone_is_a_game(tmp_path):
    assert len(Assets(write(tmp_path, {"WL.EXE": FILES["wl.exe"]})).of("text", "executable")) == 10


def test_text_in_another_encoding(tmp_path):
    block = wasteland.map_block(32, 0, 0, write_strings(["Зажги фонарь."], "cp866"))[0]
    assert texts(Assets(write(tmp_path, {"game1": block}), encoding="cp866"))[0]["strings"] == ["Зажги фонарь."]


def test_strings_after_a_bad_pointer_are_kept_and_the_loss_is_named(tmp_path):
    table = overwritten(write_strings(list("abcdefghij")), 62, b"\xff\xff")
    assets = Assets(write(tmp_path, {"game1": wasteland.map_block(32, 0, 0, table)[0]}))
    assert texts(assets)[0]["strings"] == [*"abcd", *[""] * 4, *"ij"]
    assert "4 of its strings cannot be read" in assets.damage[0]


@pytest.mark.parametrize(
    ("middle", "reason"),
    [(b"msq0" + b"?" * 2000, "is not a map"), (b"xxxx" + wasteland.map_block(32, 0, 1)[0][4:], "no msq mark")],
    ids=["junk", "lost mark"],
)
def test_what_lies_between_two_maps_is_reported_and_saved(tmp_path, middle, reason):
    block = wasteland.map_block(32, 0, 0)[0]
    assets = Assets(write(tmp_path, {"game1": block + middle + block}))
    assert [level.damaged for level in assets.of("level", "game1")] == [False, False] and len(assets.damage) == 1
    (blob,) = assets.of("data", "game1")
    assert blob.data == middle and reason in blob.reason


def test_an_action_that_cannot_be_read_is_a_note(tmp_path):
    block = wasteland.map_block(32, 0, 0, tables={12: [bytes(21)], 11: [b"\1\xff"]})[0]
    assets = Assets(write(tmp_path, {"game1": block}))
    assert texts(assets)[0]["actions"] == {"impassable": [{"message": 1, "then": None}], "alteration": [None]}
    assert assets.damage == [] and any("the first being alteration 0" in note for note in assets.notes)


def test_a_damaged_shop_list_is_known_by_its_length(tmp_path):
    assets = Assets(write(tmp_path, {"game1": overwritten(wasteland.shop_list(), 99, b"xyz")}))
    assert [(text.name, text.damaged) for text in assets.of("text", "game1")] == [("shop list", True)]


def test_an_animation_that_cannot_be_played_is_saved_with_the_reason(tmp_path):
    animation = pictures.write_portrait_animation(wasteland.portrait(), [], [[(1, 5)]])
    assets = Assets(write(tmp_path, {"allpics1": wasteland.portrait_blocks()[0] + blocks.write_compressed(animation)}))
    (blob,) = assets.of("data", "allpics1")
    assert blob.data == animation and blob.reason == "a script names an update that does not exist"


@pytest.mark.parametrize("repeats", [1, 40_000], ids=["small", "streamed"])
def test_decompress_gives_every_block(repeats):
    plain = [b"The first block. " * repeats, b"", b"aaaa", b"And the last, with the ending's mark."]
    stored = [blocks.write_compressed(one, ending=one is plain[-1]) for one in plain]
    assert gameassets.decompress(b"".join(stored) + b"\x1a\0") == b"".join(plain)
    assert gameassets.decompress(stored[-1]) == plain[-1]
    with pytest.warns(gameassets.DamageWarning, match="what follows block 3 is not an msq block"):
        assert gameassets.decompress(b"".join(stored) + b"junk") == b"".join(plain)


def test_the_mod_of_the_corpus(corpus, tmp_path):
    (result,) = gameassets.extract(corpus / "wasteland-mod", tmp_path, raw=True).games
    assert_complete(corpus, "wasteland-mod", result.folder)
    assert not result.damaged and len(list(result.folder.glob("levels/game1/*.tmx"))) == 15
    assert len(json.loads((result.folder / "texts/game1/013-map.json").read_text("utf-8"))["strings"]) == 99


def test_the_executable_s_tables():
    texts = {text.name: json.loads(text.text) for text in Assets("lantern-waste").of("text", "executable")}
    assert len(texts) == 10 and texts["shop"] == ["", "The shop table"]
    assert texts["skills"] == [{"name": "Rowing", "iq": 3, "cost": 1, "attribute": 14}]


def test_a_wrong_sum_is_flagged(tmp_path):
    assets = Assets(write(tmp_path, FILES | {"game1": overwritten(FILES["game1"], 99, b"xyz")}))
    assert [level.damaged for level in assets.of("level", "game1")] == [True, False]
    assert len(assets.damage) == 1 and "game1, chunk 0: its check value is wrong" in assets.damage[0]


@pytest.mark.parametrize(
    ("offset", "junk"), [(0, b"\xff" * 4), (4, b"xxx"), (8, bytes(60)), (500, b"\xff" * 300)], ids=range(4)
)
def test_blocks_after_a_damaged_one_are_found_by_their_mark(tmp_path, offset, junk):
    assets = Assets(write(tmp_path, {"allpics1": overwritten(FILES["allpics1"], offset, junk)}))
    first, *others = assets.damage
    assert first.startswith("allpics1, chunk 0:")
    lost = not assets.of("picture", "portraits-1")[0].damaged
    assert others == ["allpics1, chunk 1: the picture that it animates is lost"] * lost
    assert [(asset.kind, asset.number) for asset in assets.all if not asset.damaged] == [
        ("picture", 1),
        ("animation", 1),
    ]


def test_the_actions_of_the_corpus_s_mod(corpus):
    assets = Assets(corpus / "wasteland-mod")
    assert not any("actions cannot be read" in note for note in assets.notes)
    actions = texts(assets)[13]["actions"]
    assert [find["quantity"] for find in actions["loot"][0]["finds"]] == [1, 5, 1, 2, 1000]
    assert [(one["x"], one["y"]) for one in actions["transition"][:2]] == [(2, 1), (-2, 1)]


@pytest.mark.parametrize("into", [1, 5, 12])
def test_a_junk_last_pointer_that_points_into_the_last_strings(into):
    texts = ["", "Oil", "Wick", "Flint", "Trim the lamp?", "Are you sure that you want to put it out?"]
    table = write_strings(texts)
    last_group = int.from_bytes(table[62:64], "little")
    assert read_strings(overwritten(table, 64, (last_group + into).to_bytes(2, "little"))) == (texts, [])
