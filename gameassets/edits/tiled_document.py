"""A Tiled map as a tree of elements, and the tile sets that it refers to."""

import math
import posixpath
from collections.abc import Callable
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from gameassets.errors import FormatError

FLAGS = 0xF000_0000  # flipped or turned


class _NoDoctype(ElementTree.TreeBuilder):
    """Entities, which can expand without bound, are declared there."""

    def doctype(self, name: str, pubid: str | None, system: str | None) -> None:
        raise FormatError("it has a DOCTYPE, which Tiled does not write")


def _parse(data: bytes, tag: str) -> Element:
    try:
        root = ElementTree.fromstring(data, ElementTree.XMLParser(target=_NoDoctype()))
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise FormatError(f"it is not valid XML ({error})") from None
    if root.tag != tag:
        raise FormatError(f"it is not a Tiled {tag}")
    return root


def number(element: Element, name: str, default: float | None = None) -> float:
    try:
        value = float(element.get(name, "" if default is None else default))
    except ValueError:
        value = math.nan
    if not abs(value) < 1 << 32:
        raise FormatError(f"the {name} of a <{element.tag}> is missing or no number")
    return value


def properties(element: Element) -> dict[str, str]:
    found = element.findall("properties/property")
    return {one.get("name", ""): one.get("value", one.text or "") for one in found}


def _behaviour(tile: Element) -> object:
    """Its properties, frames and shapes, apart from how Tiled spells them."""
    frames = [(number(one, "tileid"), number(one, "duration")) for one in tile.findall("animation/frame")]
    shapes = [
        ([number(one, key, 0) for key in ("x", "y", "width", "height")], [line.get("points") for line in one])
        for one in tile.findall("objectgroup/object")
    ]
    return properties(tile), frames, shapes


class TileSheet(NamedTuple):
    first_id: int
    picture: str  # the path of its picture, without the steps up or the suffix
    tiles: dict[int, Element]  # those that the map says more about

    @property
    def behaviour(self) -> dict[int, object]:
        return {place: _behaviour(tile) for place, tile in self.tiles.items()}


class Document:
    def __init__(self, data: bytes, beside: Callable[[str], bytes]) -> None:
        """`beside` reads a file by its path from the map: a tile set may have been moved out of it."""
        self.root = _parse(data, "map")
        self.sheets: list[TileSheet] = []
        for entry in self.root.findall("tileset"):
            source = entry.get("source")
            tileset = _parse(beside(source), "tileset") if source else entry
            image = tileset.find("image")
            path = "" if image is None else image.get("source", "").replace("\\", "/")
            tiles = {int(number(tile, "id")): tile for tile in tileset.findall("tile")}
            picture = posixpath.splitext(posixpath.normpath(f"/{path}"))[0][1:]
            self.sheets.append(TileSheet(int(number(entry, "firstgid")), picture, tiles))

    def tile(self, global_id: int) -> tuple[TileSheet, int]:
        """The sheet of a tile, and its number there. The reason for an error reads on from a place."""
        if global_id & FLAGS:
            raise FormatError("holds a flipped or turned tile, which the game cannot draw")
        earlier = [sheet for sheet in self.sheets if sheet.first_id <= global_id]
        if not earlier:
            raise FormatError("holds a tile that does not exist")
        sheet = max(earlier, key=lambda sheet: sheet.first_id)
        return sheet, global_id - sheet.first_id
