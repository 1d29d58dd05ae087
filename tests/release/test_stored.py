"""What users stored with release 1.0.0 opens whole."""

import shutil

import pytest

import gameassets
from tests.support import GAMES, files_of


@pytest.mark.usefixtures("both_backends")
@pytest.mark.parametrize("name", ["id", "sci", "wasteland", "beefd00e", "beefd00e-1", "tagged"])
def test_compressed_files(released, name):
    plain, stored = ((released / "compressed" / one).read_bytes() for one in ("plain", name))
    format, _, version = name.partition("-")
    assert gameassets.decompress(stored, "sci" if format == "sci" else None) == plain
    assert gameassets.compress(plain, format, version=int(version) if version else None) == stored


def test_an_extraction_is_listed_and_left_as_it_is(released, tmp_path):
    out = shutil.copytree(released / "extracted", tmp_path / "out")
    gameassets.extract(GAMES / "lantern-postcard", out)
    page = (out / "index.html").read_text("utf-8")
    for folder in (released / "extracted").iterdir():
        assert f"{folder.name}/index.html" in page
        assert files_of(out / folder.name) == files_of(folder)


def test_an_extraction_is_replaced_only_by_force(released, tmp_path):
    out, game = shutil.copytree(released / "extracted", tmp_path / "out"), released / "games" / "lantern-isle"
    with pytest.raises(gameassets.OutputError, match="--force"):
        gameassets.extract(game, out, raw=True)
    assert files_of(out / "lantern-isle") == files_of(released / "extracted" / "lantern-isle")
    assert gameassets.extract(game, out, raw=True, force=True).games[0].status == "extracted"
