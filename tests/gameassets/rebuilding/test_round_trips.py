"""Edit at random, rebuild, extract again: the edits are there, and nothing else has changed."""

import random
import wave

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import gameassets
from fixtures import dave, side_files
from formats.id.audio import Song, read_song, write_song
from gameassets.export.manifest import dumps
from tests.modding import Mod, cells, set_cells
from tests.support import GAMES, files_of, manifest, seen, write

ID_GAMES = ["lantern-isle", "lantern-isle-cga", "lantern-dreams", "lantern-keep"]
EARLY_GAMES = ["lantern-cove", "lantern-cove-2", "lantern-shelf", "lantern-postcard"]
BUILT_GAMES = {
    "dave": lambda: dave.game(whole=True),
    "side files": lambda: side_files.with_program(files_of("lantern-keep"), "KEEP.EXE") | side_files.shelf(),
}


def shuffle_pixels(mod, record, chance):
    """Only the picture's own colours are used, so any mode can hold the result."""
    path = record["files"][0]
    image = mod.image(path)
    if record["kind"] == "tileset":
        box = (0, 0, record["tile_size"], record["tile_size"])
        if record["name"] == "16x16-masked":
            box = (16, 0, 32, 16)  # the first stands for no tile
    else:
        top = int(record["name"] == "sign-on")  # its first row must stay plain
        box = (0, top, min(24, image.width), min(24, image.height))
    part = image.crop(box)
    pixels = [part.getpixel((x, y)) for y in range(part.height) for x in range(part.width)]
    chance.shuffle(pixels)
    part.putdata(pixels)
    image.paste(part, box)
    image.save(mod.folder / path)
    return lambda folder: seen(Image.open(folder / path)) == seen(image)


def resize_sprite(mod, record, chance):
    if "hit_box" not in record:
        return shuffle_pixels(mod, record, chance)
    path = record["files"][0]
    image = mod.image(path).resize((8 * chance.randint(1, 6), chance.randint(1, 50)), Image.Resampling.NEAREST)
    image.save(mod.folder / path)
    units = {"origin": 16, "offset": 16, "hit_box": 1 if "marker" in record else 16}
    keys = {
        key: [chance.randint(-999, 999) / unit for _ in record[key]] for key, unit in units.items() if key in record
    }
    mod.set(path, **keys)

    def holds(folder):
        (now,) = (one for one in manifest(folder)["assets"] if path in one["files"])
        return seen(Image.open(folder / path)) == seen(image) and keys.items() <= now.items()

    return holds


def shuffle_cells(mod, record, chance):
    path, layer = record["files"][0], record["layers"][0]
    values = cells(mod.folder / path, layer)
    chance.shuffle(values)
    set_cells(mod.folder / path, layer, values)
    return lambda folder: cells(folder / path, layer) == values


def record_noise(mod, record, chance):
    path = record["files"][0]
    with wave.open(str(mod.folder / path), "wb") as file:
        file.setparams((1, 1, record["rate"], 0, "NONE", ""))
        file.writeframes(chance.randbytes(2 * chance.randint(1, 7000)))
    data = (mod.folder / path).read_bytes()
    return lambda folder: (folder / path).read_bytes() == data


def repeat_song(mod, record, chance):
    path = record["files"][0]
    song = read_song((mod.folder / path).read_bytes())
    longer = Song(song.title, song.writes * chance.randint(2, 9))
    (mod.folder / path).write_bytes(write_song(longer))
    return lambda folder: read_song((folder / path).read_bytes()) == longer


def add_words(mod, record, chance):
    path = record["files"][0]
    lines = (mod.folder / path).read_text("utf-8").split("\n")
    if record["source"]["file"].endswith((".EXE", ".LC1")):  # there is no room for more, or no accent in the font
        longest = max(range(1, len(lines)), key=lambda number: sum(map(str.isalpha, lines[number])))
        lines[longest] = lines[longest].swapcase().replace("É", "E")
    else:
        lines[1] = "Ahoy, café " + "".join(chance.choices("lantern", k=chance.randint(1, 60)))
    (mod.folder / path).write_text("\n".join(lines), "utf-8")
    return lambda folder: (folder / path).read_text("utf-8").split("\n") == lines


EDITS = {
    "picture": shuffle_pixels,
    "wall": shuffle_pixels,
    "tileset": shuffle_pixels,
    "sprite": resize_sprite,
    "level": shuffle_cells,
    "sound": record_noise,
    "music": repeat_song,
    "text": add_words,
}


def editable(record):
    return record["kind"] in EDITS and record["group"] not in ("drawn", "adlib", "pc-speaker", "tables")


@pytest.mark.parametrize("game", [*ID_GAMES, *EARLY_GAMES, *BUILT_GAMES])
@settings(max_examples=8)
@given(seed=st.integers(0, 1 << 32), share=st.sampled_from([1, 0.5, 0.15]))
def test_edits_come_out_of_the_rebuilt_game_and_the_rest_is_as_it_was(tmp_path_factory, game, seed, share):
    if game in BUILT_GAMES:
        game = write(tmp_path_factory.mktemp("game"), BUILT_GAMES[game]())
    mod, chance = Mod(game, tmp_path_factory.mktemp("mod")), random.Random(seed)
    original, records = files_of(mod.folder), list(filter(editable, manifest(mod.folder)["assets"]))
    chosen = [record for record in records if chance.random() < share]
    checks = {record["files"][0]: EDITS[record["kind"]](mod, record, chance) for record in chosen}

    result = mod.rebuild()
    assert result.complete and set(result.edits) <= set(checks)
    (again,) = gameassets.extract(result.folder, mod.place / "again", jobs=1).games
    assert [path for path, holds in checks.items() if not holds(again.folder)] == []
    untouched = [record["files"][0] for record in records if record not in chosen and record["kind"] != "level"]
    assert [path for path in untouched if (again.folder / path).read_bytes() != original[path]] == []
    was, now = files_of(game), files_of(result.folder)
    assert result.files == sorted(name for name in was if now[name] != was[name]) and now.keys() == was.keys()


@pytest.mark.parametrize("game", sorted(folder.name for folder in GAMES.iterdir()))
def test_pictures_saved_again_are_no_edit(tmp_path, game):
    mod = Mod(game, tmp_path)
    for path in mod.folder.glob("*/**/*.png"):
        with Image.open(path) as image:
            still = None if getattr(image, "is_animated", False) else image.convert("RGBA")
        if still:
            still.save(path)
    mod.assert_no_edit()


def test_every_game_of_the_corpus_rebuilds_to_the_same_bytes(corpus, tmp_path):
    games = [
        folder for folder in sorted(corpus.iterdir()) if folder.is_dir() and folder.name not in ("expected", "streams")
    ]
    assert len(games) > 10
    for game in games:
        mod = Mod(game, tmp_path / game.name)
        # Without its checksums, each file is read and compared by content.
        whole = manifest(mod.folder) | {"checksums": {}}
        (mod.folder / "manifest.json").write_bytes(dumps(whole))
        mod.assert_no_edit()
