"""Help pages, tile properties, and the planes that actors are drawn from."""

from fixtures import id_files, peopled
from formats.id.help_pages import read_pages
from formats.id.maps import LevelData
from formats.schema import word_bytes, words
from tests.fuzz.harness import Target, extract_in_memory, one_of
from tests.support import without


def _help(files):
    def function(data):
        read_pages(data.decode("cp437"), colour_digits=2)
        extract_in_memory(files | {"STORY.LI5": data})

    return Target(function, [peopled.HELP.encode(), b"^P\n^T10,10,4,70\n^Cf^>a\tb^B1,2,3,4\n^;x\n^G0,0,4\n^p\n^E"])


def _planes(games):
    """The first byte picks the game. The rest is the values of three planes, six wide."""

    def function(data):
        values = words(data[1 : 1 + (len(data) - 1) // 36 * 36][: 36 * 24])
        if not values:
            return
        files, tag, absent = games[data[0] % len(games)]
        planes = [[] if plane == absent else list(values[plane::3]) for plane in range(3)]
        maps = id_files.map_file({0: LevelData("Any", (6, len(values) // 18), planes)}, "carmack")
        header = maps.header + files[f"MAPHEAD.{tag}"][len(maps.header) :]
        extract_in_memory(files | {f"GAMEMAPS.{tag}": maps.data, f"MAPHEAD.{tag}": header})

    values = word_bytes([1, 2, 4, 21, 43, 0x0102, 108, 98, 0xC003, 92, 110, 0xFC00, 181, 0, 9, 182, 20, 0] * 2)
    return Target(function, [bytes([index]) + values for index in range(len(games))])


def build():
    isle, keep = peopled.isle(), without(peopled.keep(), "KEEP.EXE", "AUDIOT.WL1", "AUDIOHED.WL1")
    return {
        "help-pages": _help(without(isle, "GAMEMAPS.LI5", "MAPHEAD.LI5")),
        "tile-properties": one_of(isle, ["MAPHEAD.LI5"], *isle),
        "actors": _planes([(isle, "LI5", None), (keep, "WL1", 2), (peopled.crypt(), "LI5", 1)]),
    }
