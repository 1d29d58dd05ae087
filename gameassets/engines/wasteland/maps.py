"""The maps, saved games and shop lists of game1 and game2."""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

from formats import limits
from formats.schema import word_bytes
from formats.wasteland import maps
from formats.wasteland.blocks import EncryptedHeader
from formats.wasteland.executable import TILE_SETS, MapPlace
from gameassets.assets import Blob, Layer, Level, Source, TileSet
from gameassets.engines import images
from gameassets.engines.base import Items, Task, json_text, problem
from gameassets.engines.wasteland.art import Art, Loaded
from gameassets.errors import FormatError

BAD_SUM = "its check value is wrong, so what it holds is marked as damaged"
SAVED_GAME_BLOCK = 0x1206
STAND_IN_TILES = 256

Sheets = Callable[[int], tuple[tuple[int, TileSet], ...]]


def _whole_block(block: bytes) -> tuple[str, int, int] | None:
    """The name, encrypted size and length of a block that is not a map."""
    header = EncryptedHeader.sizeof()
    if len(block) <= header + maps.SHOP_LIST_SIZE + 128:
        return "shop list", maps.SHOP_LIST_SIZE, header + maps.SHOP_LIST_SIZE
    tail = block[header + maps.SAVED_GAME_SIZE : SAVED_GAME_BLOCK]
    if len(block) >= SAVED_GAME_BLOCK and tail.count(0) > len(tail) * 3 // 4:
        return "saved game", maps.SAVED_GAME_SIZE, SAVED_GAME_BLOCK
    return None


def _map(block: bytes, place: MapPlace | None, sheets: Sheets, common: dict[str, Any]) -> Items:
    source = common["source"]
    found = maps.read_map(block, place and (place.side, place.tiles_offset))
    if not found.sum_is_right:
        yield problem(source, BAD_SUM)
    common = common | {"damaged": not found.sum_is_right}
    yield Blob(kind="raw", name="map", data=found.body, **common)
    texts: dict[str, object] = {}
    for name, read in (("strings", found.strings), ("monsters", found.monsters)):
        try:
            texts[name] = read()
        except FormatError as error:
            yield problem(source, f"its {name} are lost: {error}")
    yield json_text(texts, name="map", **common)

    side, tiles = found.directory.side, found.tiles()
    classes, numbers = found.actions()
    layers = [
        Layer("tiles", tuple(tiles), sheets(found.directory.tileset), empty=None),
        Layer("actions", tuple(kind and kind << 8 | number for kind, number in zip(classes, numbers, strict=True))),
    ]
    details = {name: found.directory[name] for name in maps.SETTINGS} | ({"location": place.location} if place else {})
    plane: dict[str, Any] = common | {"group": f"{common['group']}/planes"}
    yield Blob(kind="raw", name="tiles", data=word_bytes(layers[0].values), **plane)
    yield Level(name="map", width=side, height=side, layers=layers, details=details, **common)


def _block(block: bytes, place: MapPlace | None, sheets: Sheets, common: dict[str, Any]) -> Items:
    whole = None if place else _whole_block(block)
    if not whole:
        yield from _map(block, place, sheets, common)
        return
    name, size, length = whole
    plain, sum_is_right = maps.read_whole(block, size)
    if not sum_is_right:
        yield problem(common["source"], BAD_SUM)
    if block[length:].strip(b"\0\x1a"):
        yield problem(common["source"], "the block after it has lost its mark")
    yield Blob(name=name, data=plain, damaged=not sum_is_right, **common)


def _starts(data: bytes, disk: int, places: dict[int, MapPlace]) -> list[int]:
    """Where blocks begin: at each mark, and where the executable says if this file agrees with it."""
    marks = {found.start() for found in re.finditer(rb"msq%d" % disk, data)}
    marks = marks or {found.start() for found in re.finditer(rb"msq[01]", data)}
    limits.ENTRIES.check(len(marks))
    listed = {offset for offset in places if offset < len(data)}
    return sorted({0} | marks | (listed if 2 * len(listed & marks) > len(listed) else set()))


def _file(key: str, name: str, data: bytes, places: dict[int, MapPlace], disk: int, sheets: Sheets) -> Items:
    starts = _starts(data, disk, places)
    for number, (start, end) in enumerate(zip(starts, [*starts[1:], len(data)], strict=True)):
        source = Source(name, number, start)
        common = {"number": number, "group": key.lower(), "source": source}
        yield from Task((), source, partial(_block, data[start:end], places.get(start), sheets, common)).run()
    if lost := sum(offset >= len(data) for offset in places):
        yield problem(Source(name), f"{lost} of the maps that the executable lists lie past its end")


def tasks(files: Loaded, places: list[MapPlace], art: Art) -> Iterator[Task]:
    present = {disk: key for disk, key in enumerate(("GAME1", "GAME2")) if key in files}
    if not present:
        return
    source = Source(files[min(present.values())][0])
    stand_in = cache(partial(images.stand_in_tiles, STAND_IN_TILES, art.palette, number=0, source=source))

    def sheets(number: int) -> tuple[tuple[int, TileSet], ...]:
        if number not in art.tile_sets:
            return ((0, stand_in()),) if len(art.tile_sets) < TILE_SETS else ()
        own = ((maps.SPRITE_TILES, art.tile_sets[number]),)
        return ((0, art.sprite_sheet), *own) if art.sprite_sheet else own

    yield Task(("tileset",), source, lambda: [stand_in()] if len(art.tile_sets) < TILE_SETS else [])
    for disk, key in present.items():
        name, data = files[key]
        own_places = {place.offset: place for place in reversed(places) if place.disk == disk}
        yield Task(("level", "text"), Source(name), partial(_file, key, name, data, own_places, disk, sheets))
