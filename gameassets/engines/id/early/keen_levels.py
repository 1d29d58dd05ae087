"""Keen 1-3's levels, with the actors in them, and the tile properties."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

from PIL import Image

from formats.pixels import CLEAR, Bitmap
from gameassets.assets import Actor, Blob, Level, Source, TileSet
from gameassets.engines import images, overviews
from gameassets.engines.base import Items, Task, json_text, problem
from gameassets.engines.id.early import episodes, levels
from gameassets.engines.id.early.episodes import LEVEL_LABELS
from gameassets.engines.id.early.keen import Keen
from gameassets.engines.id.early.traits import BEHAVIOURS, SIDE, SWITCHES
from gameassets.sources import File

LARGEST_ICON = 64


def _signed(byte: int) -> int:
    return byte - 256 * (byte >= 128)


class _Scenery:
    def __init__(self, game: Keen, source: Source) -> None:
        self._game, self._source = game, source
        self._known = episodes.episode(game.files.tag, len(game.art.head.sprites) if game.art.head else 0)

    @cached_property
    def _tiles(self) -> TileSet:
        game = self._game
        return game.art.tiles or images.stand_in_tiles(
            levels.STAND_IN_TILES, game.palette, number=0, source=self._source
        )

    @cached_property
    def _icon_places(self) -> dict[int, int]:
        """For each sprite that stands for an actor, its tile on the sheet of icons."""
        known, sprites = self._known, self._game.art.sprites
        meanings = [*known.actors.values(), *known.places.values()] if known else []
        wanted = {0, known and known.map_keen, *(meaning.sprite for meaning in meanings)}
        numbers = [n for n in sprites if n in wanted and max(sprites[n].image.size) <= LARGEST_ICON]
        return {number: place for place, number in enumerate(numbers)}

    @cached_property
    def _icons(self) -> TileSet | None:
        """An actor hangs down from its place, and its feet are on the tile in which it ends."""
        sprites = self._game.art.sprites
        shown = [sprites[number].image for number in self._icon_places]
        if not shown:
            return None
        side, tiles = SIDE * -(-max(max(image.size) for image in shown) // SIDE), {}
        for place, image in enumerate(shown):
            tile = Image.new("P", (side, side), CLEAR)
            tile.paste(image, (0, -image.height % SIDE))
            tiles[place] = Bitmap(side, side, tile.tobytes(), CLEAR)
        fields = {"number": 1, "name": "actors", "group": "drawn", "source": self._source, "drop": side - SIDE}
        return images.tile_set(tiles, len(tiles), side, self._game.palette, **fields)

    def drawn(self) -> Items:
        if not self._game.art.tiles:
            yield problem(
                self._source, "the game's tiles are missing, so levels are drawn with stand-ins", damage=False
            )
            yield self._tiles
        if self._icons:
            yield self._icons

    def _switches(self, level: Level) -> Iterator[tuple[int, Actor]]:
        """A value on a switch is the way from there to its bridge. Elsewhere it is an editor's junk."""
        tiles, objects, rows = level.layers[0].values, level.layers[1], self._game.rows
        for value, column, row in overviews.places(objects, level.width, set(objects.values) - {0, episodes.PLAYER}):
            tile = tiles[row * level.width + column]
            if tile < len(rows) and rows[tile].behaviour in SWITCHES:
                x, y = column + _signed(value & 255), row + _signed(value >> 8)
                inside = 0 <= x < level.width and 0 <= y < level.height
                # A link belongs to a value, so one that two switches share cannot be drawn.
                yield (
                    value,
                    Actor("switch", "link", target=(x, y) if inside and objects.values.count(value) == 1 else None),
                )

    def _explained(self, level: Level) -> Level:
        level = replace(level, label=LEVEL_LABELS.get(level.number, ""))
        if len(level.layers) < 2:
            return level
        actors = {} if level.number in LEVEL_LABELS else dict(self._switches(level))
        for value in sorted(set(level.layers[1].values)):
            if meaning := episodes.meaning(self._known, level.number, value):
                place = None if meaning.sprite is None else self._icon_places.get(meaning.sprite)
                icon = (self._icons, place) if self._icons and place is not None else None
                actors[value] = Actor(meaning.name, meaning.role, icon)
        layers = [level.layers[0], replace(level.layers[1], actors=actors), *level.layers[2:]]
        return replace(level, layers=layers, overview=overviews.overview(layers, level.width))

    def level(self, number: int, file: File) -> Items:
        source = Source(file.name)
        return levels.assets(file.read(), self._tiles, self._explained, number=number, name=file.stem, source=source)


def _tile_properties(game: Keen, source: Source) -> Items:
    rows = [{"tile": n, **row._asdict(), "kind": BEHAVIOURS.get(row.behaviour, "")} for n, row in enumerate(game.rows)]
    yield json_text(rows, number=0, name="tile-properties", group="tables", source=source)
    yield Blob(
        kind="raw", number=0, name="tile-properties", group="tables", source=source, data=game.table, suffix="tli"
    )


def tasks(game: Keen) -> Iterator[Task]:
    if source := game.table_source:
        yield Task(("text",), source, partial(_tile_properties, game, source))
    if files := game.files.levels:
        source = Source(next(iter(files.values())).name)
        scenery = _Scenery(game, source)
        yield Task(("tileset",), source, scenery.drawn)
        yield from (Task(("level",), Source(file.name), partial(scenery.level, n, file)) for n, file in files.items())
