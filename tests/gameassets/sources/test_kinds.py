"""Each kind of archive: as we write it, as other programs write it, and damaged."""

import gzip
import pickle
import random
import shutil
import subprocess
import zipfile

import pytest

import gameassets
from fixtures.downloads import PACKERS, STUB, tarred, zipped
from formats.archives import arj, checksums, fat, iso, lha, sectors, shr, zip
from gameassets.discovery.search import search
from tests.support import files_of, overwritten, require, write

chance = random.Random(4)
WORDS = [chance.randbytes(chance.randint(2, 9)) for _ in range(300)]
FILES = {
    "FIRST.TXT": b"The first of them. " * 40,
    "SECOND.BIN": b"".join(chance.choices(WORDS, k=1500)),
    "EMPTY": b"",
    "SUB/DEEP/LAST.TXT": b"The last of them. " * 50,
}
LARGE = FILES | {"LARGE.BIN": b"".join(chance.choices(WORDS, k=30_000)) + bytes(70_000)}
CARD = files_of("lantern-postcard")


def unpacked(folder, data, name="download"):
    """The files, and the messages."""
    result = gameassets.unpack_files(write(folder, {name: data}) / name, folder / "out")
    return files_of(folder / "out"), [one.message for one in result.skipped]


@pytest.mark.parametrize("kind", PACKERS)
def test_each_kind_is_known_by_its_content(tmp_path, kind):
    assert unpacked(tmp_path, PACKERS[kind](FILES)) == (FILES, [])


@pytest.mark.parametrize("kind", PACKERS)
def test_a_game_in_each_kind_can_go_to_another_process(tmp_path, kind):
    card = {"POSTCARD.PIC": CARD["POSTCARD.PIC"]}
    (game,) = pickle.loads(pickle.dumps(gameassets.find_games(write(tmp_path, {"card.bin": PACKERS[kind](card)}))))
    assert (game.name, game.layers[0]) == ("card", (kind.split()[0], "card.bin"))
    assert [asset.kind for asset in game.assets()] == ["picture"]


WRITERS = [
    *(f"arj a -r -m{method} ../a.arj" for method in range(5)),
    "arj a -r -je ../a.arj",
    *(f"jlha a{options} ../a.lzh FIRST.TXT SECOND.BIN EMPTY LARGE.BIN SUB" for options in ("0o5", "1o6", "2o7", "1z")),
    "zip -r ../a.zip .",
    "zip -r -Z bzip2 ../a.zip .",
    "zip -r -fz ../a.zip .",
    *(f"7z a -tzip -mm={method} ../a.zip ." for method in ("Deflate64", "LZMA")),
    *(f"tar c{flag}f ../a.tar ." for flag in ("", "z", "j", "J")),
    "tar --format=v7 -cf ../a.tar .",
    "genisoimage -o ../a.iso .",
    "genisoimage -J -R -o ../a.iso .",
    *(f"mformat -C -f {size} -i ../a.img && mcopy -s -i ../a.img * ::" for size in (320, 720, 1200, 1440, 2880)),
    "mformat -C -T 40000 -h 4 -s 20 -i ../a.img && mcopy -s -i ../a.img * ::",
]


def made_by(command, folder):
    require(shutil.which(command.split()[0]), f"{command.split()[0]} is not installed")
    subprocess.run(command, shell=True, cwd=write(folder / "in", LARGE), check=True, capture_output=True)
    shutil.rmtree(folder / "in")


@pytest.mark.parametrize("command", WRITERS)
def test_what_other_programs_write(tmp_path, command):
    made_by(command, tmp_path / "made")
    result = gameassets.unpack_files(tmp_path / "made", tmp_path / "out")
    assert (files_of(tmp_path / "out"), result.skipped) == (LARGE, [])


@pytest.mark.parametrize(
    "kind",
    [
        "zip shrink",
        "zip implode",
        "zip implode coded",
        "zip deflate64",
        "arj huffman",
        "arj fastest",
        "lha static",
        "fat",
    ],
)
def test_7zip_reads_what_we_write(tmp_path, kind):
    require(shutil.which("7z"), "7z is not installed")
    write(tmp_path, {"a": PACKERS[kind](LARGE)})
    subprocess.run(["7z", "x", "-oout", "a"], cwd=tmp_path, check=True, capture_output=True)
    assert {name.replace("\\", "/"): data for name, data in files_of(tmp_path / "out").items()} == LARGE


@pytest.mark.parametrize("given", ["", "a.arj", "a.a01"])
def test_arj_volumes(tmp_path, given):
    made_by("arj a -r -m0 -v100K -y ../a.arj", tmp_path / "made")
    assert gameassets.unpack_files(tmp_path / "made" / given, tmp_path / "out").skipped == []
    assert files_of(tmp_path / "out") == LARGE
    (tmp_path / "made" / "a.a02").unlink()
    messages = [one.message for one in gameassets.unpack_files(tmp_path / "made", tmp_path / "less").skipped]
    assert "the part a.A02 is missing" in messages[0].replace("a.a02", "a.A02")
    assert "LARGE.BIN: it goes on in a volume that is missing" in messages[1]


