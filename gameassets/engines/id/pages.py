"""The assets of a VSWAP file."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from formats.id.vswap import SAMPLE_RATE, Vswap, read_sprite, read_wall
from gameassets.assets import Blob, Picture, Sound, Source
from gameassets.engines import images
from gameassets.engines.base import Items, Task, problem
from gameassets.engines.id.chunked import join_groups, placeholder
from gameassets.errors import FormatError

LOST = "lost: it lies past the end of the file, which may have been cut short"
FEWEST_SAMPLES = 8  # about a millisecond


def _picture(vswap: Vswap, page: int, group: str, palette: bytes, source: Source) -> Items:
    if not vswap.readable(page):
        raise FormatError(LOST)
    data = vswap.page(page)
    raw = Blob(kind="raw", number=page, group=join_groups(group, "pages"), source=source, data=data)
    yield raw
    try:
        if page in vswap.walls:
            kind, number, image = "wall", page, images.to_image(read_wall(data), palette)
        else:
            kind, number = "sprite", page - vswap.sprites.start
            image = images.masked_image(*read_sprite(data, vswap.sprite_side), palette)
    except FormatError as error:
        yield replace(raw, kind="data", reason=str(error), damaged=True)
        raise
    yield Picture(kind=kind, number=number, group=group, source=source, image=image)


def _sounds(name: str, vswap: Vswap, group: str) -> Items:
    lost = [page for page in vswap.sound_pages if vswap.exists(page) and not vswap.readable(page)]
    yield from (problem(Source(name, page), LOST) for page in lost)
    places = list(vswap.sounds())
    for place in places:
        if not set(lost).isdisjoint(place.pages):
            continue
        source = Source(name, place.pages.start, vswap.offsets[place.pages.start])
        samples = vswap.samples(place)
        if len(samples) < FEWEST_SAMPLES or samples.count(samples[0]) == len(samples):
            yield placeholder(source)
            continue
        yield Sound(
            number=place.number,
            group=join_groups(group, "digitised"),
            source=source,
            samples=samples,
            rate=SAMPLE_RATE,
            damaged=place.length is None,
        )
    listed = {page for place in places for page in place.pages}
    for page in vswap.sound_pages[:-1] if not lost else ():
        if vswap.exists(page) and page not in listed:
            source, reason = Source(name, page, vswap.offsets[page]), "the list of sounds leaves this page out"
            yield Blob(
                number=page, group=join_groups(group, "pages"), source=source, data=vswap.page(page), reason=reason
            )
            yield problem(source, f"{reason}, so it is saved as data", damage=False)


def tasks(name: str, vswap: Vswap, group: str, palette: bytes) -> Iterator[Task]:
    for pages, kind in ((vswap.walls, "wall"), (vswap.sprites, "sprite")):
        for page in filter(vswap.exists, pages):
            source = Source(name, page, vswap.offsets[page])
            yield Task((kind,), source, partial(_picture, vswap, page, group, palette, source))
    yield Task(("sound",), Source(name), partial(_sounds, name, vswap, group))
