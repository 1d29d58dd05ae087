"""A small game on a full CD: the image must not be held in memory, in any of its forms."""

import functools
import random
import zipfile

from formats.archives import iso, sectors
from tests.benchmarks.timing import best, extract
from tests.support import GAMES, files_of

IMAGE_SIZE = 700_000_000
NAME_OFFSET = 32  # in a directory record
RUN = 512 * sectors.SECTOR


def _plain_image():
    """The game, and a video that fills the disc. It comes in pieces, since the writer works in memory."""
    game = {f"GAME/{name}": data for name, data in files_of("lantern-isle").items()}
    start = bytearray(iso.write(game | {"VIDEO.BIN": b""}))  # by its name, the video lies last
    runs = IMAGE_SIZE // RUN
    at = start.index(b"\x0bVIDEO.BIN;1") - NAME_OFFSET
    record = iso.Record.parse(start[at:])
    record.size = runs * RUN
    built = iso.Record.build(record)
    start[at : at + len(built)] = built
    yield bytes(start)
    yield from [random.Random(1).randbytes(RUN)] * runs


def measure(folder):
    out, plain, raw, packed = (folder / name for name in ("out", "cd.iso", "cd.bin", "cd.zip"))

    def cost(what, image):
        inside, loose = best(extract(image, out), extract(GAMES / "lantern-isle", out), out=out)
        size = image.stat().st_size / 1e6
        return (
            f"a game in {what} of {size:.0f} MB: {inside.megabytes:.0f} MB (loose: {loose.megabytes:.0f} MB); "
            f"target under 150 MB. Time against the loose game: {inside.seconds / loose.seconds:.2f}"
        )

    with plain.open("wb") as stream:
        stream.writelines(_plain_image())
    yield cost("an ISO image", plain)
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=0) as archive:
        archive.write(plain, plain.name)
    plain.unlink()
    yield cost("that image, deflated in a zip", packed)
    packed.unlink()
    with raw.open("wb") as stream:
        stream.writelines(map(functools.cache(sectors.write_raw), _plain_image()))
    yield cost("a raw image", raw)
