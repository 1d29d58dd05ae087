import random
from array import array

import pytest

import gameassets
from fixtures import art, dos, id_files, keen, wolfenstein
from fixtures.canvas import paint
from formats import palettes
from formats.huffman import id as dictionaries
from formats.id import palettes as built_in
from gameassets.engines import images
from tests.support import GAMES, Assets, drawn, files_of, loose, overwritten, pitch, seen, without, write

ISLE, KEEP = files_of("lantern-isle"), files_of("lantern-keep")


def assert_isle_graphics(assets, *colours):
    assert assets.damage == []
    assert assets.seen("picture") == [drawn(one, *colours) for one in keen.pictures()]
    assert assets.seen("sprite") == [drawn(one, *colours) for one in art.SPRITES]
    small, small_masked, plain, masked = assets.of("tileset")
    assert (small.count, small_masked.count, plain.count, masked.count) == (3, 2, keen.TILE_COUNT, 18)
    assert plain.image.size == (18 * 16, 32) and set(seen(plain.tile(4))[1]) == {None}
    for sheet, tiles in ((plain, art.TILES), (masked, art.MASKED_TILES), (small_masked, {1: art.FLOWER})):
        assert {n: seen(sheet.tile(n)) for n in tiles} == {n: drawn(tile, *colours) for n, tile in tiles.items()}


@pytest.mark.usefixtures("both_backends")
@pytest.mark.parametrize("game", ["lantern-isle", "lantern-dreams", "lantern-isle-cga"])
def test_graphics_and_levels(game):
    assets = Assets(game)
    assert_isle_graphics(assets, *((palettes.CGA, 3) if "cga" in game else ()))
    assert assets.seen("picture", "masked") == ([] if "cga" in game else [drawn(keen.MASKED_PICTURES[0])])
    assert assets.of("sprite")[0].details == {"origin": [-2, 0.5], "hit_box": [1, 0, 14, 15], "shifts": 4}
    levels = {
        level.number: (level.name, [list(layer.values) for layer in level.layers]) for level in assets.of("level")
    }
    assert levels == {slot: (level.name, level.planes) for slot, level in keen.LEVELS.items()}


def test_the_chunks_after_the_tiles():
    assets = Assets("lantern-isle")
    screen, story = assets.of("text")
    assert "║☼ Thanks for keeping the light║" in screen.text and screen.image.size == (640, 400)
    assert screen.image.getpixel((8 * 30, 16 * 10 + 6)) == 14 and screen.image.getpixel((8 * 30, 16 * 10 + 7)) == 1
    assert story.text == f"^P\n{art.STORY}\n^E\n"
    assert assets.of("picture", "lettering")[0].image.tobytes()[:8] == bytes([1, 1, 1, 0, 0, 1, 1, 0])
    assert [blob.name for blob in assets.of("data", "graphics")] == ["demo-of-level-2"]


