"""Archives, disk images, and the codecs that only they use."""

import contextlib
from functools import partial

import gameassets
from fixtures.downloads import PACKERS
from formats.archives import arj, deice
from formats.lz import arj4, deflate64, implode, lh5, shrink
from gameassets.sources import Folder, Walk, held_file
from tests.fuzz.harness import Target

TEXT = b"A lantern, a lantern, an isle for a lantern. " * 9
FILES = {"A.TXT": TEXT, "SUB/B.BIN": bytes(range(256)), "SUB/NONE": b""}
CODECS = [arj4, deflate64, implode, lh5, shrink]


def _walk(files):
    walk = Walk()
    folder = Folder("in", "in", tuple(held_file(name, data) for name, data in files.items()))
    for place in [*walk.files(folder, folder.files), *walk.finish()]:
        for file in place.files if isinstance(place, Folder) else ():
            with contextlib.suppress(gameassets.GameAssetsError):
                data = file.read()
                assert len(data) == file.size and b"".join(file.pieces()) == data


def _archive(data):
    _walk({"A": data})


def _series(data):
    _walk(deice.write("A", data, 1500) | {"B.ARJ": data[: len(data) // 2], "B.A01": data[len(data) // 2 :]})


def _codec(data):
    if data:
        size = len(TEXT) * (1 + data[0] // 8)
        assert len(CODECS[data[0] % len(CODECS)].decompress(data[1:], size)) == size


def _seeds(*kinds):
    """Without the zeros at the end of a disk."""
    pack = [packer for name, packer in PACKERS.items() if name.split()[0] in kinds]
    return [data if len(data) < 100_000 else data.rstrip(b"\0") for data in (one(FILES) for one in pack)]


def build():
    archive = partial(Target, _archive)
    nested = PACKERS["zip stored"]({"B.LZH": PACKERS["lha stored"]({"C.SHR": PACKERS["shr"](FILES)})})
    volumes = b"".join(arj.write({"A.TXT": TEXT}, flags=flag) for flag in (arj.GOES_ON, arj.BEGAN_BEFORE))
    return {
        "zip": archive([*_seeds("zip"), nested]),
        "dos-archives": archive(_seeds("shr", "arj", "lha")),
        "tar": archive(_seeds("tar", "gzip", "bzip2", "xz")),
        "disk-images": archive(_seeds("fat", "iso")),
        "series": Target(_series, [PACKERS["zip program"](FILES), volumes]),
        "archive-codecs": Target(_codec, [bytes([n]) + codec.compress(TEXT) for n, codec in enumerate(CODECS)]),
    }
