import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import gameassets
from fixtures import id_files
from formats.palettes import EGA

ROOT = Path(__file__).parents[1]
GAMES = ROOT / "fixtures" / "games"
CORPUS = Path(os.environ.get("GAMEASSETS_CORPUS", ROOT.parent / "shared" / "corpus"))
COMMAND = [sys.executable, "-m", "gameassets"]


def require(condition, reason):
    """Skip without it, but never in CI."""
    if not condition:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def files_of(folder):
    folder = GAMES / folder
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in sorted(folder.rglob("*")) if path.is_file()
    }


def write(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def loose(chunks, **options):
    """A graphics file with its tables beside it, as a mod has them."""
    built = id_files.chunked(chunks, **options)
    return {"EGAGRAPH.MOD": built.data, "EGAHEAD.MOD": built.header, "EGADICT.MOD": built.dictionary}


def without(files, *names):
    return {name: data for name, data in files.items() if name not in names}


def overwritten(data, offset, new):
    return data[:offset] + new + data[offset + len(new) :]


def run(*arguments, **options):
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, **options)
    assert b"Traceback" not in done.stderr
    return done


def manifest(folder):
    return json.loads((folder / "manifest.json").read_text())


class Assets:
    """All that the one game in a folder holds."""

    def __init__(self, folder, **options):
        (self.game,) = gameassets.find_games(GAMES / folder)
        self.all = list(self.game.assets(**options))
        self.damage = [str(problem) for problem in self.game.problems if problem.damage]
        self.notes = [str(problem) for problem in self.game.problems if not problem.damage]

    def of(self, kind, group=""):
        return [asset for asset in self.all if (asset.kind, asset.group) == (kind, group)]

    def seen(self, kind, group=""):
        return [seen(asset.image) for asset in self.of(kind, group)]


def seen(image):
    """An image as it looks: its size, and each pixel's colour or None."""
    data = image.convert("RGBA").tobytes()
    return image.size, [data[at : at + 3] if data[at + 3] else None for at in range(0, len(data), 4)]


def drawn(bitmap, palette=EGA, mask=0xFF):
    """The same for a fixture's art."""
    colours = [None if pixel == bitmap.transparent else palette[3 * (pixel & mask) :][:3] for pixel in bitmap.pixels]
    return (bitmap.width, bitmap.height), colours


def pitch(samples, rate, middle=0):
    """Hz, from the first to the last upward crossing."""
    ups = [at for at in range(1, len(samples)) if samples[at - 1] < middle <= samples[at]]
    return (len(ups) - 1) * rate / (ups[-1] - ups[0])


def assert_complete(corpus, name, folder):
    done = subprocess.run([sys.executable, corpus.parent / "compare", name, folder], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
