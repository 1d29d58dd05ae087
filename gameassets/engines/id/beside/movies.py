"""Blake Stone's movies."""

import itertools
from collections.abc import Callable

from formats.id import movie
from formats.pixels import Bitmap
from gameassets.assets import Animation, Blob, Source
from gameassets.engines.base import Items, problem
from gameassets.engines.images import to_image
from gameassets.sources import File


def matches(file: File) -> bool:
    return movie.matches(file.head)


def _milliseconds(ticks: int) -> int:
    return round(1000 * ticks / movie.TICK_RATE)


def assets(file: File, palette_of: Callable[[Bitmap], bytes], number: int) -> Items:
    data, source = file.read(), Source(file.name)
    found = movie.read_movie(data)
    if found.fault:
        yield problem(source, f"all after its first {len(found.frames):,} frames is lost: {found.fault}")
    if not found.frames:
        reason = found.fault or "the movie has no frames"
        yield Blob(number=number, name=file.name, group="movies", source=source, data=data, suffix="", reason=reason)
        return
    palette = palette_of(found.frames[len(found.frames) // 2])
    # Rounding the moments, and not the lengths, keeps a long movie in time.
    moments = map(_milliseconds, itertools.accumulate(found.ticks, initial=0))
    yield Animation(
        number=number,
        name=file.stem,
        group="movies",
        source=source,
        frames=[to_image(frame, palette) for frame in found.frames],
        durations=[end - start for start, end in itertools.pairwise(moments)],
        loops=False,
        details={"sounds": [{"at": _milliseconds(tick), "effect": effect} for tick, effect in found.sounds]},
        damaged=bool(found.fault),
    )
