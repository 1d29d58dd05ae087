"""Prints ratios from one run. It needs the corpus (see GAMEASSETS_CORPUS), and Linux or macOS."""

import argparse
import compileall
import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks import collection, games, growth, huffman, images, twins
from tests.support import CORPUS, ROOT

parser = argparse.ArgumentParser("python -m tests.benchmarks", description=__doc__)
parser.add_argument("groups", nargs="*", metavar="GROUP", help="games, huffman, twins, collection, images or growth")
parser.add_argument("--release", metavar="COMMAND", type=Path, help="the gameassets of release 1.0.0, to compare with")
parser.add_argument("--sci", metavar="GAME", type=Path, help="the folder of a full-size SCI game")
options = parser.parse_args()

GROUPS = {
    "games": partial(games.measure, release=options.release, sci_game=options.sci),
    "huffman": huffman.measure,
    "twins": twins.measure,
    "collection": collection.measure,
    "images": images.measure,
    "growth": growth.measure,
}

for name in set(options.groups) - set(GROUPS):
    parser.error(f"{name} is not a group; the groups are {', '.join(GROUPS)}")
for path in (CORPUS, options.release, options.sci):
    if path and not path.exists():
        parser.error(f"{path} does not exist")
for package in ("formats", "gameassets"):
    compileall.compile_dir(ROOT / package, quiet=1)  # as an install does
for name in options.groups or GROUPS:
    print(f"\n{name}")
    with tempfile.TemporaryDirectory() as folder:
        for line in GROUPS[name](Path(folder)):
            print(f"  {line}", flush=True)
