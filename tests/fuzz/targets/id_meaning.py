"""Help pages, tile properties, and the planes that actors are drawn from."""

import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

from PIL import Image

from fixtures import keen as keen_fixture
from fixtures import peopled
from formats.id.help_pages import read_pages
from formats.id.tile_info import write_tile_info
from formats.palettes import EGA
from formats.schema import word_bytes, words
from gameassets.engines.id.meaning import catacomb, help, keen_actors, traits, wolfenstein
from gameassets.export import booklet, level_files, tiled_sets
from tests.fuzz.harness import Target
from tests.support import Assets, write

WIDTH = 4


def _level(files):
    with tempfile.TemporaryDirectory() as folder:
        return Assets(write(Path(folder), files), only=["levels"]).of("level")[0]


def _help(data):
    picture = {4: Image.new("1", (320, 20)), 5: Image.new("1", (8, 90))}.get
    for style in (help.KEEN, help.WOLFENSTEIN):
        typesetter = help.Typesetter(style, {}, EGA)
        pages = read_pages(data.decode("cp437"), colour_digits=style.colour_digits) or []
        booklet.booklet([typesetter.page(parts, picture) for parts in pages], "help")


def _tile_properties(sheet, data):
    for sized in (False, True):
        info = traits.find_tile_info(data, keen_fixture.TILE_COUNT, peopled.MASKED_COUNT, sized_records=sized)
        for found in (traits.background(info), traits.foreground(info)) if info else ():
            ElementTree.fromstring("".join(tiled_sets.tileset(replace(sheet, traits=found), 1, "", {})))


def _actors(games, data):
    """The first byte picks the game. The rest is the values of its planes, in turn."""
    level, peopled_with = games[sum(data[:1]) % len(games)]
    count = len(level.layers)
    if height := min(6, (len(data) - 1) // (2 * WIDTH * count)) if data else 0:
        values = words(data[1:][: 2 * WIDTH * count * height])
        layers = [replace(layer, values=values[index::count]) for index, layer in enumerate(level.layers)]
        written = dict(level_files.files(peopled_with(replace(level, width=WIDTH, height=height, layers=layers)), "a"))
        ElementTree.fromstring(written["a.tmx"])


def build():
    isle = _level(peopled.isle())
    games = [
        (isle, partial(keen_actors.peopled, known={})),
        (_level(peopled.keep()), lambda level: replace(level, overview=partial(wolfenstein.overview, level))),
        (_level(peopled.crypt()), partial(catacomb.peopled, known={}, names=["", "Hall"])),
    ]
    values = word_bytes([1, 2, 4, 21, 43, 0x0102, 108, 98, 0xC003, 92, 110, 0xFC00, 181, 0, 9, 182, 20] * 3)
    codes = b"^P\n^T10,10,4,70\n^Cf^>a\tb^B1,2,3,4\n^;x\n^G0,0,4\n^p\n^E"
    arrays = write_tile_info(peopled.TILE_INFO)
    return {
        "help-pages": Target(_help, [peopled.HELP.encode(), codes]),
        "tile-properties": Target(
            partial(_tile_properties, isle.layers[1].sheets[0][1]), [arrays, bytes(100) + arrays]
        ),
        "actors": Target(partial(_actors, games), [bytes([index]) + values for index in range(len(games))]),
    }
