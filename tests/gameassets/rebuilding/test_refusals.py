"""What the engine cannot hold is refused by name, and what cannot be put back is named."""

import random
import re
import wave

import pytest
from PIL import Image

from formats.pixels import split
from gameassets.engines.id.putback import pictures
from tests.modding import Mod, cells, resize, set_cells
from tests.support import seen

LEVEL = "levels/000*.tmx"


def blank(pattern, size, colour=(0, 0, 0, 255)):
    return lambda mod: Image.new("RGBA", size, colour).save(mod.path(pattern))


def first_cell(layer, change):
    def edit(mod):
        values = cells(mod.path(LEVEL), layer)
        set_cells(mod.path(LEVEL), layer, [change(values), *values[1:]])

    return edit


def long_sound(mod):
    with wave.open(str(mod.path("sounds/digitised/000.wav")), "wb") as file:
        file.setparams((1, 1, 8000, 0, "NONE", ""))
        file.writeframes(bytes(80_000))


def chequered(mod):
    image = mod.image("walls/000.png")
    image.putalpha(Image.frombytes("L", (64, 64), (b"\0\xff" * 32 + b"\xff\0" * 32) * 32))
    image.save(mod.path("sprites/000.png"))


def many_doors(mod):
    resize(mod.path(LEVEL), 12, 20)
    values = cells(mod.path(LEVEL), "walls")
    set_cells(mod.path(LEVEL), "walls", [value or 91 for value in values])


REFUSED = [
    ("isle", blank("pictures/001.png", (20, 8)), "001.png: its width is 20, and the game needs a multiple of 8"),
    ("isle", blank("pictures/001.png", (328, 8)), "001.png: it is too large"),
    ("isle", blank("sprites/000.png", (320, 200)), "000.png: with its 4 shifted copies it takes 164,000 bytes"),
    ("isle", blank("pictures/001.png", (8, 8), (0, 0, 0, 0)), "is transparent, and this picture is solid"),
    ("isle", blank("tiles/002-16x16.png", (16, 16)), "the sheet must stay 288 x 32 pixels"),
    ("isle", lambda mod: mod.paint("tiles/002-16x16.png", (0, 0, 0, 0)), "tile 0 is transparent at (1, 1)"),
    ("isle", lambda mod: mod.paint("tiles/000-8x8.png", at=(140, 1)), "tile 17 does not exist"),
    ("isle", lambda mod: mod.set("sprites/000.png", origin=[0.01, 0]), "origin must be in sixteenths"),
    ("isle", lambda mod: mod.set("sprites/000.png", hit_box=[1]), "hit_box in manifest.json must be a list of 4"),
    ("isle", lambda mod: mod.set("sprites/000.png", shifts=3), "its shifts must be 1, 2 or 4"),
    (
        "isle",
        first_cell("background", lambda values: values[0] | 1 << 31),
        "cell (0, 0) of layer background holds a fl",
    ),
    ("isle", first_cell("foreground", lambda values: 1), "which is not one of this layer's"),
    ("isle", first_cell("foreground", lambda values: 9999), "which does not exist"),
    ("isle", first_cell("background", lambda values: 31), "holds tile 30, which the game lacks"),
    ("isle", lambda mod: resize(mod.path(LEVEL), 200, 200), "a plane of 200 x 200 tiles takes 80,000 bytes"),
    ("isle", lambda mod: resize(mod.path(LEVEL), 20, 300), "it is 300 tiles high"),
    ("isle", lambda mod: mod.replace(LEVEL, "The Shore", "The Never-Ending Shore"), "its name is longer"),
    ("isle", lambda mod: mod.replace(LEVEL, 'name="info"', 'name="things"'), "layer info was deleted or renamed"),
    ("isle", lambda mod: mod.replace(LEVEL, "<map", '<!DOCTYPE map [<!ENTITY a "b">]><map'), "DOCTYPE"),
    ("isle", lambda mod: mod.replace("texts/072.txt", r"\^E", ""), "072.txt: it needs a ^E"),
    ("isle", lambda mod: mod.replace("texts/072.txt", r"\^E", "Ж^E"), "cp437 has no 'Ж'"),
    ("isle", lambda mod: mod.replace("texts/070-screen.txt", "\n", "-" * 81 + "\n"), "25 lines of 80 characters"),
    ("isle", lambda mod: mod.path("music/*.imf").write_bytes(b"MThd" + bytes(99)), "it is a MIDI file"),
    ("isle", lambda mod: mod.path("pictures/000.png").write_bytes(b"GIF89a"), "000.png: it is not a whole PNG"),
    ("keep", blank("walls/000.png", (32, 32)), "000.png: it must stay 64 x 64 pixels"),
    ("keep", chequered, "and the game can load 4,096"),
    ("keep", long_sound, "it lasts 10.0 seconds, and the game can play 9.3"),
    ("keep", many_doors, "doors, and the game has room for 64"),
    ("keep", first_cell("walls", lambda values: 41), "holds wall 40, which the game lacks"),
    ("keep", lambda mod: set_cells(mod.path(LEVEL), "objects", [0] * 96), "no place for the player to start"),
]


