"""Gives each game a name of its own, for its folder in the output."""

import itertools
from collections import Counter
from collections.abc import Iterator

from gameassets.discovery.game import Game
from gameassets.export import gallery, names
from gameassets.sources import Folder
from gameassets.sources.trails import Step, Trail

ZIP_EXTENSIONS = ("", "zip", "pk3", "dosz")


def _is_plain(step: Step) -> bool:
    """A folder, or a zip that is called one, which people use as a folder."""
    extension = step.name.rpartition(".")[2].lower() if "." in step.name[1:] else ""
    return not step.kind or (step.kind == "zip" and extension in ZIP_EXTENSIONS)


def _prefixes(trail: Trail) -> Iterator[Trail]:
    return (trail[:length] for length in range(1, len(trail) + 1))


def base_names(folders: list[Folder]) -> list[str]:
    """The folder's name, but for a game in a download: the outermost archive that holds no other game."""
    games_below = Counter(prefix for folder in folders for prefix in _prefixes(folder.trail))

    def base_name(folder: Folder) -> str:
        if all(map(_is_plain, folder.trail)) and all(layer.kind == "zip" for layer in folder.layers):
            return folder.name
        own = (prefix[-1] for prefix in _prefixes(folder.trail) if prefix[-1].kind and games_below[prefix] == 1)
        return next(own, folder.trail[-1]).stem

    return list(map(base_name, folders))


def make_unique(games: list[Game]) -> None:
    """Games in plain folders choose first, so that the installer lying beside one does not take its name."""
    taken = {gallery.NAME}
    counters: dict[str, Iterator[str]] = {}
    for game in sorted(games, key=lambda game: not all(map(_is_plain, game.folder.trail))):
        base = names.safe_name(game.name) or game.engine
        suffixes = counters.setdefault(base.casefold(), itertools.chain([""], map("-{}".format, itertools.count(2))))
        game.name = next(base + suffix for suffix in suffixes if (base + suffix).casefold() not in taken)
        taken.add(game.name.casefold())
