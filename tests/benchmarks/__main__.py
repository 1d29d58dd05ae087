"""Prints ratios from one run: `python -m tests.benchmarks [GROUP...]`. It needs the corpus, and Linux or macOS."""

import compileall
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import collection, games, growth, huffman
from tests.support import CORPUS, ROOT

GROUPS = {"huffman": huffman, "games": games, "collection": collection, "growth": growth}

if not CORPUS.is_dir() or not set(sys.argv[1:]) <= set(GROUPS):
    sys.exit(f"{__doc__}\nThe groups are {', '.join(GROUPS)}; GAMEASSETS_CORPUS names the corpus.")
for package in ("formats", "gameassets"):
    compileall.compile_dir(ROOT / package, quiet=1)  # as an install does
for name in sys.argv[1:] or GROUPS:
    print(f"\n{name}")
    with tempfile.TemporaryDirectory() as folder:
        for line in GROUPS[name].measure(Path(folder)):
            print(f"  {line}", flush=True)
