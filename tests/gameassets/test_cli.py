import contextlib
import json
import os
import subprocess
import sys

import pytest

import gameassets
from formats.huffman import backend
from gameassets.cli import commands
from tests.support import COMMAND, GAMES, files_of, run, write

ISLE = GAMES / "lantern-isle"


def test_every_public_name_resolves_whatever_was_imported_first():
    code = "import gameassets.executables, gameassets as g; print(all(callable(getattr(g, n)) for n in g.__all__))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "True\n"


def test_version_says_which_loops_are_in_use():
    assert run("--version").stdout.decode().strip().endswith("(native kernel)" if backend.kernel else "(pure Python)")
    code = "import sys; sys.modules['formats.huffman._kernel'] = None; import gameassets.cli as c; c.main()"
    assert b"(pure Python)" in subprocess.check_output([sys.executable, "-c", code, "--version"])


@pytest.mark.parametrize(
    "arguments",
    [
        ["extract", "-o", "b"],
        ["extract", "a", "-o", "b", "--only", "cheese"],
        ["extract", "a", "-o", "b", "--jobs", "0"],
        ["compress", "a", "-o", "b"],
        ["compress", "a", "-o", "b", "--format", "id", "--format-version", "1"],
        ["decompress", "-", "-o", "-", "--bit-order", "msb"],
        ["frobnicate"],
    ],
    ids=" ".join,
)
def test_wrong_usage_is_one_line_and_status_2(arguments):
    done = run(*arguments, input=b"")
    assert done.returncode == 2 and len(done.stderr.splitlines()) == 1


def test_no_game_is_status_1(tmp_path):
    for arguments in (["list"], ["extract", "-o", tmp_path / "out", "--quiet"]):
        done = run(*arguments, tmp_path)
        assert done.returncode == 1 and f"{tmp_path}: no game".encode() in done.stderr


def test_list():
    assert b"sprites          6" in run("list", ISLE).stdout
    games = json.loads(run("list", ISLE, GAMES / "lantern-keep", "--json").stdout)["games"]
    assert [(game["name"], game["counts"]["level"], len(game["assets"])) for game in games] == [
        ("lantern-isle", 2, 30),
        ("lantern-keep", 1, 29),
    ]


def test_plain_lines_in_a_pipe_and_none_when_quiet(tmp_path):
    lines = run("extract", ISLE, "-o", tmp_path / "a").stdout.decode("ascii").splitlines()
    assert len(lines) == 2 and lines[0].endswith("30 assets, extracted") and "\x1b" not in "".join(lines)
    done = run("extract", ISLE, "-o", tmp_path / "b", "--quiet")
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")


def on_a_terminal(*arguments, encoding="utf-8"):
    """The exit status, and all that was shown."""
    ours, theirs = os.openpty()
    shown, environment = b"", os.environ | {"TERM": "xterm", "COLUMNS": "50", "PYTHONIOENCODING": encoding}
    with subprocess.Popen([*COMMAND, *arguments], stdout=theirs, stderr=theirs, env=environment) as process:
        os.close(theirs)
        with contextlib.suppress(OSError):
            while piece := os.read(ours, 4096):
                shown += piece
    os.close(ours)
    return process.returncode, shown


@pytest.mark.skipif(os.name == "nt", reason="no pseudo-terminals")
@pytest.mark.parametrize("encoding", ["utf-8", "ascii", "cp437"])
def test_a_bar_and_a_table_on_a_terminal(tmp_path, encoding):
    game = write(tmp_path / "остров", files_of(ISLE))
    status, shown = on_a_terminal("extract", game, "-o", tmp_path / "out", "--only", "fonts", encoding=encoding)
    assert status == 0 and all(word in shown for word in (b"Extracting", b"Assets", b"extracted", b"1 game found"))
    assert b"\\u2" not in shown  # the spinner, the bar and the rules keep to what the terminal has


@pytest.mark.skipif(os.name == "nt", reason="no pseudo-terminals")
@pytest.mark.parametrize(("command", "status"), [("list", 0), ("locate", 0), ("unpack", 2), ("decompress", 2)])
def test_names_that_the_terminal_cannot_show_are_escaped(tmp_path, command, status):
    program = write(tmp_path / "остров", files_of(ISLE)) / "LANTERN.EXE"
    wrong = ["-o", "-", program] if status else []
    done, shown = on_a_terminal(command, program, *wrong, encoding="ascii")
    assert done == status and b"\\u043e" in shown


def test_the_default_output_is_never_taken_for_a_game(tmp_path):
    write(tmp_path, files_of("lantern-quest-0"))
    assert b"1 game found: 1 extracted" in run("extract", ".", "--raw", cwd=tmp_path).stdout
    assert b"1 game found: 0 extracted, 1 skipped" in run("extract", ".", "--raw", cwd=tmp_path).stdout
    assert (tmp_path / "extracted" / "index.html").is_file()
    assert len(gameassets.find_games(tmp_path)) == 1


@pytest.mark.parametrize(
    ("games", "page"), [([ISLE], "lantern-isle/index.html"), ([ISLE, GAMES / "lantern-keep"], "index.html")]
)
def test_open_shows_the_gallery(tmp_path, monkeypatch, capsys, games, page):
    opened = []
    monkeypatch.setattr("webbrowser.open", opened.append)  # which gives None, as when there is no browser
    assert commands.run(["extract", *map(str, games), "-o", str(tmp_path), "--only", "fonts", "--open"]) == 0
    assert opened == [(tmp_path / page).resolve().as_uri()]
    assert "no browser could be started" in capsys.readouterr().err


@pytest.mark.skipif(os.name == "nt", reason="pipes differ there")
@pytest.mark.parametrize(
    "arguments", [["list", ISLE], ["--help"], ["list", "--help"], ["decompress", "in", "-o", "-"]], ids=range(4)
)
def test_a_closed_pipe_is_one_sentence(tmp_path, arguments):
    write(tmp_path, {"in": gameassets.compress(b"text", "id")})
    closed, open_end = os.pipe()
    os.close(closed)
    done = subprocess.run([*COMMAND, *arguments], stdout=open_end, stderr=subprocess.PIPE, cwd=tmp_path)
    os.close(open_end)
    assert (done.returncode, done.stderr) == (1, b"gameassets: standard output: it cannot be written (broken pipe)\n")
