"""Which files a level becomes."""

from collections.abc import Iterator

from gameassets.assets import Level
from gameassets.export import levels, png
from gameassets.export.tiled import tmx


def files(level: Level, stem: str) -> Iterator[tuple[str, bytes]]:
    yield f"{stem}.tmx", tmx(level)
    if sheet := levels.first_sheet(level):
        picture = levels.draw(level, sheet)
        yield f"{stem}.png", png.still(picture)
        if level.overview:
            yield f"{stem}.actors.png", png.still(level.overview(picture), level=png.QUICK_COMPRESSION)
