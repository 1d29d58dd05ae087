"""A map as Tiled saves it, as a level with the game's layers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from formats import limits
from gameassets.assets import Layer, Level
from gameassets.edits.tiled_cells import cells
from gameassets.edits.tiled_document import Document, number, properties
from gameassets.errors import FormatError
from gameassets.export import names
from gameassets.export.printable import printable
from gameassets.export.tiled import tmx

LARGEST_VALUE = 0xFFFF


def _whole(text: str | None) -> int | None:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else None


class _Plane:
    """Gathers one of the game's layers from the map's tile layer and objects."""

    def __init__(self, document: Document, before: Level, layer: Layer, size: tuple[int, int]) -> None:
        self._document, self._before, self._layer, self._size = document, before, layer, size
        self._sheets = [
            (names.stem(drawing), first, sheet)
            for first, sheet in layer.sheets
            for drawing in (sheet, sheet.redraws)
            if drawing
        ]
        self._present = set(layer.values)
        self._values: dict[int, int] = {}  # by cell

    def _error(self, cell: int, reason: object) -> FormatError:
        y, x = divmod(cell, self._size[0])
        return FormatError(f"cell ({x}, {y}) of layer {self._layer.name} {reason}")

    def _tile_value(self, global_id: int) -> int:
        sheet, place = self._document.tile(global_id)
        for path, first, own in self._sheets:
            # A map that was saved elsewhere has a longer way to the same picture.
            if not f"/{sheet.picture}".endswith(f"/{path}"):
                continue
            if place >= own.count and first + place not in self._present:
                raise FormatError(f"holds tile {place:,}, which does not exist: the sheet has {own.count:,}")
            return first + place
        value = _whole(properties(sheet.tiles[place]).get("value")) if place in sheet.tiles else None
        if value is not None and value in self._layer.actors:
            return value
        raise FormatError(f"holds tile {place:,} of {sheet.picture or 'a sheet'}, which is not one of this layer's")

    def add_tiles(self, element: Element) -> None:
        found = cells(element, self._size[0] * self._size[1])
        values = {}
        for global_id in dict.fromkeys(filter(None, found)):
            try:
                values[global_id] = self._tile_value(global_id)
            except FormatError as error:
                raise self._error(found.index(global_id), error) from None
        for cell, global_id in enumerate(found):
            if global_id:
                self._put(cell, values[global_id])

    def _put(self, cell: int, value: int) -> None:
        if self._values.setdefault(cell, value) != value:
            raise self._error(cell, f"holds both {self._values[cell]} and {value}, where the game has room for one")

    def _cell(self, thing: Element) -> int:
        """The one that it mostly covers. Tiled holds a tile object by its bottom left."""
        root, (width, height) = self._document.root, self._size
        across, down = max(1, number(root, "tilewidth")), max(1, number(root, "tileheight"))
        x = number(thing, "x", 0) + min(across, number(thing, "width", 0)) / 2
        y = number(thing, "y", 0) + min(down, number(thing, "height", 0)) / (-2 if thing.get("gid") else 2)
        column, row = int(x // across), int(y // down)
        if not (0 <= column < width and 0 <= row < height):
            raise FormatError(f"object {thing.get('id')} of layer {self._layer.name} lies outside the map")
        return row * width + column

    def _object_value(self, thing: Element, cell: int) -> int:
        """Its property, its icon and a numeric name each give a value. Where they differ, the changed one counts."""
        stated, global_id = properties(thing).get("value"), int(number(thing, "gid", 0))
        if number(thing, "rotation", 0) % 360:
            raise FormatError("holds a turned object, which the game cannot draw")
        own = _whole(stated)
        if stated is not None and (own is None or own > LARGEST_VALUE):
            raise FormatError(f"holds an object whose value is not a number from 0 to {LARGEST_VALUE:,}")
        if global_id and own is not None:
            sheet, place = self._document.tile(global_id)
            other = _whole(properties(sheet.tiles[place]).get("value")) if place in sheet.tiles else None
        else:
            other = self._tile_value(global_id) if global_id else _whole(thing.get("name"))
        if own is None:
            if other is None or other > LARGEST_VALUE:
                raise FormatError("holds an object with no value property")
            return other
        unmoved = self._size == (self._before.width, self._before.height) and self._layer.values[cell] == own
        return other if other is not None and other <= LARGEST_VALUE and unmoved else own

    def add_objects(self, element: Element) -> None:
        for thing in element.findall("object"):
            cell = self._cell(thing)
            try:
                value = self._object_value(thing, cell)
            except FormatError as error:
                raise self._error(cell, error) from None
            self._put(cell, value)

    def layer(self) -> Layer:
        values = [self._layer.empty or 0] * (self._size[0] * self._size[1])
        for cell, value in self._values.items():
            values[cell] = value
        return replace(self._layer, values=tuple(values))


def _layer_name(element: Element) -> str:
    return element.get("name", "").removesuffix(" without tiles")


def _other_edits(document: Document, before: Level, strange: list[Element], count: int) -> Iterator[str]:
    for element in strange:
        if "shows" not in properties(element) and (
            any(cells(element, count)) if element.tag == "layer" else element.find("object") is not None
        ):
            yield f"the game has no layer {element.get('name')}"
    own = {sheet.picture: sheet for sheet in Document(tmx(before), lambda path: b"").sheets}
    for sheet in document.sheets:
        # A map of release 1.0.0 says nothing of its tiles.
        if sheet.tiles and sheet.picture in own and sheet.behaviour != own[sheet.picture].behaviour:
            yield f"the animations, shapes and properties of the tiles of {sheet.picture} cannot be put back"


def read(data: bytes, before: Level, beside: Callable[[str], bytes]) -> tuple[Level, list[str]]:
    """The level, and what else was changed in the map and has no place in it."""
    document = Document(data, beside)
    root = document.root
    if root.get("infinite") == "1" or root.get("orientation", "orthogonal") != "orthogonal":
        raise FormatError("the game needs a map that is orthogonal and not infinite; see Map Properties in Tiled")
    width, height = int(number(root, "width")), int(number(root, "height"))
    if min(width, height) < 1:
        raise FormatError("the map has no cells")
    limits.check_level(width, height)

    groups = [root, *root.iter("group")]
    elements = [element for group in groups for element in group if element.tag in ("layer", "objectgroup")]
    limits.EDITED_PIXELS.check(width * height * sum(element.tag == "layer" for element in elements))
    layers = []
    for layer in before.layers:
        own = [element for element in elements if _layer_name(element) == layer.name]
        if not own:
            raise FormatError(f"its layer {layer.name} was deleted or renamed")
        plane = _Plane(document, before, layer, (width, height))
        for element in own:
            (plane.add_tiles if element.tag == "layer" else plane.add_objects)(element)
        layers.append(plane.layer())

    known = {layer.name for layer in before.layers}
    strange = [element for element in elements if _layer_name(element) not in known]
    name = properties(root).get("name", before.name)
    name = before.name if name in (before.name, printable(before.name)) else name.strip()
    level = replace(before, name=name, width=width, height=height, layers=layers)
    return level, list(_other_edits(document, before, strange, width * height))
