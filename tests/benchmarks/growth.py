"""Each kind of input at a usual size and at ten times that, timed inside this process so that 10 is linear."""

import contextlib
import random
import shutil
import time
from functools import partial

import gameassets
from fixtures import art, dos, id_files, keen, sci, sci_art, sci_sound, side_files, wasteland
from fixtures.downloads import PACKERS
from formats.archives import fat
from formats.huffman.id import full_tree, write_dictionary
from formats.id import movie
from formats.lz import stacpack
from formats.sci import resource_maps, types, volumes
from formats.sci.cel_runs import Display
from formats.softdisk import ilbm, wrappers
from tests.benchmarks.timing import best, extract
from tests.support import files_of, loose, without, write

ISLE, KEEP = files_of("lantern-isle"), files_of("lantern-keep")
DATA_FILES = without(ISLE, "LANTERN.EXE") | {"VSWAP.LI1": KEEP["VSWAP.LI3"]}  # so that a palette is looked for too
IMAGE_SIZE = 300_000


def executable(pattern):
    def build(scale):
        size = IMAGE_SIZE * scale
        return DATA_FILES | {"A.EXE": dos.executable(dos.program((pattern * (size // len(pattern) + 1))[:size]))}

    return build


def graphics(scale):
    return loose(keen.graphics_chunks() + [art.STORY.encode()] * 1000 * scale)


def levels(scale):
    built = id_files.map_file(dict.fromkeys(range(10 * scale), id_files.LevelData("x", (99, 99), PLANES)), "none")
    return {"MAPTEMP.MOD": built.data, "MAPHEAD.MOD": built.header}


def sci_volume(scale):
    items = [sci.Item("view", number, sci_art.view(Display.EGA)) for number in range(60 * scale)]
    return sci.container(items, resource_maps.SCI0, volumes.EARLY)


def sci_picture(scale):
    return {"pic.001": types.write_patch(b"\xf6" + sci_art.at((0, 0), (319, 60), (300, 0)) * 600 * scale + b"\xff", 1)}


def sci2_volume(scale):
    collage = sci_art.collage()
    items = [sci.Item("pic", number, collage, 32, stacpack.compress) for number in range(60 * scale)]
    files = sci.container(items, resource_maps.SCI32, volumes.SCI32, 0)
    return {"resmap.000": files["resource.map"], "ressci.000": files["resource.000"]}


def sci_songs(scale):
    items = [sci.Item("sound", number, sci_sound.sound0()) for number in range(60 * scale)]
    return sci.container(items, resource_maps.SCI0, volumes.EARLY)


def early_levels(scale):
    files = files_of("lantern-cove")
    return files | {f"LEVEL{number:02}.LC1": files["LEVEL01.LC1"] for number in range(1, 8 * scale)}


def library(scale):
    member = wrappers.pack(ilbm.write(side_files.POSTER), name="TITLE.LBM")
    return {"SHELF.LIB": wrappers.write_members(wrappers.LIBRARY, [member] * 40 * scale)}


def movie_frames(scale):
    first, second = side_files.frames()
    turns = [movie.write_frame(second, first), movie.write_frame(first, second)] * 25 * scale
    records = [(movie.FRAME, frame) for frame in [movie.write_frame(first, None), *turns]]
    return KEEP | {"IANIM.LI3": movie.write_records(records)}


def members(pack):
    """A game among many small files."""

    def build(scale):
        names = (f"DOCS/{n // 400}/{n // 20 % 20}/{n}.TXT" for n in range(200 * scale))
        return {"GAME.BIN": pack(ISLE | dict.fromkeys(names, art.STORY.encode()))}

    return build


def long_member(scale):
    return {"GAME.BIN": PACKERS["lha static"](executable(art.STORY.encode())(scale))}


PLANES = [[number % 97 for number in range(99 * 99)], [], []]
HEADERS = id_files.chunked(keen.graphics_chunks()).header + id_files.map_file(keen.LEVELS, "carmack").header
INPUTS = {
    "an executable of zeros": executable(b"\0"),
    "an executable of noise": executable(random.Random(1).randbytes(10 * IMAGE_SIZE)),
    "an executable of dictionaries": executable(write_dictionary(full_tree(range(256)))),
    "an executable of headers": executable(HEADERS),
    "an executable of palettes": executable(bytes(3) + bytes(random.Random(1).choices(range(64), k=765))),
    "graphics chunks": graphics,
    "levels": levels,
    "SCI resources": sci_volume,
    "an SCI volume of noise": lambda scale: {"resource.000": random.Random(1).randbytes(1_000_000 * scale)},
    "an SCI picture": sci_picture,
    "msq blocks": lambda scale: {"allpics1": wasteland.game()["allpics1"] * 20 * scale},
    "SCI2 pictures": sci2_volume,
    "SCI songs": sci_songs,
    "levels of Keen 1-3": early_levels,
    "pictures in a Softdisk library": library,
    "frames of a movie": movie_frames,
    **{
        f"members of {kind}": members(PACKERS[kind])
        for kind in ("zip deflate", "shr", "arj huffman", "lha static", "gzip", "iso")
    },
    "members of fat": members(partial(fat.write, kilobytes=1440)),
    "an executable in LHA": long_member,
}


def seconds(source, out):
    start = time.perf_counter()
    with contextlib.suppress(gameassets.GameAssetsError):
        gameassets.extract(source, out)
    taken = time.perf_counter() - start
    shutil.rmtree(out, ignore_errors=True)
    return taken


def measure(folder):
    out = folder / "out"
    for index, (name, build) in enumerate(INPUTS.items()):
        sources = [write(folder / f"{index}-{scale}", build(scale)) for scale in (1, 10)]
        first, second = (min(seconds(source, out) for _ in range(3)) for source in sources)
        usual, large = best(*(extract(source, out) for source in sources), out=out, rounds=1, statuses=(0, 1, 3))
        yield (
            f"{name}: {second / first:.1f} ({second:.3f} s / {first:.3f} s); "
            f"{usual.megabytes:.0f} and {large.megabytes:.0f} MB"
        )
