from fixtures import art, dave
from formats.huffman.containers import pack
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