@pytest.mark.parametrize(
    ("name", "following"), [("A.ARJ", "A.A01"), ("A.A09", "A.A10"), ("A.A99", "A.100"), ("GAME1.SOW", "GAME2.SOW")]
)
def test_the_name_of_the_next_volume(name, following):
    assert arj.next_names(name)[0] == following


@pytest.mark.parametrize(
    "kind", [name for name in PACKERS if name.split()[0] in ("zip", "arj", "lha") and "bzip2" not in name]
)
def test_a_damaged_member_costs_only_itself(tmp_path, kind):
    data = PACKERS[kind](FILES)
    files, (message,) = unpacked(tmp_path, overwritten(data, data.index(b"SECOND.BIN") + 900, b"junk"))
    assert files == {name: data for name, data in FILES.items() if name != "SECOND.BIN"}
    assert "download/SECOND.BIN: " in message


@pytest.mark.parametrize("kind", ["arj huffman", "lha static", "tar"])
def test_the_members_after_a_damaged_header_are_found(tmp_path, kind):
    files, (message,) = unpacked(tmp_path, PACKERS[kind](FILES).replace(b"SECOND", b"SECONT"))
    assert set(files) == set(FILES) - {"SECOND.BIN"} and "header" in message


@pytest.mark.parametrize("kind", ["zip deflate", "zip program", "shr", "arj huffman", "lha static", "tar", "gzip"])
def test_a_download_that_broke_off(tmp_path, kind):
    data = PACKERS[kind](FILES | {"NOISE": chance.randbytes(40_000)})
    files, messages = unpacked(tmp_path, data[:-20_000])
    assert files == FILES and any("NOISE: " in message for message in messages)


def test_a_cut_zip_is_not_mistaken_for_the_one_stored_in_it(tmp_path):
    data = zipped({"A.TXT": b"outer", "B.ZIP": zipped({"C.TXT": b"inner"})}, zipfile.ZIP_STORED)
    files, (message,) = unpacked(tmp_path, data[: data.rindex(b"A.TXT") - 46])
    assert files == {"A.TXT": b"outer", "C.TXT": b"inner"} and "its directory is lost" in message


def test_a_self_extractor_is_not_mistaken_for_an_archive_stored_in_it(tmp_path):
    inner = {"A.ZIP": zipped({"A.TXT": b"a"}), "B.LZH": lha.write({"B.TXT": b"b"})}
    assert unpacked(tmp_path, STUB + arj.write(inner, 0)) == ({"A/A.TXT": b"a", "B/B.TXT": b"b"}, [])


def test_an_archive_that_was_damaged_inside_another_is_reported_and_searched(tmp_path):
    data = zipped({"A.SHR": PACKERS["shr"](FILES)}, zipfile.ZIP_STORED)
    files, messages = unpacked(tmp_path, overwritten(data, data.index(b"SECOND.BIN") + 900, b"junk"))
    assert "A.SHR: its checksum is wrong" in messages[0] and files["SUB/DEEP/LAST.TXT"] == FILES["SUB/DEEP/LAST.TXT"]


def test_gzip_in_several_streams_and_with_a_wrong_sum(tmp_path):
    tar = tarred(FILES)
    assert unpacked(tmp_path / "a", gzip.compress(tar[:3000]) + gzip.compress(tar[3000:]), "a.tgz") == (FILES, [])
    data = gzip.compress(tar)
    with pytest.raises(gameassets.InputError, match="incorrect data check"):
        unpacked(tmp_path / "b", overwritten(gzip.compress(b"text"), 16, b"junk"), "b.gz")
    assert "a.tar: " in unpacked(tmp_path / "c", data[:-3], "a.tgz")[1][0]


def test_a_tar_whose_first_header_is_damaged(tmp_path):
    files, (message,) = unpacked(tmp_path, tarred(FILES).replace(b"FIRST.", b"FIRSD."), "a.tar")
    assert set(files) == set(FILES) - {"FIRST.TXT"} and "at byte 0, a header is not valid" in message


