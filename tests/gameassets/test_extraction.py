import errno
import os
import signal
import subprocess
from pathlib import Path

import pytest

import gameassets
from formats import limits
from gameassets.extraction import run as running
from tests.support import COMMAND, GAMES, files_of, manifest, run, without, write

ISLE = GAMES / "lantern-isle"


def statuses(*arguments, **options):
    return [result.status for result in gameassets.extract(*arguments, **options).games]


@pytest.mark.parametrize("source", [GAMES, ISLE])
def test_the_output_does_not_depend_on_the_processes(tmp_path, monkeypatch, source):
    monkeypatch.setattr(running, "BYTES_PER_PROCESS", 1)
    for jobs in (1, 3):
        gameassets.extract(source, tmp_path / str(jobs), raw=True, jobs=jobs)
    assert files_of(tmp_path / "1") == files_of(tmp_path / "3")


def test_only(tmp_path):
    gameassets.extract(ISLE, tmp_path, only=["level", "Sprites"])
    assert {path.name for path in (tmp_path / ISLE.name).iterdir() if path.is_dir()} == {"levels", "tiles", "sprites"}


def test_existing_output_is_skipped_or_refused_unless_forced(tmp_path):
    assert statuses(ISLE, tmp_path) == ["extracted"]
    edited = write(tmp_path / ISLE.name, {"pictures/000.png": b"edited"}) / "pictures" / "000.png"
    assert statuses(ISLE, tmp_path) == ["unchanged"]
    with pytest.raises(gameassets.OutputError, match="use --force"):
        gameassets.extract(ISLE, tmp_path, raw=True)
    assert edited.read_bytes() == b"edited"
    assert statuses(ISLE, tmp_path, force=True) == ["extracted"] and edited.read_bytes() != b"edited"
    assert sorted(os.listdir(tmp_path)) == ["index.html", ISLE.name, f"{ISLE.name}-kept"]


def test_force_replaces_only_what_we_wrote(tmp_path):
    theirs = {
        "lantern-isle/manifest.json": b'{"version": 1}',
        "lantern-isle/thesis.txt": b"mine",
        "index.html": b"mine",
    }
    report = gameassets.extract([ISLE, GAMES / "lantern-keep"], write(tmp_path, theirs), force=True)
    assert [result.status for result in report.games] == ["failed", "extracted"]
    assert "did not write it" in str(report.games[0].error) and "did not write it" in report.skipped[0].message
    assert files_of(tmp_path).items() >= theirs.items()


def test_output_inside_the_input_is_not_scanned_and_the_game_is_untouched(tmp_path):
    files = files_of("lantern-quest-0")
    write(tmp_path, files)
    assert statuses(tmp_path, tmp_path / "out", raw=True) == ["extracted"]
    assert statuses(tmp_path, tmp_path / "out", raw=True) == ["unchanged"]
    assert statuses(tmp_path, tmp_path / "other") == ["extracted"]
    assert {name: data for name, data in files_of(tmp_path).items() if "/" not in name} == files


def test_one_bad_game_does_not_stop_the_others(tmp_path):
    write(tmp_path / "in" / "bad", without(files_of(ISLE), "LANTERN.EXE", "GAMEMAPS.LI1"))
    done = run("extract", tmp_path / "in", ISLE, "-o", tmp_path / "out")
    assert done.returncode == 3 and b"bad/EGAGRAPH.LI1: the executable" in done.stderr
    assert b"2 games found: 1 extracted, 0 skipped as already done, 1 failed" in done.stdout
    assert sorted(os.listdir(tmp_path / "out")) == ["index.html", ISLE.name]


def test_the_limit_on_total_output(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "OUTPUT_BASE", limits.OUTPUT_BASE._replace(value=150_000))
    monkeypatch.setattr(limits, "OUTPUT_RATIO", limits.OUTPUT_RATIO._replace(value=0))
    (result,) = gameassets.extract(ISLE, tmp_path).games
    assert (
        0 < result.assets < 30
        and "limit on total output (150,000)" in manifest(result.folder)["problems"][0]["message"]
    )


def test_a_full_disk(tmp_path, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "write", full)
    with pytest.raises(gameassets.OutputError, match=r"cannot be written \(no space left on device\)"):
        gameassets.extract(GAMES, tmp_path)
    assert os.listdir(tmp_path) == []


def test_an_unreadable_file_costs_only_itself(tmp_path, monkeypatch):
    def refuse(path, *arguments, real=Path.open, **options):
        if path.name == "AUDIO.LI1":
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", refuse)
    (result,) = gameassets.extract(ISLE, tmp_path).games
    assert (
        list(map(str, result.problems)) == ["AUDIO.LI1: it cannot be read (permission denied)"] and result.assets == 23
    )


@pytest.mark.skipif(os.name == "nt", reason="no process groups")
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_after_ctrl_c_the_same_command_carries_on(tmp_path, jobs):
    for number in range(60):
        write(tmp_path / "in" / f"{number:02}", files_of(ISLE))
    arguments = ["extract", tmp_path / "in", "-o", tmp_path / "out", "--jobs", jobs]
    options = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen([*COMMAND, *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options) as process:
        process.stdout.readline()
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate()[1].splitlines()
    assert process.returncode == 130 and len(errors) == 1 and b"interrupted" in errors[0]
    done = [path for path in (tmp_path / "out").iterdir() if path.is_dir()]
    assert 0 < len(done) < 60 and all(len(manifest(path)["assets"]) == 30 for path in done)
    assert f"{60 - len(done)} extracted, {len(done)} skipped".encode() in run(*arguments).stdout
