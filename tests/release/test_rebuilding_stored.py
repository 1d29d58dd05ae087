"""A folder that release 1.0.0 extracted can be edited and rebuilt."""

import shutil

import pytest
from PIL import Image

import gameassets
from tests.support import Assets, files_of, seen


@pytest.mark.parametrize("name", ["lantern-isle", "lantern-keep", "lantern-manor", "lantern-quest-11"])
def test_what_it_wrote_differently_is_no_edit(released, tmp_path, name):
    result = gameassets.rebuild(released / "extracted" / name, released / "games" / name, tmp_path / "mod")
    assert (result.edits, result.complete) == ([], True)
    assert files_of(result.folder) == files_of(released / "games" / name)


def test_an_edit_goes_in(released, tmp_path):
    folder = shutil.copytree(released / "extracted" / "lantern-isle", tmp_path / "isle")
    with Image.open(folder / "sprites" / "000.png") as sprite:
        flipped = sprite.transpose(Image.Transpose.FLIP_TOP_BOTTOM)
    flipped.save(folder / "sprites" / "000.png")
    result = gameassets.rebuild(folder, released / "games" / "lantern-isle", tmp_path / "mod")
    assert result.edits == ["sprites/000.png"]
    assert Assets(result.folder).seen("sprite")[0] == seen(flipped)


def test_another_game_is_refused(released, tmp_path):
    with pytest.raises(gameassets.InputError, match="another game"):
        gameassets.rebuild(
            released / "extracted" / "lantern-isle", released / "games" / "lantern-dreams", tmp_path / "a"
        )