@pytest.mark.parametrize("game", ["lantern-isle", "lantern-keep"])
def test_fonts_and_effects(game):
    assets = Assets(game)
    (font,) = assets.of("font")
    x, y, width, height = font.glyphs[ord("T")]
    assert font.image.crop((x, y, x + width, y + height)).tobytes() == b"\1\1\1\0" + b"\0\1\0\0" * 4
    beep, step, _ = assets.of("sound", "pc-speaker")
    assert (beep.name, len(beep.samples)) == ("BEEP", beep.rate // 2)
    assert pitch(beep.samples, beep.rate, 128) == pytest.approx(1193182 / 60 / 45, rel=0.002)
    assert set(step.samples[beep.rate // 140 : 2 * beep.rate // 140]) == {128}
    horn = assets.of("sound", "adlib")[0]
    assert horn.name == "HORN" and len(horn.samples) / 2 / horn.rate == pytest.approx(0.505, abs=0.005)
    assert pitch(array("h", horn.samples)[: horn.rate // 2], horn.rate) == pytest.approx(
        0x91 * 49716 / 2**14, rel=0.005
    )
    (song,) = assets.of("music")
    assert (song.name, song.rate, song.suffix) == (("SHANTY", 700, "wlf") if "keep" in game else ("SHANTY", 560, "imf"))


def test_the_wolfenstein_engine():
    assets, palette = Assets("lantern-keep"), palettes.widen(wolfenstein.PALETTE)
    assert assets.damage == [] and assets.of("palette")[0].colours == palette
    assert assets.seen("wall") == [drawn(wall, palette) for wall in wolfenstein.WALLS]
    assert assets.seen("sprite") == [drawn(sprite, palette) for sprite in wolfenstein.SPRITES]
    assert [sprite.number for sprite in assets.of("sprite")] == [0, 2]
    dawn = drawn(wolfenstein.DAWN, palettes.widen(wolfenstein.DAWN_PALETTE))
    assert assets.seen("picture") == [drawn(art.title(), palette), dawn, drawn(wolfenstein.WALLS[2], palette)]
    assert [(sound.samples, sound.rate) for sound in assets.of("sound", "digitised")] == [
        (s, 7042) for s in wolfenstein.SOUNDS
    ]


def test_a_sprite_that_uses_every_colour_keeps_its_transparency():
    image = images.masked_image(paint(16, 17, lambda x, y: (16 * y + x) % 256), b"\xff" * 256 + bytes(16), bytes(768))
    assert seen(image)[1] == [bytes(3)] * 256 + [None] * 16


def test_palettes_without_an_executable(tmp_path):
    guessed = Assets(write(tmp_path / "a", without(KEEP, "KEEP.EXE")))
    assert "is a guess" in guessed.notes[0] and guessed.of("palette")[0].details["guessed"]
    spear = Assets(write(tmp_path / "b", {"VSWAP.SOD": KEEP["VSWAP.LI3"]}))
    assert spear.of("palette")[0].colours == palettes.widen(built_in.SPEAR_OF_DESTINY)
    chosen = Assets(tmp_path / "a", palette=write(tmp_path, {"p": wolfenstein.PALETTE}) / "p")
    assert "guess" not in str(chosen.notes) and chosen.seen("wall") == Assets("lantern-keep").seen("wall")


def test_any_letter_case_any_extension_and_a_renamed_executable(tmp_path):
    names = {"EGAGRAPH.LI1": "EgaGraph.x", "AUDIO.LI1": "audio.X", "GAMEMAPS.LI1": "gamemaps.x", "LANTERN.EXE": "play"}
    decoy = dos.executable(dos.program(bytes(50_000)))
    assets = Assets(write(tmp_path, {names[name]: data for name, data in ISLE.items()} | {"SETUP.EXE": decoy}))
    assert_isle_graphics(assets)
    assert len(assets.of("level")) == 2 and len(assets.of("music")) == 1


def test_an_executable_with_a_name_like_a_table_s(tmp_path):
    assert_isle_graphics(Assets(write(tmp_path, without(ISLE, "LANTERN.EXE") | {"REDHEAD.EXE": ISLE["LANTERN.EXE"]})))


def test_the_trivial_dictionary_with_or_without_its_file(tmp_path):
    files = loose(keen.graphics_chunks(), tree=dictionaries.trivial_tree())
    assert_isle_graphics(Assets(write(tmp_path / "a", files)))
    assert_isle_graphics(Assets(write(tmp_path / "b", without(files, "EGADICT.MOD"))))


def test_a_header_without_its_last_entry(tmp_path):
    files = loose(keen.graphics_chunks())
    assets = Assets(write(tmp_path, files | {"EGAHEAD.MOD": files["EGAHEAD.MOD"][:-3]}))
    assert_isle_graphics(assets)
    assert len(assets.of("data", "graphics")) == 1


@pytest.mark.parametrize("declared", [4, 8, 400])
def test_a_wrong_size_on_the_picture_table(tmp_path, declared):
    files = loose(keen.graphics_chunks())
    files["EGAGRAPH.MOD"] = overwritten(files["EGAGRAPH.MOD"], 0, declared.to_bytes(4, "little"))
    assert_isle_graphics(Assets(write(tmp_path, files)))


@pytest.mark.parametrize(
    ("table", "dummy"), [(0, bytes(4)), (0, b"\5\0\5\0"), (1, bytes(4)), (2, bytes(18)), (2, b"\2\0" * 9)]
)
def test_a_table_that_ends_in_a_dummy_entry(tmp_path, table, dummy):
    chunks = keen.graphics_chunks()
    chunks[table] += dummy
    assert_isle_graphics(Assets(write(tmp_path, loose(chunks))))


def test_no_table_of_masked_pictures(tmp_path):
    assert_isle_graphics(Assets(write(tmp_path, loose(keen.graphics_chunks(masked_table=False)))))


@pytest.mark.parametrize("script", [False, True])
def test_a_mod_with_renamed_files_beside_stale_originals(tmp_path, script):
    levels = id_files.map_file({5: keen.LEVELS[0]._replace(name="New")}, "carmack")
    graphics = id_files.chunked([*keen.graphics_chunks(), b"A new page of the story."])
    mod = {
        "new": levels.data,
        "maphead": levels.header,
        "art": graphics.data,
        "egahead": graphics.header,
        "tree": graphics.dictionary,
    }
    files = {f"{name}.{'dat' if script else 'li1'}": data for name, data in mod.items()}
    files["EGADICT.LI1"] = dictionaries.write_dictionary(dictionaries.full_tree(range(256)))  # stale
    if script:
        files["mod.pat"] = (
            b"%gamemaps NEW.DAT\r\n%maphead maphead.dat\r\n"
            b'%egagraph art.dat\n%egahead egahead.dat\n%patchfile $10 "tree.dat"'
        )
    assets = Assets(write(tmp_path, ISLE | files))
    assert_isle_graphics(assets)
    assert assets.of("text")[-1].text == "A new page of the story."
    assert [level.name for level in assets.of("level")] == ["New"]
    assert [level.name for level in assets.of("level", "2-GAMEMAPS.LI1")] == ["The Shore", "Low Tide"]


def test_a_mission_pack_borrows_what_it_lacks(tmp_path):
    pack = id_files.map_file({0: id_files.LevelData("Mission", (12, 8), [wolfenstein.WALL_PLANE, [], []])}, "carmack")
    base = {name.replace("LI3", "SOD"): data for name, data in KEEP.items()}
    write(tmp_path, base | {"GAMEMAPS.SD2": pack.data, "MAPHEAD.SD2": pack.header})
    found = {game.title: list(game.assets()) for game in gameassets.find_games(tmp_path)}
    assert {title: [a.name for a in assets if a.kind == "level"] for title, assets in found.items()} == {
        "Spear of Destiny": ["The Keep"],
        "Spear of Destiny, mission 2": ["Mission"],
    }
    assert all(sum(asset.kind == "wall" for asset in assets) == 6 for assets in found.values())


@pytest.mark.parametrize(
    ("executable", "message"),
    [
        (None, "the executable that holds its tables is missing"),
        (files_of("lantern-isle-cga")["LANTERNC.EXE"], "does not match the tables in LANTERN.EXE.*another release"),
        (dos.executable(dos.program(b"x")), "its tables are not in LANTERN.EXE"),
        (dos.executable(dos.program(b"x")._replace(mark=b"UPX!")), "LANTERN.EXE: it is packed with UPX"),
    ],
    ids=range(4),
)
def test_tables_that_cannot_be_found(tmp_path, executable, message):
    write(tmp_path, {"EGAGRAPH.LI1": ISLE["EGAGRAPH.LI1"]} | ({"LANTERN.EXE": executable} if executable else {}))
    with pytest.raises(gameassets.FormatError, match=f"EGAGRAPH.LI1: .*{message}"):
        Assets(tmp_path)


@pytest.mark.parametrize("damage", [lambda data: data[:-60], lambda data: overwritten(data, 40, b"\x02\0\0\0\0" * 9)])
def test_tables_are_taken_from_a_damaged_executable(tmp_path, damage):
    noise = random.Random(2).randbytes
    image = noise(12_000) + gameassets.unpack(GAMES / "lantern-isle" / "LANTERN.EXE") + noise(200)
    packed = dos.executable(dos.with_lzexe(dos.program(image)))
    assets = Assets(write(tmp_path, ISLE | {"LANTERN.EXE": damage(packed)}))
    assert assets.seen("sprite") == Assets("lantern-isle").seen("sprite") and len(assets.of("level")) == 2
    (message,) = assets.damage
    assert message.startswith("LANTERN.EXE: it is packed with LZEXE") and "what is left of it" in message


def test_a_cut_file_whose_header_is_in_the_executable(tmp_path):
    cut = Assets("lantern-isle").of("sprite")[3].source
    assets = Assets(write(tmp_path, ISLE | {"EGAGRAPH.LI1": ISLE["EGAGRAPH.LI1"][: cut.offset]}))
    assert assets.seen("sprite") == [drawn(sprite) for sprite in art.SPRITES[:3]] and len(assets.of("level")) == 2
    (message,) = assets.damage
    assert message.startswith(f"EGAGRAPH.LI1, chunks {cut.chunk}-") and "cut short" in message


def test_a_chunk_that_fails_the_fit_test_is_flagged(tmp_path):
    source = Assets("lantern-isle").of("picture")[1].source
    assets = Assets(
        write(tmp_path, ISLE | {"EGAGRAPH.LI1": overwritten(ISLE["EGAGRAPH.LI1"], source.offset + 99, bytes(99))})
    )
    assert [asset.source for asset in assets.all if asset.damaged] == [source]
    assert len(assets.damage) == 1 and assets.damage[0].startswith(f"EGAGRAPH.LI1, chunk {source.chunk}: ")


@pytest.mark.parametrize(("table", "lost", "kept"), [(0, "picture", "sprite"), (2, "sprite", "picture")])
def test_a_damaged_table_costs_only_what_it_describes(tmp_path, table, lost, kept):
    whole = Assets("lantern-isle", raw=True)
    start, end = (blob.source.offset for blob in whole.of("raw", "graphics")[table : table + 2])
    assets = Assets(
        write(tmp_path, ISLE | {"EGAGRAPH.LI1": overwritten(ISLE["EGAGRAPH.LI1"], start, b"\x55" * (end - start))})
    )
    assert (assets.of(lost), assets.seen(kept), assets.seen("tileset")) == ([], whole.seen(kept), whole.seen("tileset"))
    assert any("saved as data" in message for message in assets.damage)


def test_a_damaged_header_entry_is_named(tmp_path):
    assets = Assets(write(tmp_path, KEEP | {"VGAHEAD.LI3": overwritten(KEEP["VGAHEAD.LI3"], 9, b"\1\0\0")}))
    assert "chunk 3: lost: VGAHEAD.LI3 lists an offset that is out of order" in assets.damage[0]
    assert [picture.number for picture in assets.of("picture")] == [0, 2]


def test_a_cut_vswap_keeps_the_sounds_before_the_cut(tmp_path):
    assets = Assets(write(tmp_path, KEEP | {"VSWAP.LI3": KEEP["VSWAP.LI3"][:-100]}))
    assert [(sound.samples, sound.damaged) for sound in assets.of("sound", "digitised")] == [
        (wolfenstein.SOUNDS[0], True)
    ]
    assert len(assets.of("wall")) == 6 and "VSWAP.LI3, chunks 11-12: lost" in assets.damage[0]
