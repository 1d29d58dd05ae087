"""The Huffman containers and SCI's codecs."""

import gameassets
from fixtures import sci, sci_resources
from formats import native
from formats.huffman import containers
from formats.lz import stacpack
from formats.sci import codecs
from tests.fuzz.harness import Target
from tests.support import GAMES


def container(name):
    def function(data):
        results = []
        for enabled in (False, True):  # the default comes last, and so stays
            native.enabled = enabled
            try:
                results.append(gameassets.decompress(data, name))
            except gameassets.GameAssetsError as error:
                results.append(str(error))
        assert results[0] == results[-1]

    return Target(function, [containers.pack(name, data) for data in (b"", b"abracadabra" * 9)])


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
    dictionary = gameassets.locate(GAMES / "lantern-isle" / "LANTERN.EXE").files["EGADICT.LI1"]
    chunk = b"\x09\0\0\0" + bytes(40)
    return {
        **{f"huffman-{name}": container(name) for name in containers.CONTAINERS},
        "dictionaries": Target(lambda data: gameassets.decompress(chunk, dictionary=data), [dictionary]),
        "sci-codecs": Target(_codec, _codec_seeds()),
    }
