import os
import stat

import pytest

import gameassets
from gameassets.compression import FORMATS
from tests.support import overwritten, run, write

TEXT = b"the lamp, the lamp, the lantern\n" * 20_000
PACKED = gameassets.compress(TEXT, "beefd00e")
posix = pytest.mark.skipif(os.name == "nt", reason="no Unix modes")


@pytest.mark.parametrize("format", FORMATS)
def test_files_and_pipes_give_the_library_s_bytes(tmp_path, format):
    write(tmp_path, {"plain": TEXT})
    (tmp_path / "plain").chmod(0o644)
    assert run("compress", tmp_path / "plain", "-o", tmp_path / "packed", "--format", format).returncode == 0
    piped = run("compress", "-", "-o", "-", "--format", format, input=TEXT).stdout
    assert piped == gameassets.compress(TEXT, format) and piped[20:] == (tmp_path / "packed").read_bytes()[20:]
    assert run("decompress", "-", "-o", "-", *["--format", "sci"] * (format == "sci"), input=piped).stdout == TEXT


def test_beefd00e_version_1():
    assert run("compress", "-", "-o", "-", "--format", "beefd00e", "--format-version", 1, input=b"aab").stdout == (
        b"\x0d\xd0\xef\xbe\xa4\x81\5\0\3" + bytes(7) + b"LbLaI\3"
    )


@posix
def test_permissions_come_back_but_never_setuid(tmp_path):
    (write(tmp_path, {"plain": TEXT}) / "plain").chmod(0o4750)
    gameassets.compress_file(tmp_path / "plain", tmp_path / "packed", "beefd00e")
    gameassets.decompress_file(tmp_path / "packed", tmp_path / "again")
    assert (tmp_path / "packed").read_bytes()[4:6] == (0o104750).to_bytes(2, "little")
    assert stat.S_IMODE((tmp_path / "again").stat().st_mode) == 0o750


@posix
def test_a_wrong_crc_is_a_warning(tmp_path):
    damaged = overwritten(PACKED, 16, b"\0\0")
    done = run("decompress", write(tmp_path, {"in": damaged}) / "in", "-o", tmp_path / "out")
    assert done.returncode == 0 and b"warning" in done.stderr and b"CRC" in done.stderr
    assert (tmp_path / "out").read_bytes() == TEXT and stat.S_IMODE((tmp_path / "out").stat().st_mode) == 0o444
    with pytest.warns(gameassets.DamageWarning):
        gameassets.decompress(damaged)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (PACKED[:-9], "the payload ends early"),
        (overwritten(PACKED, 6, b"\6\0"), "its tree size, 6,"),
        (overwritten(PACKED, 6, b"\2\3"), "its tree size, 770,"),
        (overwritten(PACKED, 18, b"I"), "the Huffman tree is not valid"),
        (PACKED[:10], "the beefd00e header is cut short"),
        (b"12 plain words", "its format cannot be detected; name it with --format"),
    ],
    ids=range(6),
)
def test_a_failed_run_names_the_cause_and_leaves_nothing(tmp_path, data, message):
    done = run("decompress", write(tmp_path, {"in": data}) / "in", "-o", tmp_path / "out")
    assert done.returncode == 1 and f"{tmp_path / 'in'}: {message}".encode() in done.stderr
    assert os.listdir(tmp_path) == ["in"]


@pytest.mark.parametrize("command", [["decompress"], ["compress", "--format", "id"]])
def test_nothing_is_overwritten(tmp_path, command):
    write(tmp_path, {"in": PACKED, "out": b"mine"})
    done = run(*command, tmp_path / "in", "-o", tmp_path / "out")
    assert done.returncode == 1 and b"never overwritten" in done.stderr and (tmp_path / "out").read_bytes() == b"mine"


def test_a_loose_dictionary(tmp_path):
    huff = gameassets.compress(TEXT, "id")
    options = [
        "decompress",
        "-",
        "-o",
        "-",
        "--dictionary",
        write(tmp_path, {"dict": huff[8:1028] + bytes(4)}) / "dict",
    ]
    assert run(*options, input=huff[4:8] + huff[1028:]).stdout == TEXT
    assert run(*options, "--size", 9, input=huff[1028:]).stdout == TEXT[:9]
