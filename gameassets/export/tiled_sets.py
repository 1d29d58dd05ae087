"""A tile sheet as a tile set within a Tiled map: its picture, animations, collision shapes and properties."""

import posixpath
from collections.abc import Iterator, Mapping
from functools import lru_cache

from gameassets.assets import Actor, TileSet, TileTraits
from gameassets.export import names, tags

Outline = tuple[tuple[int, int], ...]


def places(sheet: TileSet) -> int:
    """Tiled counts the unused end of the last row too."""
    return sheet.columns * (sheet.image.height // sheet.side)


def _shape(number: int, outline: Outline) -> str:
    (left, top), (right, bottom) = min(outline), max(outline)
    if len(outline) == 4 and set(outline) == {(left, top), (right, top), (right, bottom), (left, bottom)}:
        return f'<object id="{number}" x="{left}" y="{top}" width="{right - left}" height="{bottom - top}"/>'
    points = " ".join(f"{x},{y}" for x, y in outline)
    kind = "polygon" if len(outline) > 2 else "polyline"
    return f'<object id="{number}" x="0" y="0"><{kind} points="{points}"/></object>'


@lru_cache(maxsize=1024)
def _behaviour(values: tuple[tuple[str, object], ...], outlines: tuple[Outline, ...]) -> str:
    """Thousands of tiles share a few dozen of these."""
    shapes = "".join(_shape(number, outline) for number, outline in enumerate(outlines, 1))
    return tags.properties(dict(values)) + (shapes and f'<objectgroup draworder="index">{shapes}</objectgroup>')


def _tile(number: int, traits: TileTraits, role: str = "") -> str:
    frames = "".join(f'<frame tileid="{tile}" duration="{duration}"/>' for tile, duration in traits.frames)
    behaviour = _behaviour(tuple(traits.properties.items()), traits.outlines)
    head = f'<tile id="{number}"{role and tags.attributes(type=role)}>'
    return f"{head}{behaviour}{frames and f'<animation>{frames}</animation>'}</tile>"


class _ByIdentity:
    """A sheet as the key of a cache."""

    def __init__(self, sheet: TileSet) -> None:
        self.sheet = sheet

    def __hash__(self) -> int:
        return id(self.sheet)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ByIdentity) and other.sheet is self.sheet


@lru_cache(maxsize=4)
def _tiles(key: _ByIdentity) -> dict[int, str]:
    """Every map of a game repeats them."""
    return {number: _tile(number, traits) for number, traits in key.sheet.traits.items()}


def tileset(sheet: TileSet, first_id: int, root: str, icons: Mapping[int, tuple[int, Actor]]) -> Iterator[str]:
    """`icons` has, for each tile that stands for an actor, its value and the actor. `root` leads to the game's folder.

    An object stamped from such a tile inherits its class and its value.
    """
    path = names.stem(sheet)
    shape = {"tilewidth": sheet.side, "tileheight": sheet.side, "tilecount": places(sheet), "columns": sheet.columns}
    yield tags.opening("tileset", firstgid=first_id, name=posixpath.basename(path), **shape)
    if sheet.drop:
        yield tags.empty("tileoffset", x=0, y=sheet.drop)
    yield tags.empty("image", source=f"{root}{path}.png", width=sheet.image.width, height=sheet.image.height)
    tiles = dict(_tiles(_ByIdentity(sheet)))
    for number, (value, actor) in icons.items():
        traits = sheet.traits.get(number, TileTraits())
        described = traits._replace(properties={**traits.properties, "actor": actor.name, "value": value})
        tiles[number] = _tile(number, described, actor.role)
    yield from map(tiles.__getitem__, sorted(tiles))
    yield "</tileset>"