@pytest.mark.parametrize(("game", "edit", "reason"), REFUSED, ids=[reason for *_, reason in REFUSED])
def test_refused(request, game, edit, reason):
    mod = request.getfixturevalue(game)
    edit(mod)
    assert reason in mod.refusal()


def test_an_enemy_that_the_shareware_has_no_sprites_for(corpus, tmp_path):
    mod = Mod(corpus / "wolf3d", tmp_path, only=["levels"])
    guard, officer = 108, 116
    first_id = int(re.search(r'firstgid="(\d+)"[^>]*markers', mod.path(LEVEL).read_text("utf-8"))[1])
    first_cell("objects", lambda values: first_id + officer)(mod)
    assert "holds object 116, which the game lacks" in mod.refusal()
    first_cell("objects", lambda values: first_id + guard)(mod)
    assert mod.rebuild().files == ["GAMEMAPS.WL1"]


def test_every_refused_file_is_named_at_once(isle):
    blank("pictures/001.png", (20, 8))(isle)
    isle.paint("sprites/001.png", (1, 2, 3, 255))
    reasons = isle.refusal()
    assert "pictures/001.png" in reasons and "sprites/001.png" in reasons


def test_a_tile_that_is_added_may_be_used(isle):
    sheet = isle.image("tiles/002-16x16.png")
    sheet.paste((0, 170, 0, 255), (12 * 16, 16, 13 * 16, 32))
    sheet.save(isle.path("tiles/002-16x16.png"))
    first_cell("background", lambda values: 31)(isle)
    layer = isle.rebuilt().of("level")[0].layers[0]
    assert layer.values[0] == 30 and seen(layer.sheets[0][1].tile(30)) == ((16, 16), [b"\0\xaa\0"] * 256)


def test_a_picture_that_the_games_dictionary_would_blow_up_gets_a_new_dictionary(keep):
    with Image.open(keep.path("pictures/000.png")) as title:
        noise = Image.frombytes("P", (320, 200), random.Random(0).randbytes(64_000))
        noise.putpalette(title.getpalette())
    noise.save(keep.path("pictures/000.png"))
    result = keep.rebuild()
    assert "VGADICT.LI3" in result.files
    offsets = [int.from_bytes(entry, "little") for entry in split((result.folder / "VGAHEAD.LI3").read_bytes(), 3)]
    assert offsets[3] - offsets[2] <= 0xFFFF
    assert keep.rebuilt().of("picture")[0].image.tobytes() == noise.tobytes()


def test_a_result_that_does_not_read_back_as_edited_never_appears(isle, monkeypatch):
    isle.paint("pictures/000.png")
    monkeypatch.setattr(pictures.Pictures, "stored", lambda self, before, after, number: bytes(32_000))
    assert "000.png: read back from the rebuilt game, it is not as it was edited" in isle.refusal()


def test_what_cannot_be_put_back_is_named_and_the_rest_goes_in(keep):
    keep.paint("walls/000.png", keep.image("walls/000.png").getpixel((9, 9)))
    keep.paint("levels/000-The-Keep.png")
    keep.replace("palettes/000*.gpl", r"\n *0 +0 +0", "\n1 2 3")
    keep.path("sounds/adlib/000*").write_bytes(keep.path("sounds/digitised/000.wav").read_bytes())
    (keep.folder / "sprites" / "new.png").write_bytes(keep.path("sprites/000.png").read_bytes())
    keep.path("walls/001.png").unlink()
    result = keep.rebuild()
    assert (result.edits, result.files, result.complete) == (["walls/000.png"], ["VSWAP.LI3"], False)
    assert {problem.file: problem.damage for problem in result.problems} == {
        "levels/000-The-Keep.png": True,
        "palettes/000-game.gpl": True,
        "sounds/adlib/000-HORN.wav": True,
        "sprites/new.png": True,
        "walls/001.png": False,
    }
