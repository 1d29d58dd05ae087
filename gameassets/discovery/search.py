"""Walks folders and archives, and collects the games in them."""

import os
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gameassets import sources
from gameassets.discovery import naming
from gameassets.discovery.game import Game
from gameassets.discovery.hints import Hint, why_no_game
from gameassets.discovery.pooling import Place, pool
from gameassets.discovery.selection import StrPath
from gameassets.engines import single
from gameassets.engines.base import Match, Options
from gameassets.errors import GameAssetsError, InputError, NoGameError
from gameassets.export import output
from gameassets.sources import File, Folder, Skipped, Walk
from gameassets.sources.companions import with_companions
from gameassets.sources.kinds import identify

ADVICE = "point at a game's folder, at one of its data files, or at the archive or disk image that it came in"


class Findings(NamedTuple):
    games: list[Game]
    skipped: list[Skipped]

    def require_games(self) -> None:
        if not self.games:
            first = min(self.skipped, key=lambda skipped: not skipped.failed)
            raise (InputError if first.failed else NoGameError)(first.message)


def _games(place: Place, name: str) -> list[Game]:
    folder, matches = place.folder, place.matches
    claimed = {file for match in matches for file in match.files}
    subfolders = {file.name.rpartition("/")[0] for file in claimed} - {""}
    below = [file for file in folder.below() if file.name.rpartition("/")[0] in subfolders] if subfolders else []
    beside = [file for file in (*folder.files, *below) if file not in claimed]
    return [
        Game(
            match,
            f"{name}-{match.tag.lower()}" if len(matches) > 1 else name,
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
    games = [game for game in _games(Place(folder), folder.name) if game.engine != single.ENGINE]
    owners = [game for game in games if file in game.match.files]
    if not owners and (match := single.recognise_named(file)):
        return [Game(match, file.name.rpartition(".")[0] or file.name, folder.location, folder=folder)]
    users = owners or [game for game in games if file in game.match.helpers]
    if len(users) > 1 and not owners:
        return [game for game in users if _uses(game.match, file)] or users
    return users


class _Search:
    def __init__(self, out: Path | None) -> None:
        self._out = out
        self._walk = Walk(partial(output.is_output, out=out))
        self._found: list[Place | Game] = []
        self._skipped: list[Skipped] = []
        self._hints: list[Hint] = []
        self._claimed: set[str] = set()  # files in subfolders, which makes those part of a game
        self._programs: list[File] = []  # self-extractors that were named; one may be a game's own executable
        self._given: list[Path] = []  # but for those that an earlier one covered

    def _is_part_of_game(self, folder: Folder) -> bool:
        return any(file.location in self._claimed for file in folder.files)

    def _claim(self, place: Place) -> None:
        self._claimed.update(file.location for match in place.matches for file in match.files if "/" in file.name)

    def _take(self, folders: Iterable[Folder | Skipped]) -> None:
        for folder in folders:
            if isinstance(folder, Skipped):
                self._skipped.append(folder)
            elif not self._is_part_of_game(folder):
                place = Place(folder)
                self._claim(place)
                if place.matches or place.may_be_pooled:
                    self._found.append(place)
                else:
                    self._hints += why_no_game(folder)

    def _look_at_file(self, file: File) -> None:
        is_archive = bool(identify(file))
        if not is_archive and (games := _games_of_file(file, self._out)):
            self._found += games
            return
        files = with_companions(file)
        self._take(self._walk.named(files))
        if not is_archive:
            hints = why_no_game(Folder(file.name, str(file.path.parent), tuple(files)))
            self._hints += (
                hint._replace(place=file, skipped=hint.skipped._replace(path=file.location)) for hint in hints
            )
        elif file.extension in ("EXE", "COM"):
            self._programs.append(file)

    def look(self, path: Path) -> None:
        if not self._walk.has_seen(path):
            self._given.append(path)
        try:
            if os.path.isdir(path):
                self._take(self._walk.folder(path))
            else:
                self._look_at_file(sources.open_file(path))
        except GameAssetsError as error:
            self._skipped.append(Skipped(str(path), str(error), failed=True))

    def _pooled_games(self) -> Iterator[Game]:
        """In the order in which they were met."""
        places = list(pool(one for one in self._found if isinstance(one, Place)))
        for place in places:
            if len(place.parts) > 1:
                self._claim(place)
        places = [place for place in places if len(place.parts) > 1 or not self._is_part_of_game(place.folder)]
        self._hints += (hint for place in places if not place.matches for hint in why_no_game(place.folder))
        places = [place for place in places if place.matches]
        names = naming.base_names([place.folder for place in places])
        games = {id(place.parts[0]): _games(place, name) for place, name in zip(places, names, strict=True)}
        for one in self._found:
            yield from games.get(id(one.folder), ()) if isinstance(one, Place) else [one]

    def _hints_that_hold(self) -> Iterator[Skipped]:
        """One for each folder on disk and each archive."""
        firsts: dict[object, Skipped] = {}
        for hint in self._hints:
            if self._walk.archives.isdisjoint(hint.unless_opened):
                firsts.setdefault(hint.place, hint.skipped)
        return iter(firsts.values())

    def findings(self) -> Findings:
        self._take(self._walk.finish())
        found = list(self._pooled_games())
        holders = {file.path for game in found for file in game.folder.files if file.members}
        for file in self._programs:
            if file.path not in holders:
                found += _games_of_file(file, self._out)
        games: dict[object, Game] = {}
        for game in found:
            first = game.match.files[0]
            games.setdefault(
                (os.path.realpath(first.path.parent), first.path.name, first.members, game.match.tag), game
            )
        naming.make_unique(list(games.values()))
        skipped = list(dict.fromkeys([*self._skipped, *self._hints_that_hold()]))
        return Findings(list(games.values()), skipped + list(self._fruitless(found, skipped)))

    def _fruitless(self, games: list[Game], skipped: list[Skipped]) -> Iterator[Skipped]:
        """The paths that led to no game and to no message."""
        ends = {file.path for game in games for file in (*game.files, *game.folder.files)}
        ends.update(Path(one.path) for one in skipped)
        fruitful = {path for end in ends for path in (end, *end.parents)}
        for paths in reversed(self._walk.together):
            if not fruitful.isdisjoint(paths):
                fruitful.update(path for end in paths for path in (end, *end.parents))
        for path in self._given:
            if path not in fruitful:
                yield Skipped(str(path), f"{path}: no game that gameassets reads was found; {ADVICE}")


def search(paths: StrPath | Iterable[StrPath], out: Path | None = None) -> Findings:
    """`out` is not looked into."""
    given = [Path(paths)] if isinstance(paths, str | os.PathLike) else list(map(Path, paths))
    if not given:
        raise NoGameError("no path was given")
    looking = _Search(out)
    for path in given:
        looking.look(path)
    return looking.findings()


def find_games(path: StrPath | Iterable[StrPath]) -> list[Game]:
    """Every game in a folder, an archive or a disk image, or the game that a file belongs to. There may be none."""
    findings = search(path)
    if any(skipped.failed for skipped in findings.skipped):
        findings.require_games()
    return findings.games
