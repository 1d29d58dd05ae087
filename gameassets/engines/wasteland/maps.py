"""The maps, saved games and shop lists of game1 and game2, and of their untouched copies."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypedDict

from formats import limits
from formats.schema import word_bytes
from formats.wasteland import actions, maps, records
from formats.wasteland.executable import TILE_SETS, Build, MapPlace
from formats.wasteland.records import Record, Value, Wording
from gameassets.assets import Actor, Blob, Layer, Level, Source, TileSet
from gameassets.engines import images
from gameassets.engines.base import Items, Task, guarded, json_text, problem
from gameassets.engines.wasteland.art import Art, Loaded
from gameassets.engines.wasteland.files import DISKS
from gameassets.errors import FormatError

BAD_SUM = "its check value is wrong, so what it holds is marked as damaged"
STAND_IN_TILES = 256


class _Fields(TypedDict):
    """What the assets of one block share."""

    number: int
    group: str
    source: Source
    damaged: bool


def lost_strings(numbers: list[int]) -> str:
    return f"{len(numbers)} of its strings cannot be read and are left empty, the first being {numbers[0]}"


def _starts(data: bytes, disk: int, places: dict[int, MapPlace]) -> list[int]:
    """Where blocks begin: at each mark, and where the executable says if this file agrees with it."""
    marks = {found.start() for found in re.finditer(rb"msq%d" % disk, data)}
    marks = marks or {found.start() for found in re.finditer(rb"msq[01]", data)}
    limits.ENTRIES.check(len(marks))
    listed = {offset for offset in places if offset < len(data)}
    return sorted({0} | marks | (listed if 2 * len(listed & marks) > len(listed) else set()))


def _action_layer(found: maps.MapBlock) -> Layer:
    """Each square's class in the high byte, and its number in that class in the low one."""
    values = tuple(kind and kind << 8 | number for kind, number in zip(*found.actions(), strict=True))
    classes = {value: actions.CLASSES[value >> 8] for value in sorted(set(values) - {0})}
    actors = {value: Actor(f"{name} {value & 0xFF}", name) for value, name in classes.items()}
    return Layer("actions", values, actors=actors)


