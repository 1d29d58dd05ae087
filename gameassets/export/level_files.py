"""Which files a level becomes."""

from collections.abc import Iterator

from gameassets.assets import Level
from gameassets.export import levels, png
from gameassets.export.tiled import tmx


def files(level: Level, stem: str) -> Iterator[tuple[str, bytes]]:
    yield f"{stem}.tmx", tmx(level)
    if sheet := levels.first_sheet(level):
        yield f"{stem}.png", png.still(levels.draw(level, sheet))
