"""Icons made of sprites, for a game that was sold without its editor's, as Keen 6 was."""

from collections.abc import Mapping

from PIL import Image

from formats.pixels import CLEAR, Bitmap
from gameassets.assets import TileSet
from gameassets.engines import images
from gameassets.engines.id.chunked import join_groups
from gameassets.engines.id.meaning.cast import Cast, Part
from gameassets.engines.id.meaning.known_art import Art
from gameassets.engines.id.meaning.labels import Labels
from gameassets.engines.id.opened import GraphicsSet

SIDE = 64


def _sprite_of(part: Part, labelled: Mapping[int, str]) -> int | None:
    """The first sprite whose label begins with the actor's words, the most exact of them first."""
    variant = part.detail.partition(", ")[0]
    for words in (f"{part.name}, {variant}", part.witness, f"item, {part.name}", part.name):
        for number, label in labelled.items():
            if f"{label}, ".startswith(f"{words}, "):
                return number
    return None


def sprite_icons(
    parts: Cast, masked: TileSet, graphics: GraphicsSet, labels: Labels, art: Art
) -> dict[int, tuple[TileSet, int]]:
    """By value, for the parts that have a labelled sprite. An actor stands on its place, and reaches up and right."""
    places = labels.shelf(graphics.name, "sprite").places
    labelled = {number: places[number].line.label for number in sorted(places)}
    wanted = {value: number for value, part in parts.items() if (number := _sprite_of(part, labelled)) is not None}
    tiles: dict[int, Bitmap] = {}  # one for each value, since a tile stands for its value in Tiled
    for value, number in sorted(wanted.items()):
        sprite = art.at(graphics.name, graphics.layout.sprites.first + number)
        if sprite and max(sprite.image.size) <= SIDE:
            tile = Image.new("P", (SIDE, SIDE), CLEAR)
            tile.paste(sprite.image, (0, SIDE - sprite.image.height))
            tiles[value] = Bitmap(SIDE, SIDE, tile.tobytes(), CLEAR)
    if not tiles:
        return {}
    sheet = images.tile_set(
        dict(enumerate(tiles.values())),
        len(tiles),
        SIDE,
        graphics.palette,
        number=1,
        name="actors",
        group=join_groups(masked.group, "drawn"),
        source=masked.source,
    )
    return {value: (sheet, place) for place, value in enumerate(tiles)}