@dataclass
class GameFiles:
    files: Loaded
    art: Art
    build: Build
    wording: Wording

    def tasks(self) -> Iterator[Task]:
        present = [key for key in DISKS if key in self.files]
        if present:
            yield Task(("tileset",), self._first_source, lambda: filter(None, [self._stand_in]))
        for key in present:
            yield Task(("level", "text"), Source(self.files[key][0]), partial(self._file, key))

    @property
    def _first_source(self) -> Source:
        return next(Source(self.files[key][0]) for key in DISKS if key in self.files)

    @cached_property
    def _stand_in(self) -> TileSet | None:
        if all(number in self.art.tile_sets for number in range(TILE_SETS)):
            return None
        return images.stand_in_tiles(STAND_IN_TILES, self.art.palette, number=0, source=self._first_source)

    def _sheets(self, number: int) -> tuple[tuple[int, TileSet], ...]:
        if number not in self.art.tile_sets:
            return ((0, self._stand_in),) if self._stand_in else ()
        own = ((maps.SPRITE_TILES, self.art.tile_sets[number]),)
        return ((0, self.art.sprite_sheet), *own) if self.art.sprite_sheet else own

    def _doubt_about_tiles(self, number: int, tiles: bytes) -> str | None:
        if number not in self.art.tile_sets:
            return f"tile set {number} is not among the game's files, so the map is not drawn with its own tiles"
        if max(tiles) - maps.SPRITE_TILES >= self.art.tile_sets[number].count:
            return f"it uses tiles that tile set {number} does not have, and those squares are blank"
        if min(tiles) < maps.SPRITE_TILES and not self.art.sprite_sheet:
            return "it uses sprites, and without ic0_9.wlf those squares are blank"
        return None

    def _monster(self, monster: maps.Monster, disk: int) -> Record:
        record: Record = monster._asdict() | {"kind": records.named(maps.MONSTER_KINDS, monster.kind)}
        if (number := self.build.portraits.get((disk, monster.portrait))) is not None:
            record["picture"] = {"group": f"portraits-{disk + 1}", "number": number}
        if monster.kind in self.build.monster_sprites:
            record["sprite"] = self.build.monster_sprites[monster.kind]
        return record

    def _map_text(self, found: maps.MapBlock, disk: int, fields: _Fields) -> Items:
        lost: list[int] = []

        def strings() -> Value:
            table = found.strings(self.wording.codec)
            lost.extend(table.lost)
            return table.strings

        def monsters() -> Value:
            return [self._monster(monster, disk) for monster in found.monsters(self.wording.codec)]

        parts: Record = {}
        for name, read in (("strings", strings), ("monsters", monsters), ("npcs", partial(found.npcs, self.wording))):
            try:
                parts[name] = read()
            except FormatError as error:
                yield problem(fields["source"], f"its {name} are lost: {error}")
        if lost:
            yield problem(fields["source"], lost_strings(lost))
        parts["actions"], unreadable = found.action_records()
        if unreadable:  # no damage: editors leave such records, and the check value speaks for the block
            message = f"{len(unreadable)} of its actions cannot be read, the first being {unreadable[0]}"
            yield problem(fields["source"], message, damage=False)
        yield json_text(parts, name="map", **fields)

    def _map(self, found: maps.MapBlock, disk: int, place: MapPlace | None, fields: _Fields) -> Items:
        yield Blob(kind="raw", name="map", data=found.body, **fields)
        yield from self._map_text(found, disk, fields)
        tiles, tile_set = found.tiles(), found.directory.settings["tileset"]
        if doubt := self._doubt_about_tiles(tile_set, tiles):
            yield problem(fields["source"], doubt, damage=False)
        layers = [Layer("tiles", tuple(tiles), self._sheets(tile_set), empty=None), _action_layer(found)]
        classes = {str(value >> 8): actor.role for value, actor in layers[1].actors.items()}
        details = {**found.directory.settings, "action_classes": classes}
        if place:
            details["location"] = place.location
        plane = fields.copy()
        plane["group"] += "/planes"
        yield Blob(kind="raw", name="tiles", data=word_bytes(layers[0].values), **plane)
        side = found.directory.side
        yield Level(name="map", width=side, height=side, layers=layers, details=details, **fields)

    def _record(self, found: maps.RecordBlock, fields: _Fields) -> Items:
        yield Blob(kind="raw", name=found.name, data=found.plain, **fields)
        if found.name == maps.SAVED_GAME:
            value: Value = records.read_saved_game(found.plain, found.tail, self.wording)
        else:
            value = records.read_shop_list(found.plain, self.wording)
        yield json_text(value, name=found.name, **fields)

    def _block(self, block: bytes, disk: int, place: MapPlace | None, fields: _Fields) -> Items:
        source = fields["source"]
        try:
            found = maps.read_block(block, place and (place.side, place.tiles_offset))
        except FormatError as error:
            yield problem(source, str(error))
            if block:
                fields["damaged"] = True
                yield Blob(data=block, reason=str(error), **fields)
            return
        if not found.sum_is_right:
            yield problem(source, BAD_SUM)
            fields["damaged"] = True
        if isinstance(found, maps.MapBlock):
            yield from self._map(found, disk, place, fields)
        else:
            yield from self._record(found, fields)
        if maps.could_be_block(rest := block[found.end :]):
            yield problem(source, "the block after it has lost its mark")
            fields["damaged"] = True
            yield Blob(name="after", data=rest, reason="it follows a block, and has no msq mark of its own", **fields)

    def _file(self, key: str) -> Items:
        (name, data), disk = self.files[key], DISKS[key]
        places = {place.offset: place for place in reversed(self.build.places) if place.disk == disk}
        starts = _starts(data, disk, places)
        for number, (start, end) in enumerate(zip(starts, [*starts[1:], len(data)], strict=True)):
            fields = _Fields(number=number, group=key.lower(), source=Source(name, number, start), damaged=False)
            yield from guarded(fields["source"], partial(self._block, data[start:end], disk, places.get(start), fields))
        # Only a file that is laid out as the executable says can be held to it.
        inside = {offset for offset in places if offset < len(data)}
        if inside <= set(starts) and (lost := len(places) - len(inside)):
            yield problem(Source(name), f"{lost} of the maps that the executable lists lie past its end")
