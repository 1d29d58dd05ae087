"""Reads a rebuilt game back. It must hold each edit, and be otherwise as it was."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from gameassets.assets import Asset, Problem
from gameassets.edits import content
from gameassets.engines.base import Item
from gameassets.export import names
from gameassets.rebuilding.comparison import Found

Key = tuple[str, str, int]


def _key(asset: Asset) -> Key:
    return asset.kind, asset.group, asset.number


def _is_kept_by_game(asset: Asset) -> bool:
    """As opposed to being made from others, and so changing with them."""
    return asset.kind not in ("raw", "sheet", "animation") and not asset.is_drawn


@dataclass
class State:
    """What a game holds, in little memory."""

    digests: dict[Key, bytes] = field(default_factory=dict)
    origins: dict[Key, tuple[str, int | str | None]] = field(default_factory=dict)
    stems: dict[Key, str] = field(default_factory=dict)
    damage: list[Problem] = field(default_factory=list)

    def add(self, item: Item) -> None:
        if isinstance(item, Problem):
            self.damage += [item] * item.damage
        elif _is_kept_by_game(item):
            key = _key(item)
            self.digests[key], self.stems[key] = content.digest(item), names.stem(item)
            self.origins[key] = item.source.file, item.source.chunk


def faults(was: State, now: State, applied: Iterable[Found]) -> Iterator[tuple[str, str]]:
    """Each with the path that it concerns."""
    edits = {_key(found.edit.before): found for found in applied}
    for key, found in edits.items():
        if now.digests.get(key) != content.digest(found.edit.after):
            yield found.paths[0], "read back from the rebuilt game, it is not as it was edited"
    # One chunk can hold several assets, as a view holds a cel and its mirror image.
    touched = {was.origins.get(key) for key in edits}
    for key, digest in was.digests.items():
        if was.origins[key] not in touched and now.digests.get(key) != digest:
            yield was.stems[key], "it was not edited, but read back from the rebuilt game it is lost or changed"
    if len(now.damage) > len(was.damage):
        known = {problem.message for problem in was.damage}
        new = next((problem for problem in now.damage if problem.message not in known), now.damage[-1])
        yield "", f"the rebuilt game would be damaged ({new})"
