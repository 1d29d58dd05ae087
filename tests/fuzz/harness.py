"""A fuzz target takes bytes, and may raise nothing but the library's own errors."""

import contextlib
import warnings
from typing import NamedTuple

import gameassets
from gameassets import engines
from gameassets.errors import UNEXPECTED
from gameassets.export import files, manifest
from gameassets.sources import Folder, held_file

MOST_PIXELS = 2_000_000  # larger assets are decoded but not written, to keep a run quick


class Target(NamedTuple):
    function: object
    seeds: list[bytes]

    def run(self, data):
        with contextlib.suppress(gameassets.GameAssetsError), warnings.catch_warnings(action="ignore"):
            self.function(data)


def extract_in_memory(contents):
    held = tuple(held_file(name, data) for name, data in contents.items())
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
