"""Which files a text becomes."""

from collections.abc import Iterator

from gameassets.assets import Text
from gameassets.export import png
from gameassets.export.booklet import booklet
from gameassets.export.spreadsheet import spreadsheet


def files(text: Text, stem: str) -> Iterator[tuple[str, bytes]]:
    yield f"{stem}.{text.suffix}", text.text.encode()
    if text.image:
        yield f"{stem}.png", png.still(text.image)
    if text.pages:
        yield f"{stem}.html", booklet(text.pages, text.label or text.name or f"Text {text.number}")
    if text.grid:
        yield f"{stem}.csv", spreadsheet(text.grid)
