"""A sheet for each actor that has a label, and one for each run of the other sprites."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator

from gameassets.assets import Loop, Picture, Sheet
from gameassets.engines.id.meaning.catalogue import Place
from gameassets.engines.id.meaning.labels import Labels
from gameassets.engines.sheets import Cel, sprite_sheet

RUN, RUN_PIXELS = 128, 2 << 20  # the most on one sheet of sprites that have no label


def _cel(sprite: Picture, label: str = "") -> Cel:
    """Keen draws a sprite at its place plus its origin. In the 3-D games, a sprite stands on the middle of its foot."""
    origin = sprite.details.get("origin")
    pivot = (-origin[0], -origin[1]) if origin else (sprite.image.width / 2, sprite.image.height)
    return Cel(f"{sprite.number:03} {label}".rstrip(), sprite.image, pivot)


def _sheet(sprites: list[Picture], cels: list[Cel], loops: list[Loop], name: str, label: str = "") -> Sheet:
    first = min(sprites, key=lambda sprite: sprite.number)
    return sprite_sheet(
        cels,
        loops,
        number=first.number,
        name=name,
        label=label,
        group=first.group,
        source=first.source,
        details={"sprites": [sprite.number for sprite in sprites]},
        damaged=any(sprite.damaged for sprite in sprites),
    )


def _actor(subject: str, frames: list[tuple[Place, Picture]]) -> Sheet:
    """The frames of each action come together, in playing order."""
    frames = sorted(frames, key=lambda frame: (frame[0].line.frames, frame[0].step))
    loops, first = [], 0
    for label, action in itertools.groupby(place.line.label for place, _ in frames):
        count = len(list(action))
        loops.append(Loop(label.partition(", ")[2] or label, first, first + count - 1))
        first += count
    cels = [_cel(sprite, place.line.label) for place, sprite in frames]
    return _sheet([sprite for _, sprite in frames], cels, loops, subject, subject)


def _run(sprites: list[Picture]) -> Sheet:
    return _sheet(sprites, list(map(_cel, sprites)), [], f"sprites {sprites[0].number}-{sprites[-1].number}")


def sheets(sprites: Iterable[Picture], labels: Labels) -> Iterator[Sheet]:
    actors: dict[str, list[tuple[Place, Picture]]] = defaultdict(list)
    run: list[Picture] = []
    pixels = 0
    for sprite in sprites:
        if place := labels.place(sprite.source):
            actors[place.line.subject].append((place, sprite))
            continue
        area = sprite.image.width * sprite.image.height
        if run and (len(run) == RUN or pixels + area > RUN_PIXELS):
            yield _run(run)
            run, pixels = [], 0
        run.append(sprite)
        pixels += area
    if run:
        yield _run(run)
    yield from itertools.starmap(_actor, actors.items())
