"""Games as they were downloaded: nested, in parts and on several disks."""

import gzip
import json

import pytest

import gameassets
from fixtures.downloads import PACKERS, STUB, tarred, zipped
from formats import limits
from formats.archives import arj, deice, fat, iso, lha, members, shr
from gameassets.sources import cache
from tests.support import GAMES, Assets, files_of, manifest, run, without, write

ISLE, KEEP = files_of("lantern-isle"), files_of("lantern-keep")
QUEST = {name.upper(): data for name, data in files_of("lantern-quest-0").items()}
INSTALLER = {"INSTALL.EXE": STUB, "ISLE.SHR": shr.write(ISLE)}
PARTS = deice.write("ISLE", program := STUB + zipped(ISLE), len(program) // 3 + 1)


def only(files, *names):
    return {name: files[name] for name in names}


def below(folder, files):
    return {f"{folder}/{name}": data for name, data in files.items()}


def names(path):
    return [game.name for game in gameassets.find_games(path)]


def assert_same_game(path, fixture):
    got, expected = Assets(path), Assets(fixture)
    assert [(one.kind, one.number) for one in got.all] == [(one.kind, one.number) for one in expected.all]
    assert got.seen("picture") == expected.seen("picture") and got.damage == []
    return got.game


def test_five_kinds_inside_each_other(tmp_path):
    floppy = fat.write({"GAME.EXE": STUB + lha.write(below("ISLE", INSTALLER))})
    write(tmp_path, {"1isle.jsdos": zipped({"discs/cd.gog": PACKERS["iso mode 1"]({"A.IMG": floppy})})})
    assert run("extract", tmp_path / "1isle.jsdos", "-o", tmp_path / "out", "-q").stderr == b""
    layers = [(layer["kind"], layer["file"]) for layer in manifest(tmp_path / "out" / "1isle")["layers"]]
    assert layers == [
        ("zip", "1isle.jsdos"),
        ("iso", "cd.gog"),
        ("fat", "A.IMG"),
        ("lha", "GAME.EXE"),
        ("shr", "ISLE.SHR"),
    ]
    assert_same_game(tmp_path / "1isle.jsdos", "lantern-isle")


def test_games_are_named_after_the_outermost_archive_that_is_theirs_alone(tmp_path):
    disc = iso.write(below("GAMES/KEEP", KEEP) | below("GAMES/QUEST", QUEST) | {"1ISLE.ZIP": zipped(INSTALLER)})
    write(tmp_path, {"cd.iso": disc, "keep-1.0.tar.gz": gzip.compress(tarred(below("files", KEEP)))})
    assert names(tmp_path) == ["1ISLE", "KEEP", "QUEST", "keep-1.0"]


def test_a_mod_beside_its_original_is_two_games_and_keeps_its_name(tmp_path):
    write(tmp_path, below("ISLE", ISLE | INSTALLER) | {"ISLE.arj": arj.write(KEEP)})
    assert [(game.name, len(game.layers)) for game in gameassets.find_games(tmp_path)] == [
        ("ISLE-2", 1),
        ("ISLE", 0),
        ("ISLE-3", 1),
    ]
    mod = Assets(tmp_path / "ISLE" / "AUDIO.LI1").game
    assert [(one.file, one.game_data) for one in mod.unread] == [("INSTALL.EXE", False), ("ISLE.SHR", False)]


@pytest.mark.parametrize("given", ["", "ISLE.1", "ISLE.2", "ISLE.DAT", "DEICE.EXE"])
def test_deice_parts(tmp_path, given):
    game = assert_same_game(write(tmp_path, PARTS | {"DEICE.EXE": STUB}) / given, "lantern-isle")
    assert game.name == "ISLE" and [layer.kind for layer in game.layers] == ["deice"] * 3 + ["zip"]


@pytest.mark.parametrize("given", ["INSTALL.EXE", "CD.CUE"])
def test_a_file_that_stands_for_an_archive(tmp_path, given):
    files = INSTALLER if given in INSTALLER else {given: b'FILE "CD.BIN" BINARY', "CD.BIN": PACKERS["iso mode 2"](ISLE)}
    report = gameassets.extract(write(tmp_path / "in", files) / given, tmp_path / "out")
    assert (len(report.games), report.skipped) == (1, [])


def test_parts_on_several_disks_that_are_named_one_by_one(tmp_path):
    disks = {f"disk{n}.img": fat.write(only(PARTS, f"ISLE.{n}", "ISLE.DAT")) for n in (1, 2, 3)}
    report = gameassets.extract([write(tmp_path, disks) / name for name in reversed(disks)], tmp_path / "out")
    assert [(game.status, game.damaged) for game in report.games] == [("extracted", False)] and report.skipped == []


def test_two_sets_of_parts_do_not_mix(tmp_path):
    other = deice.write("ISLE", STUB + zipped(KEEP), 2000)
    write(tmp_path, {"a.zip": zipped(without(PARTS, "ISLE.3")), "b.zip": zipped(other)})
    found = json.loads(run("list", tmp_path, "--json").stdout)
    assert "a.zip/ISLE.1: the part ISLE.3 is missing" in found["skipped"][0]["message"]
    assert (found["games"][-1]["name"], found["games"][-1]["problems"]) == ("b", [])


@pytest.mark.parametrize("lost", [["ISLE.1"], ["ISLE.2"], ["ISLE.3"], ["ISLE.3", "ISLE.DAT"]])
def test_a_missing_part_is_named(tmp_path, lost):
    done = run("extract", write(tmp_path / "in", without(PARTS, *lost)), "-o", tmp_path / "out")
    assert done.returncode in (1, 3) and f"the part {lost[0]} is missing".encode() in done.stderr.splitlines()[0]


def test_an_image_that_was_split(tmp_path):
    image = iso.write(ISLE)
    game = assert_same_game(
        write(tmp_path, {"cd.iso.001": image[:45_000], "cd.iso.002": image[45_000:]}), "lantern-isle"
    )
    assert [layer.kind for layer in game.layers] == ["split", "split", "iso"]


def test_numbered_archives_that_are_each_whole_are_not_joined(tmp_path):
    write(tmp_path, {"SET.1": zipped(ISLE), "SET.2": zipped(KEEP)})
    assert [len(game.layers) for game in gameassets.find_games(tmp_path)] == [1, 1]


def halves(files, *first):
    return only(files, *first), without(files, *first)


@pytest.mark.parametrize("pair", [("E1-ASP.EXE", "E2-ASP.EXE"), ("some.arj", "others.arj")])
@pytest.mark.parametrize(
    ("fixture", "split"),
    [
        ("lantern-isle", halves(ISLE, "LANTERN.EXE", "AUDIO.LI1")),
        ("lantern-isle", halves(ISLE, "LANTERN.EXE")),
        ("lantern-keep", halves(KEEP, "VSWAP.LI3")),
        ("lantern-keep", halves(KEEP, "MAPHEAD.LI3", "VGADICT.LI3", "VGAHEAD.LI3", "VSWAP.LI3")),
        ("lantern-quest-0", halves(QUEST, "RESOURCE.002")),
    ],
)
def test_archives_that_only_together_hold_a_game(tmp_path, pair, fixture, split):
    files = {name: STUB + arj.write(half | {"README": name.encode()}) for name, half in zip(pair, split, strict=True)}
    game = assert_same_game(write(tmp_path / "set", files), fixture)
    assert game.name == "set" and {layer.file for layer in game.layers} == set(pair)


def test_three_disks_with_an_archive_on_each(tmp_path):
    thirds = [only(ISLE, "LANTERN.EXE"), only(ISLE, "EGAGRAPH.LI1"), only(ISLE, "AUDIO.LI1", "GAMEMAPS.LI1")]
    disks = {f"disk{n}.ima": fat.write({f"PART{n}.LZH": lha.write(files)}) for n, files in enumerate(thirds)}
    assert assert_same_game(write(tmp_path / "in", {"isle.zip": zipped(disks)}), "lantern-isle").name == "isle"
    assert gameassets.unpack_files(tmp_path / "in", tmp_path / "out").skipped == []
    assert files_of(tmp_path / "out") == ISLE


def test_the_disk_with_the_executable_may_hold_another_game(tmp_path):
    first, second = halves(ISLE, "LANTERN.EXE")
    write(
        tmp_path / "set", {"disk1.zip": zipped(first | {"VSWAP.LI3": KEEP["VSWAP.LI3"]}), "disk2.zip": zipped(second)}
    )
    isle, _ = gameassets.find_games(tmp_path)
    assert len(list(isle.assets())) == len(Assets("lantern-isle").all)


def test_folders_that_disks_were_copied_to(tmp_path):
    first, second = halves(QUEST, "RESOURCE.002")
    assert_same_game(write(tmp_path, below("Disk 1", second) | below("Disk 2", first)), "lantern-quest-0")


@pytest.mark.parametrize(
    ("other", "games"),
    [(ISLE, 2), (KEEP, 2), ({"EGAGRAPH.LI1": ISLE["EGAGRAPH.LI1"] + b"!", "A.EXE": STUB}, 2), ({"A.EXE": STUB}, 1)],
)
def test_a_whole_game_is_not_pooled(tmp_path, other, games):
    found = gameassets.find_games(write(tmp_path, {"game1.zip": zipped(ISLE), "game2.zip": zipped(other)}))
    assert [(game.name, len(game.layers)) for game in found] == [("game1", 1), ("game2", 1)][:games]


def test_a_translation_is_not_pooled_with_its_game(tmp_path):
    patch = {"TEXT.002": QUEST["TEXT.001"]}
    assert names(write(tmp_path, {"game.zip": zipped(QUEST), "patch.zip": zipped(patch)})) == ["game", "patch"]


def test_an_archive_without_a_game_is_not_decoded(tmp_path, monkeypatch):
    monkeypatch.setattr(members, "unpack", None)
    files = {"A.WAD": b"IWAD" * 90_000, "README": b"text " * 900}
    with_program = files | {"B.EXE": STUB + bytes(200_000)}
    write(tmp_path, {kind: PACKERS[kind](with_program) for kind in ("zip implode", "arj huffman", "lha static")})
    write(tmp_path, {"shr": shr.write(files)})  # a program's size tells whether an archive follows, and SHR states none
    assert names(tmp_path) == []


def test_limits_hold_across_kinds(tmp_path, monkeypatch):
    data = shr.write(ISLE)
    for pack in [zipped, tarred, arj.write, lha.write, iso.write] * 2:
        data = pack({"A": data})
    with pytest.raises(gameassets.InputError, match="limit on archives inside each other"):
        gameassets.find_games(write(tmp_path / "deep", {"a": data}))
    monkeypatch.setattr(limits, "MEMBERS", limits.MEMBERS._replace(value=8))
    five = dict.fromkeys("ABCDE", b"text")
    with pytest.raises(gameassets.InputError, match="limit on members"):
        gameassets.find_games(write(tmp_path / "many", {"a": tarred(five | {"F": lha.write(five)})}))


def test_a_member_that_states_no_size_is_bounded_too(tmp_path):
    write(tmp_path, {"a.tgz": gzip.compress(tarred({"ZEROS": bytes(70 << 20)}))})
    with pytest.raises(gameassets.InputError, match="may expand"):
        gameassets.find_games(tmp_path)


def test_a_large_image_in_a_zip_goes_through_a_temporary_file(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "LARGEST_IN_MEMORY", 10_000)
    monkeypatch.setattr(cache, "MOST", 1)
    assert_same_game(write(tmp_path, {"a.zip": zipped({"cd.iso": iso.write(INSTALLER)})}), "lantern-isle")


def test_unpack_files_writes_what_an_installer_would(tmp_path):
    write(tmp_path, {"1isle.zip": zipped(INSTALLER | {"AUDIO.LI1.TXT": b"text"})})
    done = run("unpack", "--files", tmp_path / "1isle.zip", "-o", tmp_path / "out")
    assert (done.returncode, done.stderr) == (0, b"") and b"6 files" in done.stdout
    assert files_of(tmp_path / "out") == ISLE | {"INSTALL.EXE": STUB, "AUDIO.LI1.TXT": b"text"}
    again = run("unpack", "--files", tmp_path / "1isle.zip", "-o", tmp_path / "out")
    assert again.returncode == 1 and b"left alone" in again.stderr


def test_unpack_files_keeps_games_apart(tmp_path):
    write(tmp_path / "in", {"a.zip": zipped(ISLE | INSTALLER), "a.lzh": lha.write(KEEP), "b.7z": b"7z\xbc\xaf\x27\x1c"})
    (tmp_path / "in" / "out").mkdir()
    result = gameassets.unpack_files(tmp_path / "in", tmp_path / "in" / "out")
    expected = below("a-zip", ISLE | below("ISLE", ISLE) | {"INSTALL.EXE": STUB}) | below("a-lzh", KEEP)
    assert files_of(result.folder) == expected | {"b.7z": b"7z\xbc\xaf\x27\x1c"}
    assert result.files == sorted([*expected, "b.7z"]) and [one.failed for one in result.skipped] == [False]


def test_no_name_leaves_the_folder_or_replaces_another(tmp_path):
    given = ["../../up", "/abs", "C:\\drive", "CON.TXT", "a\x1b[2J", "same", "SAME", "same/inside", "dots...", ".."]
    write(tmp_path, {"a/b/in": tarred({name: name.encode() for name in given})})
    done = run("unpack", "--files", tmp_path / "a/b/in", "-o", tmp_path / "a/b/out")
    assert done.returncode == 0 and b"another file has its name" in done.stderr
    written = files_of(tmp_path)
    assert {name.removeprefix("a/b/out/") for name in written} == {
        *("a/b/in", "up", "abs", "C_/drive", "_CON.TXT", "a_[2J", "SAME", "same~2", "same~3/inside", "dots", "_")
    }


@pytest.mark.parametrize("arguments", [["--files", "--runnable", "-o", "x"], ["--files", "-o", "-"], ["b", "-o", "x"]])
def test_unpack_options_that_do_not_go_together(arguments):
    assert run("unpack", "a", *arguments).returncode == 2


def test_unpack_files_of_what_is_no_archive(tmp_path):
    done = run("unpack", "--files", GAMES / "lantern-isle", "-o", tmp_path / "out")
    assert done.returncode == 1 and b"no archive" in done.stderr and not list(tmp_path.iterdir())


def test_unpack_runnable():
    program = GAMES / "lantern-isle" / "LANTERN.EXE"
    assert run("unpack", program, "--runnable", "-o", "-").stdout == gameassets.unpack(program, runnable=True)
