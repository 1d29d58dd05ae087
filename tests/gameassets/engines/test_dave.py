import pytest

from fixtures import art, dave, dos, side_files, vorticons
from formats.dos.unpack import unpack
from formats.huffman.containers import pack
from formats.id.early import sounds, sprites
from tests.support import Assets, drawn, files_of, seen, without, write


def test_pictures_sprites_tiles_and_levels():
    assets = Assets("lantern-manor")
    assert assets.game.problems == [] and assets.seen("picture") == [drawn(art.title())]
    sprites = {name: drawn(bitmap) for group in dave.SPRITE_FILES.values() for name, bitmap in group.items()}
    assert {sprite.name: seen(sprite.image) for sprite in assets.of("sprite")} == sprites
    assert [sprite.name for sprite in assets.of("sprite") if sprite.details["marker"]] == ["STARTKEEPER"]
    assert seen(assets.of("tileset")[0].tile(19)) == drawn(art.CLOUD)
    assert [list(layer.values) for layer in assets.of("level")[0].layers] == [art.BACKGROUND, art.FOREGROUND]


def test_without_the_executable_the_sprite_files_are_saved_whole(tmp_path):
    assets = Assets(write(tmp_path, without(files_of("lantern-manor"), "MANOR.EXE")))
    assert [blob.name for blob in assets.of("data")] == ["S_BEASTS.LI2", "S_KEEPER.LI2"]
    assert "cannot be cut apart" in assets.of("data")[0].reason
    assert len(assets.damage) == 2 and "executable that holds their sizes is missing" in assets.damage[0]


def test_single_files(tmp_path):
    assets = Assets("lantern-postcard")
    assert assets.seen("picture") == [drawn(art.scene())]
    assert [(blob.name, blob.data) for blob in assets.of("data")] == [("story.txt", art.STORY.encode())] * 2
    for format in ("id", "tagged", "wasteland", "beefd00e"):
        write(tmp_path, {format: pack(format, b"unknown payload")})
        assert [blob.data for blob in Assets(tmp_path / format).all] == [b"unknown payload"]


def test_what_decodes_of_a_cut_file_is_kept(tmp_path):
    assets = Assets(write(tmp_path, {"A.DAT": pack("id", bytes(range(256)) * 4)[:-256]}))
    assert [(blob.data, blob.damaged) for blob in assets.all] == [(bytes(range(256)) * 3, True)]
    assert assets.damage == ["A.DAT: the payload ends early, after 768 of 1,024 bytes"]


def _changed(tmp_path, name, **fields):
    return Assets(write(tmp_path, dave.game(lambda one: one._replace(**fields) if one.name == name else one)))


def test_a_sprite_with_a_drawing_offset(tmp_path):
    assets = _changed(tmp_path, "WALK2", drawn_at=(-128, 32))
    assert assets.game.problems == []
    assert {one.name: one.details["offset"] for one in assets.of("sprite")[3:]} == {"WALK1": [0, 0], "WALK2": [-8, 2]}
    assert assets.of("sheet")[1].frames[1].pivot == (8, -2)


@pytest.mark.parametrize("name", ["STARTKEEPER", "WALK1", "GULL", "CRAB"])
def test_an_unusual_name_costs_nothing(tmp_path, name):
    assets = Assets(write(tmp_path, dave.game(lambda one: one._replace(name="odd é") if one.name == name else one)))
    assert assets.game.problems == [] and assets.seen("sprite") == Assets("lantern-manor").seen("sprite")


@pytest.mark.parametrize("name", ["STARTKEEPER", "WALK1", "WALK2", "GULL"])
def test_a_record_that_is_not_valid_is_reported_and_the_others_keep_their_numbers(tmp_path, name):
    assets = _changed(tmp_path, name, height=0)
    assert len(assets.damage) == 1 and "its record in the executable is not valid" in assets.damage[0]
    was, now = ({one.name: one.number for one in found.of("sprite")} for found in (Assets("lantern-manor"), assets))
    assert now == without(was, name)


def test_a_size_that_the_next_record_contradicts(tmp_path):
    assets = _changed(tmp_path, "WALK1", height=4)
    assert [one.name for one in assets.of("sprite") if one.damaged] == ["WALK1"] and len(assets.damage) == 1


def test_a_missing_sprite_file_is_reported(tmp_path):
    assets = Assets(write(tmp_path, without(files_of("lantern-manor"), "S_BEASTS.LI2")))
    assert assets.damage == ["MANOR.EXE: its table has 2 more sprites, whose files are missing"]


def _with_more_in_the_program(more):
    files = dave.game()
    image = unpack(files["MANOR.EXE"]).image
    return files | {"MANOR.EXE": dos.executable(vorticons.linked(image, bytes(4096), more))}


def test_other_data_that_looks_like_records_is_not_a_missing_file(tmp_path):
    first, second = (sprites.write_entry(sprites.Sprite("D", 36, 40, at, (0, 0, 0, 0))) for at in (812, 406))
    files = _with_more_in_the_program(first + bytes(sprites.ENTRY_SIZE) + second)
    assert Assets(write(tmp_path, files)).game.problems == []


def test_a_last_effect_that_ends_with_the_bank_and_has_no_mark(tmp_path):
    bank = sounds.write_bank(vorticons.EFFECTS)[:-2]
    bank = bank[:4] + len(bank).to_bytes(2, "little") + bank[6:]
    assets = Assets(write(tmp_path, _with_more_in_the_program(bank)))
    assert assets.game.problems == []
    assert [one.name for one in assets.of("sound", "pc-speaker")] == ["BELLSND", "GULLSND"]


def test_the_logo_the_sounds_and_the_closing_screen(tmp_path):
    assets = Assets(write(tmp_path, dave.game(whole=True) | side_files.shelf()))
    assert (assets.game.problems, assets.game.unread) == ([], [])
    title, logo = assets.of("picture")
    assert title.number == Assets("lantern-manor").of("picture")[0].number
    assert seen(logo.image) == drawn(art.scene(256, 64))
    bell = assets.of("sound", "pc-speaker")[0]
    assert len(bell.samples) / bell.rate == pytest.approx(73 / 140, abs=0.001)
    assert "keeping the lamp lit" in assets.of("text", "executable")[0].text
    assert assets.seen("picture", "files") == [drawn(side_files.BANNER)]


def test_two_files_of_one_size_are_told_apart_by_their_pixels(tmp_path):
    wide, tall = (art.scene(*size)._replace(transparent=16) for size in ((56, 24), (24, 56)))
    assets = Assets(write(tmp_path, dave.game(art_by_file={"S_Z": {"WIDE": wide}, "S_X": {"TALL": tall}})))
    assert assets.seen("sprite") == [drawn(tall), drawn(wide)] and "a guess" in assets.notes[0]


def test_a_note_names_what_stays_in_the_real_game_s_program(tmp_path):
    files = {name.replace("LI2", "DD2"): data for name, data in files_of("lantern-manor").items()}
    assets = Assets(write(tmp_path, files))
    assert not assets.damage and "are not extracted" in assets.notes[0]
