"""Walks folders and zips, and gives each game a name of its own."""

import itertools
import os
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gameassets import engines, sources
from gameassets.discovery.game import Game
from gameassets.discovery.hints import why_no_game
from gameassets.discovery.selection import StrPath
from gameassets.engines import single
from gameassets.engines.base import Match, Options
from gameassets.errors import GameAssetsError, InputError, NoGameError
from gameassets.export import gallery, names, output
from gameassets.sources import File, Folder, Skipped


class Findings(NamedTuple):
    games: list[Game]
    skipped: list[Skipped]

    def require_games(self) -> None:
        if not self.games:
            first = min(self.skipped, key=lambda skipped: not skipped.failed)
            raise (InputError if first.failed else NoGameError)(first.message)


def _games(folder: Folder) -> list[Game]:
    matches = engines.recognise(folder)
    claimed = {file for match in matches for file in match.files}
    subfolders = {file.name.rpartition("/")[0] for file in claimed} - {""}
    below = [file for file in folder.below() if file.name.rpartition("/")[0] in subfolders] if subfolders else []
    beside = [file for file in (*folder.files, *below) if file not in claimed]
    return [
        Game(
            match,
            f"{folder.name}-{match.tag.lower()}" if len(matches) > 1 else folder.name,
            folder.location,
            beside,
            folder,
        )
        for match in matches
    ]


def _uses(match: Match, file: File) -> bool:
    contents = match.open(Options())
    return file.name in (*(table.file for table in contents.tables), contents.details.get("executable"))


def _games_of_file(file: File, out: Path | None) -> list[Game]:
    """The game that a data file, a table or an executable belongs to."""
    folder = sources.list_folder(file.path.parent, partial(output.is_output, out=out))[0]
    games = [game for game in _games(folder) if game.engine != single.ENGINE]
    owners = [game for game in games if file in game.match.files]
    if not owners and (match := single.recognise_named(file)):
        return [Game(match, file.name.rpartition(".")[0] or file.name, folder.location, folder=folder)]
    users = owners or [game for game in games if file in game.match.helpers]
    if len(users) > 1 and not owners:
        return [game for game in users if _uses(game.match, file)] or users
    return users


def _look(path: Path, seen: set[str], out: Path | None) -> Iterator[Game | Skipped]:
    places: Iterable[Folder | Skipped]
    if os.path.isdir(path):
        places = sources.walk(path, seen, partial(output.is_output, out=out))
    elif sources.is_zip(file := sources.open_file(path)):
        places = sources.walk_zip(file)
    else:
        yield from _games_of_file(file, out)
        return
    claimed: set[str] = set()  # files in subfolders, which makes those part of a game
    for place in places:
        if isinstance(place, Skipped):
            yield place
        elif any(file.location in claimed for file in place.files):
            continue
        elif games := _games(place):
            claimed.update(file.location for game in games for file in game.match.files if "/" in file.name)
            yield from games
        elif hint := why_no_game(place):
            yield Skipped(place.location, f"{place.location}: {hint}")


def _name(games: list[Game]) -> None:
    taken = {gallery.NAME}
    counters: dict[str, Iterator[str]] = {}
    for game in games:
        base = names.safe_name(game.name) or game.engine
        suffixes = counters.setdefault(base.casefold(), itertools.chain([""], map("-{}".format, itertools.count(2))))
        game.name = next(base + suffix for suffix in suffixes if (base + suffix).casefold() not in taken)
        taken.add(game.name.casefold())


def search(paths: StrPath | Iterable[StrPath], out: Path | None = None) -> Findings:
    """`out` is not looked into."""
    games: dict[object, Game] = {}
    skipped: list[Skipped] = []
    seen: set[str] = set()
    given = [Path(paths)] if isinstance(paths, str | os.PathLike) else list(map(Path, paths))
    if not given:
        raise NoGameError("no path was given")
    for path in given:
        repeated = os.path.realpath(path) in seen
        try:
            found = list(_look(path, seen, out))
        except GameAssetsError as error:
            found = [Skipped(str(path), str(error), failed=True)]
        if not found and not repeated:
            advice = "point at a folder or zip that holds a game's data files, or at one of those files"
            found = [Skipped(str(path), f"{path}: no game that gameassets reads was found; {advice}")]
        for one in found:
            if isinstance(one, Skipped):
                skipped.append(one)
            else:
                first = one.match.files[0]
                games.setdefault(
                    (os.path.realpath(first.path.parent), first.path.name, first.members, one.match.tag), one
                )
    _name(list(games.values()))
    return Findings(list(games.values()), skipped)


def find_games(path: StrPath | Iterable[StrPath]) -> list[Game]:
    """Every game in or below a folder or zip, or the game that a file belongs to. The list may be empty."""
    findings = search(path)
    if any(skipped.failed for skipped in findings.skipped):
        findings.require_games()
    return findings.games
