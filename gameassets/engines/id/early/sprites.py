"""Sprites as assets, alone and on sheets."""

import itertools
import re
from collections.abc import Iterator, Sequence

from gameassets.assets import Loop, Picture, Sheet, Source
from gameassets.engines.sheets import Cel, sprite_sheet
from gameassets.errors import FormatError

ACTOR_LETTERS = 3  # neighbours whose names agree in so many show one actor
OTHERS = "others"


def in_pixels(values: Sequence[int], unit: int) -> list[float]:
    return [value / unit if value % unit else value // unit for value in values]


def from_pixels(values: Sequence[float], unit: int, what: str) -> tuple[int, ...]:
    scaled = tuple(value * unit for value in values)
    if any(value != int(value) or not -0x8000 <= value < 0x8000 for value in scaled):
        steps = "whole numbers" if unit == 1 else f"steps of 1/{unit}"
        raise FormatError(f"its {what} must lie from {-0x8000 // unit:,} to {0x7FFF // unit:,}, in {steps}")
    return tuple(map(int, scaled))


def _shared_start(names: Sequence[str]) -> str:
    letters = itertools.takewhile(lambda column: len(set(column)) == 1, zip(*names, strict=False))
    return "".join(column[0] for column in letters)


def _by_actor(sprites: Sequence[Picture]) -> dict[str, list[Picture]]:
    actors: dict[str, list[Picture]] = {}
    for _, group in itertools.groupby(sprites, lambda sprite: sprite.name[:ACTOR_LETTERS]):
        run = list(group)
        name = _shared_start([sprite.name for sprite in run]).rstrip("0123456789") if len(run) > 1 else OTHERS
        actors.setdefault(name, []).extend(run)
    return actors


def _loops(sprites: Sequence[Picture]) -> Iterator[Loop]:
    """Neighbours whose names differ only in their last digits."""
    first = 0
    for name, group in itertools.groupby(re.sub(r"[0-9]+$", "", sprite.name) for sprite in sprites):
        count = len(list(group))
        if name and count > 1:
            yield Loop(name, first, first + count - 1)
        first += count


def _cel(sprite: Picture) -> Cel:
    x, y = sprite.details.get("offset", (0, 0))
    return Cel(f"{sprite.number:03}-{sprite.name}".removesuffix("-"), sprite.image, (-x, -y))


def sheets(sprites: Sequence[Picture], source: Source) -> Iterator[Sheet]:
    """One for each actor that the names show. Sprites without names share one."""
    for number, (name, cels) in enumerate(_by_actor(sprites).items()):
        yield sprite_sheet(
            list(map(_cel, cels)),
            list(_loops(cels)),
            number=number,
            name=name,
            source=source,
            details={"sprites": [sprite.number for sprite in cels]},
            damaged=any(sprite.damaged for sprite in cels),
        )
