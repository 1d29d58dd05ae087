import struct
import wave
from array import array

import mido
import pytest
import pytmx
from PIL import Image, ImageSequence

import gameassets
from fixtures import art, id_files, keen, wolfenstein
from fixtures.canvas import over, paint
from formats.palettes import EGA, read_palette_file
from gameassets.export.names import safe_name
from tests.support import GAMES, Assets, drawn, files_of, manifest, pitch, seen, write


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("out")
    gameassets.extract(GAMES, folder, render_music=True, raw=True)
    return folder


def test_the_manifest_lists_exactly_the_files_written(out):
    for game in GAMES.iterdir():
        record = manifest(out / game.name)
        listed = [file for asset in record["assets"] for file in asset["files"]]
        assert record["version"] == 1 and sorted([*listed, "index.html", "manifest.json"]) == sorted(
            files_of(out / game.name)
        )


def test_a_sprite_is_indexed_with_real_transparency(out):
    record = next(asset for asset in manifest(out / "lantern-isle")["assets"] if asset["kind"] == "sprite")
    assert (record["origin"], record["hit_box"], record["source"]["chunk"]) == ([-2, 0.5], [1, 0, 14, 15], 8)
    with Image.open(out / "lantern-isle" / record["files"][0]) as image:
        assert image.mode == "P" and seen(image) == drawn(art.KEEPER[0])


def test_a_level_s_picture_is_background_then_foreground(out):
    expected = paint(320, 128, lambda x, y: 0)
    for tiles, plane in ((art.TILES, art.BACKGROUND), (art.MASKED_TILES, art.FOREGROUND)):
        for index, value in enumerate(plane):
            expected = over(expected, tiles[value], index % 20 * 16, index // 20 * 16) if value in tiles else expected
    with Image.open(out / "lantern-isle" / "levels" / "000-The-Shore.png") as image:
        assert seen(image) == drawn(expected)


def cut_tiles(path, transparent, **_):
    with Image.open(path) as image:
        sheet = image.convert("RGBA")
    return lambda box=None, flags=None: sheet.crop((box[0], box[1], box[0] + box[2], box[1] + box[3]))


def test_pytmx_reads_a_level_back(out):
    level = pytmx.TiledMap(str(out / "lantern-isle" / "levels" / "000-The-Shore.tmx"), image_loader=cut_tiles)
    for layer, (tiles, plane) in enumerate(((art.TILES, art.BACKGROUND), (art.MASKED_TILES, art.FOREGROUND))):
        for index, value in enumerate(plane):
            image = level.get_tile_image(index % 20, index // 20, layer)
            assert (image and seen(image)) == (drawn(tiles[value]) if value in tiles else None)
    things = {
        int(thing.y // 16 * 20 + thing.x // 16): thing.properties["value"] for thing in level.get_layer_by_name("info")
    }
    assert things == {index: value for index, value in enumerate(art.INFO) if value}


def test_every_map_finds_its_sheets(out):
    paths = list(out.rglob("*.tmx"))
    assert len(paths) >= 11 and all(
        pytmx.TiledMap(str(path), image_loader=cut_tiles).get_tile_image(0, 0, 0) for path in paths
    )


def test_a_plan_shows_walls_doors_and_the_start(out):
    with Image.open(out / "lantern-keep" / "levels" / "000-The-Keep.png") as image:
        assert image.getpixel((9, 9)) == wolfenstein.WALLS[0].pixels[19 * 64 + 19]
        start, door, floor = (image.convert("RGB").getpixel((32 * x + 16, 32 * 2 + 16)) for x in (2, 5, 3))
    assert start[1] > 3 * start[0] and min(door[:2]) > 2 * door[2] and max(floor) < 60


@pytest.mark.parametrize("name", ["<script>", '"&\x1b[2J\x07', "../../CON"])
def test_a_level_s_name_stays_text(tmp_path, name):
    write(tmp_path / "in", keen.galaxy({0: keen.LEVELS[0]._replace(name=name)}))
    folder = gameassets.extract(tmp_path / "in", tmp_path / "out", only=["levels"]).games[0].folder
    (path,) = tmp_path.rglob("*.tmx")
    assert path.parent == folder / "levels"
    assert pytmx.TiledMap(str(path)).properties["name"] == name.encode("unicode_escape").decode()


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("..", ""),
        ("../a\\b", "a-b"),
        ("con", "_con"),
        ("Nul.txt", "_Nul.txt"),
        ("a\0\n:*?b. ", "a-b"),
        ("é" * 99, "é" * 30),
        ("\udc80x", "x"),
    ],
    ids=range(7),
)
def test_safe_names(text, name):
    assert safe_name(text) == name


@pytest.mark.parametrize(("game", "rate", "suffix"), [("lantern-isle", 560, "imf"), ("lantern-keep", 700, "wlf")])
def test_music(out, game, rate, suffix):
    stem, seconds = out / game / "music" / "000-SHANTY", len(id_files.TUNE) * id_files.NOTE_TICKS / rate
    assert stem.with_suffix(f".{suffix}").read_bytes() == id_files.song()

    vgm = stem.with_suffix(".vgm").read_bytes()
    field = lambda at: int.from_bytes(vgm[at : at + 4], "little")  # noqa: E731
    assert (vgm[:4], field(4) + 4, field(8), field(0x50)) == (b"Vgm ", len(vgm), 0x151, 3579545)
    commands = list(struct.iter_unpack("<BH", vgm[0x34 + field(0x34) : 0x14 + field(0x14) - 1]))
    assert sum(value for command, value in commands if command == 0x61) == field(0x18) == round(44100 * seconds)
    assert vgm[0x14 + field(0x14) + 12 :].decode("utf-16-le") == "SHANTY" + "\0" * 11

    with wave.open(str(stem.with_suffix(".wav"))) as sound:
        samples, hertz = array("h", sound.readframes(sound.getnframes())), sound.getframerate()
    assert len(samples) / hertz == pytest.approx(seconds, abs=0.001)
    note = len(samples) // 4
    heard = [pitch(samples[note * index + 500 : note * (index + 1)], hertz) for index in range(4)]
    assert heard == pytest.approx([440, 554.4, 659.3, 554.4], rel=0.005)


def test_midi(out):
    song = mido.MidiFile(out / "lantern-quest-0" / "music" / "001.mid")
    assert (song.type, song.ticks_per_beat, song.length) == (1, 30, pytest.approx(340 / 60))
    assert [message.note for message in song if message.type == "note_on" and message.velocity] == [69, 73, 76]
    assert not [message for message in song if message.is_cc(0x4B)]  # Sierra's own


def test_animated_png(out):
    walk = Assets("lantern-quest-0").of("animation", "view-000")[0]
    with Image.open(out / "lantern-quest-0" / "animations" / "view-000" / "000.png") as image:
        frames = [(seen(frame), frame.info["duration"]) for frame in ImageSequence.Iterator(image)]
    assert frames == [(seen(frame), 100) for frame in walk.frames]


def test_fonts_and_palettes(out):
    lines = (out / "lantern-isle" / "fonts" / "000.fnt").read_text().splitlines()
    assert lines[2:4] == ['page id=0 file="000.png"', "chars count=27"] and "lineHeight=5" in lines[1]
    assert "char id=65 x=4 y=20 width=4 height=5 xoffset=0 yoffset=0 xadvance=4 page=0 chnl=15" in lines
    assert read_palette_file((out / "lantern-isle" / "palettes" / "000-EGA.gpl").read_bytes()) == EGA
