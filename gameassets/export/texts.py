"""Which files a text becomes."""

from collections.abc import Iterator

from gameassets.assets import Text
from gameassets.export import png


def files(text: Text, stem: str) -> Iterator[tuple[str, bytes]]:
    yield f"{stem}.{text.suffix}", text.text.encode()
    if text.image:
        yield f"{stem}.png", png.still(text.image)
