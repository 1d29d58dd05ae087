import contextlib
import json
import os
import subprocess
import sys

import pytest

import gameassets
from formats.huffman import backend
from tests.support import COMMAND, GAMES, run, write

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
        ["extract", "a"],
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
        ("lantern-isle", 2, 29),
        ("lantern-keep", 1, 29),
    ]


def test_plain_lines_in_a_pipe_and_none_when_quiet(tmp_path):
    lines = run("extract", ISLE, "-o", tmp_path / "a").stdout.decode("ascii").splitlines()
    assert len(lines) == 2 and lines[0].endswith("29 assets, extracted") and "\x1b" not in "".join(lines)
    done = run("extract", ISLE, "-o", tmp_path / "b", "--quiet")
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")


@pytest.mark.skipif(os.name == "nt", reason="no pseudo-terminals")
def test_a_bar_and_a_table_on_a_terminal(tmp_path):
    ours, theirs = os.openpty()
    shown = b""
    with subprocess.Popen(
        [*COMMAND, "extract", ISLE, "-o", tmp_path], stdout=theirs, env=os.environ | {"TERM": "xterm"}
    ):
        os.close(theirs)
        with contextlib.suppress(OSError):
            while piece := os.read(ours, 4096):
                shown += piece
    os.close(ours)
    assert all(word in shown for word in (b"Extracting", b"Assets", b"lantern-isle", b"1 game found"))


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
