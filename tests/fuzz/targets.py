"""What is fuzzed. A target takes bytes, and may raise nothing but the library's own errors."""

import contextlib
import warnings
from pathlib import Path
from typing import NamedTuple

import gameassets
from fixtures import dos, sci, sci_art, sci_resources
from formats.dos.unpack import salvage, unpack
from formats.huffman import backend, containers, loops
from formats.lz import stacpack
from formats.sci import codecs, types
from gameassets import engines
from gameassets.engines.id.tables.located import locate_alone
from gameassets.errors import UNEXPECTED
from gameassets.export import files, manifest
from gameassets.sources import HEAD_SIZE, File, Folder
from tests.support import GAMES, files_of, without

MOST_PIXELS = 2_000_000  # larger assets are decoded but not written, to keep a run quick


class Target(NamedTuple):
    function: object
    seeds: list[bytes]

    def run(self, data):
        with contextlib.suppress(gameassets.GameAssetsError), warnings.catch_warnings(action="ignore"):
            self.function(data)


def extract_in_memory(contents):
    class Held(File):
        def read(self):
            return contents[self.name]

    held = tuple(Held(name, len(data), data[:HEAD_SIZE], name, Path(name)) for name, data in contents.items())
    for match in engines.recognise(Folder("game", "game", held)):
        game, paths = gameassets.Game(match, "game", "game"), []
        try:
            for count, asset in enumerate(game.assets(raw=True)):
                manifest.describe(asset)
                if files.pixels(asset) < MOST_PIXELS and count < 300:
                    with contextlib.suppress(gameassets.GameAssetsError):
                        paths += (path.lower() for path, _ in files.files(asset, False))
        finally:
            faults = [str(problem) for problem in game.problems if UNEXPECTED in problem.message]
            assert not faults, faults
        assert len(set(paths)) == len(paths)


def one_of(originals, names, *kept):
    """The first byte picks the file that the rest replaces. `kept` are the other files that it needs."""

    def function(data):
        if data:
            name = names[data[0] % len(names)]
            extract_in_memory({other: originals[other] for other in kept} | {name: data[1:]})

    return Target(function, [bytes([index]) + originals[name] for index, name in enumerate(names)])


def patches(items):
    built = {
        types.patch_name(kind, 900 * (index % 2), False): types.write_patch(data, types.NUMBERS[kind])
        for index, (kind, data) in enumerate(items)
    }
    return one_of(built, list(built))


def container(name):
    def function(data):
        results = []
        for choice in filter(None, (loops, backend.kernel)):  # the default comes last, and so stays
            backend.active = choice
            try:
                results.append(gameassets.decompress(data, name))
            except gameassets.GameAssetsError as error:
                results.append(str(error))
        assert results[0] == results[-1]

    return Target(function, [containers.pack(name, data) for data in (b"", b"abracadabra" * 9)])


def _executable(data):
    salvage(data)
    unpack(data)
    locate_alone("a", data)


def _codec(data):
    table = [*codecs.SCI0_METHODS.values(), *codecs.SCI1_METHODS.values()]
    if len(data) > 2:
        codecs.decompress({0: table[data[0] % len(table)]}, 0, data[3:], int.from_bytes(data[1:3], "little"))


def _codec_seeds():
    items = [(item.method, item) for item in sci.sci0_items()] + [
        (3 + min(item.method, 5), item) for item in sci.sci1_items()
    ]
    items.append((11, sci.Item("script", 0, sci_resources.SCRIPT, 32, stacpack.compress)))
    return [bytes([place]) + len(item.data).to_bytes(2, "little") + item.encode(item.data) for place, item in items]


def build():
    isle, keep, waste, manor = map(files_of, ["lantern-isle", "lantern-keep", "lantern-waste", "lantern-manor"])
    isle = without(isle, "LANTERN.EXE") | gameassets.locate(GAMES / "lantern-isle" / "LANTERN.EXE").files
    quest, quest11 = files_of("lantern-quest-0"), files_of("lantern-quest-11")
    graphics, sound = ["EGAGRAPH.LI1", "EGAHEAD.LI1", "EGADICT.LI1"], ["AUDIO.LI1", "AUDIOHED.LI1", "AUDIODCT.LI1"]
    vga, levels = ["VGAGRAPH.LI3", "VGAHEAD.LI3", "VGADICT.LI3"], ["GAMEMAPS.LI3", "MAPHEAD.LI3"]
    small = dos.program(isle["EGADICT.LI1"], isle["MAPHEAD.LI1"])
    packed = [dos.executable(pack(small)) for pack in (dos.with_lzexe, dos.with_pklite, dos.with_exepack)]
    chunk, messages = b"\x09\0\0\0" + bytes(40), ["message.map", "resource.msg"]
    return {
        "executables": Target(_executable, [dos.executable(small), *packed]),
        **{f"huffman-{name}": container(name) for name in containers.CONTAINERS},
        "dictionaries": Target(lambda data: gameassets.decompress(chunk, dictionary=data), [isle["EGADICT.LI1"]]),
        "ega-chunks": one_of(isle, graphics, *graphics),
        "vga-chunks": one_of(keep, vga, *vga),
        "audio-chunks": one_of(isle, sound, *sound),
        "levels": one_of(keep, levels, *levels),
        "vswap": one_of(keep, ["VSWAP.LI3"]),
        "dave": one_of(manor, list(manor), "MANOR.EXE", "S_BEASTS.LI2"),
        "sci-maps": one_of(quest, ["resource.map", "resource.002"], "resource.map", "resource.002"),
        "sci-directories": one_of(quest11, [*messages, "resource.sfx"], *messages),
        "sci-codecs": Target(_codec, _codec_seeds()),
        "sci-views": patches([("view", sci_art.view(False)), ("view", sci_art.view11())]),
        "sci-pictures": patches([("pic", sci_art.vector_picture()), ("pic", sci_art.picture11())]),
        "sci-others": patches(
            [
                ("sound", sci_resources.sound0()), ("sound", sci_resources.sound1()), ("font", sci_resources.font()),
                ("message", sci_resources.messages(4)), ("vocab", sci_resources.vocabulary(False)),
                ("vocab", sci_resources.vocabulary(True)), ("cursor", sci_resources.cursor(0, 0)),
                ("palette", sci_art.PALETTE11), ("view", sci_art.view(True)),
            ]
        ),
        "msq-compressed": one_of(waste, ["allhtds1", "allpics1", "end.cpa", "curs", "ic0_9.wlf", "colorf.fnt"]),
        "msq-encrypted": one_of(waste, ["game1", "game2"], "allhtds1"),
    }  # fmt: skip
