"""Files as editors save them."""

import base64
import gzip
import math
import os
import re
import shutil
import struct
import subprocess
import zlib

import pytest
from PIL import Image

from formats.id.audio import read_song
from gameassets.edits.tiled_cells import zstd
from tests.modding import cells, resize, set_cells, set_data
from tests.support import pitch, require, seen

SHORE = "levels/000*.tmx"


def backwards_palette(image):
    indexed = image.convert("RGB").quantize(16)
    return indexed.remap_palette(list(reversed(range(len(indexed.getpalette()) // 3))))


@pytest.mark.parametrize("save_as", [lambda image: image, lambda image: image.convert("RGB"), backwards_palette])
def test_a_picture_in_any_mode(isle, save_as):
    save_as(isle.image("pictures/000.png")).save(isle.path("pictures/000.png"))
    isle.assert_no_edit()
    painted = isle.paint("pictures/000.png")
    save_as(painted).save(isle.path("pictures/000.png"))
    assert isle.rebuilt().seen("picture")[0] == seen(painted)


@pytest.mark.parametrize(("mode", "level"), [("1", 1), ("L", 255), ("LA", (255, 255)), ("I;16", 0xFFFF)])
def test_a_grey_picture(isle, mode, level):
    Image.new(mode, (16, 3), level).save(isle.path("pictures/001.png"))
    assert isle.rebuilt().seen("picture")[1] == ((16, 3), [b"\xff\xff\xff"] * 48)


def test_a_colour_that_the_game_lacks_is_named_with_its_pixel_unless_the_nearest_will_do(isle):
    isle.paint("pictures/000.png", (250, 90, 80, 255), at=(7, 5))
    assert re.search(r"pictures.000\.png: pixel \(7, 5\) is #fa5a50.*--nearest", isle.refusal())
    picture = isle.rebuilt(nearest=True).of("picture")[0]
    assert picture.image.convert("RGB").getpixel((7, 5)) == (255, 85, 85)


def test_a_sprite_may_take_the_colour_that_stood_for_transparency(keep):
    with Image.open(keep.path("sprites/000.png")) as image:
        colour = (*image.getpalette()[3 * image.info["transparency"] :][:3], 255)
    painted = keep.paint("sprites/000.png", colour)
    assert keep.rebuilt().seen("sprite")[0] == seen(painted)


def test_a_glyph_is_redrawn_and_widened(isle):
    line = re.search(r"char id=73 .*", isle.path("fonts/000.fnt").read_text())[0]
    x, y, width = (int(re.search(rf" {key}=(\d+)", line)[1]) for key in ("x", "y", "width"))
    sheet = isle.image("fonts/000.png")
    sheet.paste((255, 255, 255, 255), (x, y, x + width, y + 1))
    sheet.save(isle.path("fonts/000.png"))
    isle.replace("fonts/000.fnt", r"(char id=73 .*xadvance=)\d+", rf"\g<1>{width + 3}")
    (font,) = isle.rebuilt().of("font")
    glyph = font.glyphs[73]
    top = font.image.crop((glyph.x, glyph.y, glyph.x + glyph.width, glyph.y + 1))
    assert top.tobytes() == b"\1" * width + b"\0" * 3


def coded(compression, pack):
    def data(values):
        text = base64.b64encode(pack(struct.pack(f"<{len(values)}I", *values))).decode()
        return f'<data encoding="base64" {compression}>\n  {text}\n </data>'

    return data


ENCODINGS = {
    "xml": lambda values: "<data>" + "".join(f'<tile gid="{value}"/>' for value in values) + "</data>",
    "base64": coded("", bytes),
    **{
        module.__name__: coded(f'compression="{module.__name__[-4:]}"', module.compress)
        for module in (zlib, gzip, zstd)
    },
}


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_layer_in_any_encoding(isle, encoding):
    values = cells(isle.path(SHORE), "background")[::-1]
    set_data(isle.path(SHORE), "background", ENCODINGS[encoding](values))
    assert isle.rebuilt().of("level")[0].layers[0].values == tuple(value - 1 for value in values)


def test_a_map_is_resized_and_renamed_and_an_object_moved(isle):
    resize(isle.path(SHORE), 25, 11)
    isle.replace(SHORE, 'value="The Shore"', 'value="The Long Shore"')
    isle.replace(SHORE, r'x="16" y="(80|96)"', r'x="371.5" y="\1"')
    level = isle.rebuilt().of("level")[0]
    assert (level.name, level.width, level.height) == ("The Long Shore", 25, 11)
    assert divmod(level.layers[2].values.index(1), 25) == (5, 23)


@pytest.mark.parametrize("game", ["isle", "keep"])
def test_a_map_that_tiled_itself_saved(request, game):
    require(shutil.which("tiled"), "Tiled is not installed")
    mod = request.getfixturevalue(game)
    path, layer = mod.path(SHORE), mod.records("level")[0]["layers"][0]

    def save():
        command = ["tiled", "--export-map", "tmx", path, path]
        subprocess.run(command, check=True, capture_output=True, env=os.environ | {"QT_QPA_PLATFORM": "offscreen"})

    written = path.read_bytes()
    save()
    assert path.read_bytes() != written
    mod.assert_no_edit()
    values = cells(path, layer)[::-1]
    set_cells(path, layer, values)
    save()
    assert mod.rebuilt().of("level")[0].layers[0].values == tuple(value - 1 for value in values)


def wave_file(rate, channels, bits, *, floating=False, extensible=False):
    """Half a second of 440 Hz."""
    levels = [0.5 * math.sin(2 * math.pi * 440 * frame / rate) for frame in range(rate // 2)]
    if floating:
        samples = [struct.pack("<f" if bits == 32 else "<d", level) for level in levels]
    else:
        whole = [round(level * (1 << bits - 1)) + (128 if bits == 8 else 0) for level in levels]
        samples = [level.to_bytes(bits // 8, "little", signed=bits > 8) for level in whole]
    code, block = 3 if floating else 1, channels * bits // 8
    layout = struct.pack("<HHIIHH", 0xFFFE if extensible else code, channels, rate, rate * block, block, bits)
    if extensible:
        layout += struct.pack("<HHIH", 22, bits, 0, code) + bytes.fromhex("000000001000800000aa00389b71")
    chunks = {b"fmt ": layout, b"LIST": b"odd", b"data": b"".join(sample * channels for sample in samples)}
    body = b"".join(tag + struct.pack("<I", len(data)) + data + bytes(len(data) % 2) for tag, data in chunks.items())
    return b"RIFF" + struct.pack("<I", 4 + len(body)) + b"WAVE" + body


@pytest.mark.parametrize(
    "data",
    [
        wave_file(4000, 1, 8),
        wave_file(44100, 2, 16),
        wave_file(48000, 6, 24, extensible=True),
        wave_file(22050, 1, 32),
        wave_file(11025, 2, 32, floating=True),
        wave_file(8000, 1, 64, floating=True, extensible=True),
    ],
    ids=["8", "16", "24", "32", "float", "double"],
)
def test_a_sound_at_any_rate_depth_and_number_of_channels(keep, data):
    keep.path("sounds/digitised/000.wav").write_bytes(data)
    sound = keep.rebuilt().of("sound", "digitised")[0]
    assert len(sound.samples) == sound.rate // 2
    assert pitch(sound.samples, sound.rate, 128) == pytest.approx(440, abs=2)
    assert max(sound.samples[20:-20]) == pytest.approx(192, abs=2)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_text_with_a_byte_order_mark_and_crlf(isle, encoding):
    path = isle.path("texts/072.txt")
    text = path.read_text("utf-8")
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    isle.assert_no_edit()
    path.write_bytes(text.replace("^E", "Olé\n^E").replace("\n", "\r\n").encode(encoding))
    assert isle.rebuilt().of("text")[-1].text == text.replace("^E", "Olé\n^E")


def test_a_song_without_its_length(isle):
    song = read_song(isle.path("music/*.imf").read_bytes())
    writes = [(0, 0, 0), *song.writes * 3]
    isle.path("music/*.imf").write_bytes(b"".join(struct.pack("<BBH", *write) for write in writes))
    (music,) = isle.rebuilt().of("music")
    assert (music.name, music.writes) == (song.title, writes)
