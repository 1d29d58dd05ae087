"""Puts together the disks or archives that only together hold a game."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from typing import NamedTuple

from gameassets import engines
from gameassets.engines import single
from gameassets.engines.base import Match, Options
from gameassets.errors import GameAssetsError
from gameassets.sources import File, Folder, trails
from gameassets.sources.companions import is_installer
from gameassets.sources.model import in_order
from gameassets.sources.saving import same_bytes

# How many folders further on each is tried with. The disks of a set lie close, in the order of their names.
REACH_ALIKE, REACH_UNLIKE, REACH_WITHOUT_GAME = 32, 8, 2
FAILED = 1 << 30


class _Outlook(NamedTuple):
    """What opening a game shows, before any asset is decoded."""

    damage: int
    notes: int
    kinds: frozenset[str]


def _outlook(match: Match) -> _Outlook:
    try:
        contents = match.open(Options())
    except GameAssetsError:
        return _Outlook(FAILED, 0, frozenset())
    damage = sum(problem.damage for problem in contents.problems)
    kinds = frozenset(kind for task in contents.tasks for kind in task.kinds)
    return _Outlook(damage, len(contents.problems) - damage, kinds)


class Place:
    """A folder, or several that were pooled, with the games in it."""

    def __init__(self, folder: Folder, parts: Iterable[Folder] = ()) -> None:
        self.folder = folder
        self.parts = tuple(parts) or (folder,)
        self.matches = engines.recognise(folder)
        self.games = {(match.engine, match.tag): match for match in self.matches if match.engine != single.ENGINE}
        self._outlooks: dict[tuple[str, str], _Outlook] = {}

    @property
    def may_be_pooled(self) -> bool:
        return any(step.is_carrier for step in self.folder.trail)

    @cached_property
    def by_name(self) -> dict[str, File]:
        return {file.name.upper(): file for file in self.folder.files}

    def outlook(self, game: tuple[str, str]) -> _Outlook:
        if game not in self._outlooks:
            self._outlooks[game] = _outlook(self.games[game])
        return self._outlooks[game]


def _first_of_each_name(files: Iterable[File]) -> Iterator[File]:
    return iter({file.name.upper(): file for file in reversed(list(files))}.values())


def _below(parts: tuple[Folder, ...]) -> Iterator[File]:
    return _first_of_each_name(file for part in parts for file in part.list_below())


def _merged(one: Place, other: Place) -> Place:
    parts = one.parts + other.parts
    trail = trails.shared(one.folder.trail, other.folder.trail)
    location = one.folder.location
    for _ in one.folder.trail[len(trail) :]:
        location = re.sub(r"([/\\]|^)[^/\\]*$", "", location, count=1)
    folder = Folder(
        trail[-1].stem if trail else one.folder.name,
        location or ".",
        in_order(_first_of_each_name((*one.folder.files, *other.folder.files))),
        partial(_below, parts),
        tuple(dict.fromkeys(layer for part in parts for layer in part.layers)),
        trail,
    )
    return Place(folder, parts)


def _only_in(place: Place, other: Place, files: Iterable[File]) -> list[File]:
    return [file for file in files if file.name.upper() in place.by_name and file.name.upper() not in other.by_name]


def _disagree(one: Place, other: Place, match: Match) -> bool:
    """Two releases, or a game and its mod, have different files of one name."""
    names = [name for file in match.files if (name := file.name.upper()) in one.by_name and name in other.by_name]
    pairs = [(one.by_name[name], other.by_name[name]) for name in names]
    return any(a.size != b.size for a, b in pairs) or not all(same_bytes(a, b) for a, b in pairs)


def _gains(game: tuple[str, str], one: Place, other: Place, both: Place, *, alike: bool) -> bool:
    """Whether this game needs both places. Names that look like a set of disks lower the bar."""
    match = both.games[game]
    holders = [place for place in (one, other) if game in place.games]
    if not holders:
        return True
    main = max(holders, key=lambda place: sum(file.size for file in place.games[game].files))
    extra = other if main is one else one
    brings_data = _only_in(extra, main, match.files) and _only_in(main, extra, match.files)
    helpers = _only_in(extra, main, match.helpers) if alike or not extra.games else []
    brings_helpers = not all(map(is_installer, helpers))
    if not (brings_data or brings_helpers) or _disagree(one, other, match):
        return False
    if brings_data and alike:
        return True
    before = main.outlook(game)
    notes_count = alike and not extra.games
    if not (brings_data or before.damage or (notes_count and before.notes)):
        return False
    after = both.outlook(game)
    if after.damage < before.damage or (notes_count and (after.damage, after.notes) < (before.damage, before.notes)):
        return True
    return bool(brings_data and after.kinds - before.kinds)


def _may_complete(one: Place, other: Place) -> bool:
    """By names and sizes alone, which spares a collection of whole games being recognised pair by pair."""
    if one.by_name.keys() <= other.by_name.keys() or other.by_name.keys() <= one.by_name.keys():
        return False
    return all(
        file.size == beside.by_name.get(file.name.upper(), file).size
        for place, beside in ((one, other), (other, one))
        for match in place.games.values()
        for file in match.files
    )


def _pooled(one: Place, other: Place, distance: int) -> Place | None:
    if not (one.games or other.games) and distance > REACH_WITHOUT_GAME:
        return None
    near = [part.trail for part in one.parts if trails.side_by_side(part.trail, other.folder.trail)]
    alike = any(trails.named_alike(trail, other.folder.trail) for trail in near)
    related = one.games.keys() & other.games.keys() or bool(one.games) != bool(other.games)
    if not (alike or (near and related and distance <= REACH_UNLIKE)) or not _may_complete(one, other):
        return None
    both = _merged(one, other)
    return both if any(_gains(game, one, other, both, alike=alike) for game in both.games) else None


def pool(places: Iterable[Place]) -> Iterator[Place]:
    """The places in their order, with those that belong together made one."""
    pending = list(places)[::-1]
    while pending:
        place, distance = pending.pop(), 1
        while distance <= min(REACH_ALIKE, len(pending)):
            if both := _pooled(place, pending[-distance], distance):
                del pending[-distance]
                place, distance = both, 0
            distance += 1
        yield place
