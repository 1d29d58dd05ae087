"""A level as a Tiled map that refers to the exported tile sheets."""

import html
import posixpath
from collections.abc import Iterator, Mapping

from gameassets.assets import Layer, Level
from gameassets.export import names
from gameassets.export.levels import find_tile, first_sheet
from gameassets.export.printable import printable


def _open(tag: str, **attributes: object) -> str:
    pairs = (f' {key}="{html.escape(printable(str(value)))}"' for key, value in attributes.items())
    return f"<{tag}{''.join(pairs)}>"


def _empty(tag: str, **attributes: object) -> str:
    return _open(tag, **attributes)[:-1] + "/>"


def _properties(values: Mapping[str, object]) -> str:
    kinds = {name: "int" if isinstance(value, int) else "string" for name, value in values.items()}
    rows = (_empty("property", name=name, type=kinds[name], value=value) for name, value in values.items())
    return f"<properties>{''.join(rows)}</properties>"


def _layer(
    layer: Layer, width: int, side: int, first_ids: Mapping[str, int], ids: Iterator[int], things: Iterator[int]
) -> Iterator[str]:
    """Values that a tile stands for go in a tile layer. The others become objects, so that none is lost."""
    tiles = {value: find_tile(layer, value) for value in set(layer.values)}
    if layer.sheets:
        firsts = {id(sheet): first_ids[names.stem(sheet)] for _, sheet in layer.sheets}
        text = {value: str(firsts[id(tile[0])] + tile[1] if tile else 0) for value, tile in tiles.items()}
        cells = [text[value] for value in layer.values]
        yield _open("layer", id=next(ids), name=layer.name, width=width, height=len(cells) // width)
        yield '<data encoding="csv">'
        yield ",\n".join(",".join(cells[start : start + width]) for start in range(0, len(cells), width))
        yield "</data></layer>"
    loose = {value for value, tile in tiles.items() if not tile and value != layer.empty}
    if loose or not layer.sheets:
        yield _open("objectgroup", id=next(ids), name=f"{layer.name} without tiles" if layer.sheets else layer.name)
        labels = {value: _properties({"value": value}) for value in loose}
        for index, value in enumerate(layer.values):
            if value in loose:
                y, x = divmod(index, width)
                place = f'x="{x * side}" y="{y * side}" width="{side}" height="{side}"'
                yield f'<object id="{next(things)}" name="{value}" {place}>{labels[value]}</object>'
        yield "</objectgroup>"


def tmx(level: Level) -> bytes:
    first = first_sheet(level)
    side = first.side if first else 16
    lines = [_properties({"name": level.name, **level.details})]
    first_ids: dict[str, int] = {}
    next_id = 1
    for sheet in (sheet for layer in level.layers for _, sheet in layer.sheets):
        path = names.stem(sheet)
        if path not in first_ids:
            first_ids[path] = next_id
            places = sheet.columns * (sheet.image.height // side)
            source = "../" * (names.folder(level).count("/") + 1) + f"{path}.png"
            shape = {"tilewidth": side, "tileheight": side, "tilecount": places, "columns": sheet.columns}
            lines.append(_open("tileset", firstgid=next_id, name=posixpath.basename(path), **shape))
            lines.append(
                _empty("image", source=source, width=sheet.image.width, height=sheet.image.height) + "</tileset>"
            )
            next_id += places
    layer_ids, object_ids = iter(range(1, 1 << 31)), iter(range(1, 1 << 31))
    for layer in level.layers:
        lines += _layer(layer, level.width, side, first_ids, layer_ids, object_ids)
    head = _open(
        "map",
        version="1.10",
        orientation="orthogonal",
        renderorder="right-down",
        width=level.width,
        height=level.height,
        tilewidth=side,
        tileheight=side,
        infinite=0,
        nextlayerid=next(layer_ids),
        nextobjectid=next(object_ids),
    )
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', head, *lines, "</map>\n"]).encode()
