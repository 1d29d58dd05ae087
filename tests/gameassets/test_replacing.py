"""A second run into the same folder: what is refused, what is replaced and what is kept."""

import errno
import json
import os
from pathlib import Path

import pytest

import gameassets
from tests.support import GAMES, files_of, manifest, run, write

ISLE = GAMES / "lantern-isle"
PICTURE = "pictures/000.png"


def extract(out, **options):
    return gameassets.extract(ISLE, out, only=["pictures"], **options).games[0]


@pytest.fixture
def folder(tmp_path):
    return extract(tmp_path).folder


def as_first_release(folder):
    """No checksums, a picture with other bytes than today's, and all written within a second, the page last."""
    record = {key: value for key, value in manifest(folder).items() if key not in ("checksums", "release", "inputs")}
    write(folder, {"manifest.json": json.dumps(record).encode(), PICTURE: b"as it was drawn then"})
    for name in files_of(folder):
        os.utime(folder / name, (1e9, 1e9 + (name == "index.html")))


def test_an_untouched_folder_is_replaced(folder):
    write(folder, {".DS_Store": b"litter"})
    (folder / PICTURE).unlink()
    assert extract(folder.parent, force=True).kept is None
    assert sorted(os.listdir(folder.parent)) == ["index.html", ISLE.name]


@pytest.mark.parametrize("name", [PICTURE, "index.html", "notes/mine.txt"])
def test_a_folder_with_the_user_s_work_is_kept(folder, name):
    for kept in ("lantern-isle-kept", "lantern-isle-kept-2"):
        before = files_of(write(folder, {name: b"mine"}))
        result = extract(folder.parent, force=True)
        assert (result.kept.name, result.changed) == (kept, [name])
        assert files_of(result.kept) == before and files_of(folder).get(name) != b"mine"


def test_an_edited_manifest_is_kept_and_the_command_says_so(folder):
    record = manifest(folder)
    record["assets"][0]["name"] = "mine"
    write(folder, {"manifest.json": json.dumps(record).encode()})
    done = run("extract", ISLE, "-o", folder.parent, "--only", "pictures", "--force", "--quiet")
    assert done.returncode == 0 and f"(manifest.json), so it is kept as {folder}-kept".encode() in done.stderr


@pytest.mark.parametrize(("date", "changed"), [(1e9, []), (1e9 + 5, [PICTURE]), (1e9 - 3600, [PICTURE])])
def test_without_checksums_a_file_s_date_tells(folder, date, changed):
    as_first_release(folder)
    os.utime(folder / PICTURE, (date, date))
    assert extract(folder.parent, force=True).changed == changed


def test_without_checksums_or_true_dates_any_difference_is_kept(folder):
    as_first_release(folder)
    os.utime(folder / "pictures/001.png", (1e9 + 2, 1e9 + 2))
    assert extract(folder.parent, force=True).changed == [PICTURE]


@pytest.mark.parametrize("edited", [False, True])
@pytest.mark.parametrize("failures", [1, 9])
def test_a_failed_rename_loses_nothing(folder, monkeypatch, edited, failures):
    before, left = files_of(write(folder, {"mine": b"mine"} if edited else {})), [failures]

    def rename(path, target, real=Path.rename):
        if target == folder and left[0]:
            left[0] -= 1
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, target)

    monkeypatch.setattr(Path, "rename", rename)
    with pytest.raises(gameassets.OutputError, match="permission denied") as caught:
        extract(folder.parent, force=True)
    place = folder if failures == 1 else Path(str(caught.value).partition("safe in ")[2])
    assert files_of(place) == before


def test_a_folder_that_a_killed_run_moved_aside_comes_back(folder):
    folder.rename(folder.with_name(".lantern-isle.gameassets-replaced"))
    assert extract(folder.parent).status == "unchanged"


def test_a_refusal_names_its_cause(folder, tmp_path):
    with pytest.raises(gameassets.OutputError, match="with other options"):
        extract(tmp_path, raw=True)
    other = write(tmp_path / "in" / ISLE.name, files_of(ISLE) | {"AUDIO.LI1": b"other"})
    with pytest.raises(gameassets.OutputError, match="of other files"):
        gameassets.extract(other, tmp_path, only=["pictures"])
    (folder / PICTURE).unlink()
    with pytest.raises(gameassets.OutputError, match=f"{PICTURE} is missing from it; use --force"):
        extract(tmp_path)
    as_first_release(folder)
    with pytest.raises(gameassets.OutputError, match="by another release"):
        extract(tmp_path)