@pytest.mark.parametrize("kind", ["gzip", "bzip2", "xz"])
def test_damage_to_a_compressed_tar_is_named_once(tmp_path, kind):
    data = PACKERS[kind](files_of("lantern-isle"))
    for place in range(100, len(data) - 100, len(data) // 12):
        source = write(tmp_path / str(place), {"a.tar.z": overwritten(data, place, b"junk")})
        messages = [one.message for one in search(source).skipped]
        assert any("a.tar: its stream does not decode" in one or "a.tar: it is cut short" in one for one in messages)
        assert len(messages) == len(set(messages))


def test_a_raw_sector_with_a_wrong_sum(tmp_path):
    data = PACKERS["iso mode 1"](FILES)
    files, (message,) = unpacked(tmp_path, data.replace(b"The first", b"The worst", 1))
    assert set(files) == set(FILES) - {"FIRST.TXT"} and "FIRST.TXT: the checksum of sector" in message


def test_raw_sectors_without_sums(tmp_path):
    plain = iso.write(FILES)
    raw = b"".join(sectors.SYNC + bytes(4) + plain[at : at + 2048] + bytes(288) for at in range(0, len(plain), 2048))
    assert unpacked(tmp_path, raw) == (FILES, [])


def test_loops_in_a_fat_and_its_directories_end(tmp_path):
    data = fat.write(FILES)
    for copy in range(2):  # cluster 4, the second of SECOND.BIN, leads back to its first
        at = fat.FLOPPIES[360].fat_offset(copy) + 6
        data = overwritten(data, at, b"\3")
    data = overwritten(data, data.index(b"DEEP    ") + 26, data[data.index(b"SUB     ") + 26 :][:2])
    files, messages = unpacked(tmp_path, data)
    assert set(files) == {"FIRST.TXT", "EMPTY"}
    assert "SUB/DEEP leads back" in messages[0] and "SECOND.BIN: it is cut short" in messages[1]


def test_the_second_fat_stands_in_for_the_first(tmp_path):
    assert unpacked(tmp_path, overwritten(fat.write(FILES), 512, bytes(1024))) == (FILES, [])


def test_a_loop_in_a_discs_directories_ends(tmp_path):
    data = iso.write(FILES)
    files, (message,) = unpacked(tmp_path, overwritten(data, data.index(b"\4DEEP") - 30, b"\x12"))
    assert len(files) == 3 and "SUB/DEEP leads back" in message


def test_the_older_shr(tmp_path):
    files = {name: data for name, data in FILES.items() if "/" not in name}
    assert unpacked(tmp_path, shr.write(files, old=True)) == (files, [])


def test_a_file_without_a_checksum_is_not_read_short(tmp_path):
    image = iso.write({"POSTCARD.PIC": CARD["POSTCARD.PIC"]})
    data = zipped({"cd.iso": image}, zipfile.ZIP_DEFLATED)
    (game,) = gameassets.find_games(write(tmp_path, {"a.zip": data[:-400]}))
    with pytest.raises(gameassets.FormatError, match="cut short"):
        game.match.files[0].read()


def test_check_values():
    assert checksums.crc16(b"123456789") == checksums.crc16(b"6789", checksums.crc16(b"12345")) == 0xBB3D
    assert checksums.sector_edc(b"123456789") == 0x6EC2EDC4
    assert checksums.crc16(FILES["SECOND.BIN"] + checksums.crc16(FILES["SECOND.BIN"]).to_bytes(2, "little")) == 0


WINDOWS = overwritten(STUB, 0x18, b"\x40") + bytes(300_000)


@pytest.mark.parametrize("found", [False, True])
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"7z\xbc\xaf\x27\x1c\0\4" + bytes(50), "a 7z archive.*unpack it first"),
        (b"Rar!\x1a\x07\1\0" + bytes(50), "a RAR archive.*unpack it first"),
        (STUB + b"Rar!\x1a\x07\0" + bytes(50), "a RAR archive"),
        (WINDOWS + b"Inno Setup Setup Data (5.5.0)", "Inno Setup.*innoextract"),
        (zip.write(FILES, zip.STORED, flags=zip.IS_ENCRYPTED), "encrypted; unpack it first"),
        (arj.write(FILES, flags=arj.IS_ENCRYPTED), "encrypted; unpack it first"),
        (zip.write(FILES, 2), r"does not read \(reduce\); unpack it first"),
        (lha.write(FILES, b"-lh2-"), r"does not read \(-lh2-\)"),
    ],
    ids=range(8),
)
def test_what_cannot_be_opened_is_named(tmp_path, data, message, found):
    write(tmp_path, {"in/thing": zipped({"inner": data}) if found else data})
    with pytest.raises(gameassets.NoGameError, match=f"thing.*{message}"):
        gameassets.extract(tmp_path / "in" if found else tmp_path / "in" / "thing", tmp_path / "out")


@pytest.mark.parametrize("stub", [WINDOWS, b"#!/bin/sh\n" + bytes(300_000)], ids=["windows", "script"])
def test_a_zip_behind_a_large_stub(tmp_path, stub):
    assert unpacked(tmp_path, stub + zipped(FILES)) == (FILES, [])


def test_a_manual_that_is_a_zip_stays_whole(tmp_path):
    files = {"manual.docx": zipped({"[Content_Types].xml": b"<a/>"})}
    assert unpacked(tmp_path, tarred(files)) == (files, [])
