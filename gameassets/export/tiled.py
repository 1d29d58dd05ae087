"""A level as a Tiled map that refers to the exported tile sheets.

Each plane is held once, in layers named after it. Layers with the property `shows` repeat a plane for the eye.
"""

import itertools
from collections.abc import Iterator

from gameassets.assets import Actor, Layer, Level, TileSet
from gameassets.export import names, tags, tiled_sets
from gameassets.export.levels import find_tile, first_sheet

LINK_COLOUR = "#ffff55"


def _sheets(level: Level) -> dict[str, TileSet]:
    """By path: those that draw layers, then those that only hold icons."""
    drawing = [sheet for layer in level.layers for _, sheet in layer.sheets]
    icons = {id(one.icon[0]): one.icon[0] for layer in level.layers for one in layer.actors.values() if one.icon}
    return {names.stem(sheet): sheet for sheet in [*drawing, *icons.values()]}


class _Map:
    """The numbers that a map hands out to tiles, layers and objects."""

    def __init__(self, level: Level) -> None:
        first = first_sheet(level)
        self.level, self.side = level, first.side if first else 16
        self.layer_ids, self.object_ids = itertools.count(1), itertools.count(1)
        self._sheets = _sheets(level)
        sizes = map(tiled_sets.places, self._sheets.values())
        self._first_ids = dict(zip(self._sheets, itertools.accumulate(sizes, initial=1), strict=False))
        self._first_by_identity: dict[int, int] = {}
        # A tile stands for one value, the first that asks, so that a stamped tile is never in doubt.
        self._icons: dict[int, tuple[int, Actor]] = {}
        for layer in level.layers:
            for value, actor in layer.actors.items():
                if actor.icon:
                    self._icons.setdefault(self._tile_id(*actor.icon), (value, actor))

    def _tile_id(self, sheet: TileSet, number: int) -> int:
        if id(sheet) not in self._first_by_identity:
            self._first_by_identity[id(sheet)] = self._first_ids[names.stem(sheet)]
        return self._first_by_identity[id(sheet)] + number

    def tilesets(self) -> Iterator[str]:
        root = "../" * (names.folder(self.level).count("/") + 1)
        for path, sheet in self._sheets.items():
            first = self._first_ids[path]
            own = range(first, first + tiled_sets.places(sheet))
            icons = {tile - first: icon for tile, icon in self._icons.items() if tile in own}
            yield from tiled_sets.tileset(sheet, first, root, icons)

    def _cells(self, layer: Layer, values: set[int]) -> Iterator[tuple[int, int, int]]:
        """Each place that holds one of `values`: its value, and its top left in pixels."""
        for index in itertools.compress(itertools.count(), map(values.__contains__, layer.values)):
            row, column = divmod(index, self.level.width)
            yield layer.values[index], column * self.side, row * self.side

    def _look(self, value: int, actor: Actor | None) -> tuple[str, int]:
        """An object's text after its place, and how far below its cell's top it is anchored."""
        size, drop = self.side, 0
        identity: dict[str, object] = {"name": actor.name, "type": actor.role} if actor else {"name": value}
        if actor and actor.icon and self._icons[tile := self._tile_id(*actor.icon)][0] == value:
            identity["gid"] = tile
            size, drop = actor.icon[0].side, self.side  # Tiled holds a tile object by its bottom left
        return f"{tags.attributes(width=size, height=size, **identity)}>{tags.properties({'value': value})}", drop

    def _objects(self, layer: Layer, values: set[int]) -> Iterator[str]:
        looks = {value: self._look(value, layer.actors.get(value)) for value in values}
        for value, x, y in self._cells(layer, values):
            text, drop = looks[value]
            yield f'<object id="{next(self.object_ids)}" x="{x}" y="{y + drop}"{text}</object>'

    def _lines(self, layer: Layer, targets: dict[int, tuple[int, int]]) -> Iterator[str]:
        for value, x, y in self._cells(layer, set(targets)):
            column, row = targets[value]
            line = f'<polyline points="0,0 {column * self.side - x},{row * self.side - y}"/>'
            middle = f'x="{x + self.side // 2}" y="{y + self.side // 2}"'
            yield f'<object id="{next(self.object_ids)}" {middle}>{line}</object>'

    def _group(self, name: str, objects: Iterator[str], shows: str = "", **style: object) -> Iterator[str]:
        yield tags.opening("objectgroup", id=next(self.layer_ids), name=name, **style)
        if shows:
            yield tags.properties({"shows": shows})
        yield from objects
        yield "</objectgroup>"

    def _tile_layer(self, layer: Layer, tiles: dict[int, tuple[TileSet, int] | None]) -> Iterator[str]:
        text = {value: str(self._tile_id(*tile) if tile else 0) for value, tile in tiles.items()}
        cells, width = list(map(text.__getitem__, layer.values)), self.level.width
        yield tags.opening("layer", id=next(self.layer_ids), name=layer.name, width=width, height=len(cells) // width)
        yield '<data encoding="csv">'
        yield ",\n".join(",".join(cells[start : start + width]) for start in range(0, len(cells), width))
        yield "</data></layer>"

    def plane(self, layer: Layer) -> Iterator[str]:
        """Values that a tile stands for go in a tile layer. The others become objects, so that none is lost."""
        tiles = {value: find_tile(layer, value) for value in set(layer.values)}
        loose = {value for value, tile in tiles.items() if not tile and value != layer.empty}
        if not layer.sheets:
            yield from self._group(layer.name, self._objects(layer, loose))
            return
        yield from self._tile_layer(layer, tiles)
        if loose:
            yield from self._group(f"{layer.name} without tiles", self._objects(layer, loose))

    def views(self, layer: Layer) -> Iterator[str]:
        """The actors of a tile layer as named objects, and a line for each link."""
        present = {value: layer.actors[value] for value in layer.actors.keys() & layer.values} if layer.actors else {}
        if tiled := {value for value in present if find_tile(layer, value)}:
            # Hidden, or an actor erased from the tile layer would seem to stay.
            yield from self._group(
                f"{layer.name} by name", self._objects(layer, tiled), layer.name, visible=0, locked=1
            )
        if targets := {value: actor.target for value, actor in present.items() if actor.target}:
            lines = self._lines(layer, targets)
            yield from self._group(f"{layer.name} links", lines, layer.name, color=LINK_COLOUR, locked=1)


def tmx(level: Level) -> bytes:
    parts = _Map(level)
    lines = [tags.properties({"name": level.name, **level.details}), *parts.tilesets()]
    for write in (parts.plane, parts.views):
        for layer in level.layers:
            lines += write(layer)
    head = tags.opening(
        "map",
        version="1.10",
        orientation="orthogonal",
        renderorder="right-down",
        width=level.width,
        height=level.height,
        tilewidth=parts.side,
        tileheight=parts.side,
        infinite=0,
        nextlayerid=next(parts.layer_ids),
        nextobjectid=next(parts.object_ids),
    )
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', head, *lines, "</map>\n"]).encode()
