"""The assets of a VSWAP file."""

from collections.abc import Iterator
from functools import partial

from formats.id.vswap import SAMPLE_RATE, Vswap, read_sprite, read_wall
from gameassets.assets import Blob, Picture, Sound, Source
from gameassets.engines import images
from gameassets.engines.base import Items, Task, problem
from gameassets.engines.id.chunked import join_groups
from gameassets.errors import FormatError

LOST = "lost: it lies past the end of the file, which may have been cut short"


def _picture(vswap: Vswap, page: int, group: str, palette: bytes, source: Source) -> Items:
    if not vswap.readable(page):
        raise FormatError(LOST)
    data = vswap.page(page)
    yield Blob(kind="raw", number=page, group=join_groups(group, "pages"), source=source, data=data)
    if page in vswap.walls:
        yield Picture(
            kind="wall", number=page, group=group, source=source, image=images.to_image(read_wall(data), palette)
        )
    else:
        image = images.masked_image(*read_sprite(data), palette)
        yield Picture(kind="sprite", number=page - vswap.sprites.start, group=group, source=source, image=image)


def _sounds(name: str, vswap: Vswap, group: str) -> Items:
    lost = [page for page in vswap.sound_pages if vswap.exists(page) and not vswap.readable(page)]
    yield from (problem(Source(name, page), LOST) for page in lost)
    for place in vswap.sounds():
        if not set(lost).isdisjoint(place.pages):
            continue
        source = Source(name, place.pages.start, vswap.offsets[place.pages.start])
        yield Sound(
            number=place.number,
            group=join_groups(group, "digitised"),
            source=source,
            samples=vswap.samples(place),
            rate=SAMPLE_RATE,
            damaged=place.length is None,
        )


def tasks(name: str, vswap: Vswap, group: str, palette: bytes) -> Iterator[Task]:
    for pages, kind in ((vswap.walls, "wall"), (vswap.sprites, "sprite")):
        for page in filter(vswap.exists, pages):
            source = Source(name, page, vswap.offsets[page])
            yield Task((kind,), source, partial(_picture, vswap, page, group, palette, source))
    yield Task(("sound",), Source(name), partial(_sounds, name, vswap, group))
