"""The levels of a map file, and the tiles that each plane is drawn with."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial

from formats.id.maps import MapFile
from formats.schema import words
from gameassets.assets import Blob, Layer, Level, Source, TileSet
from gameassets.engines import images
from gameassets.engines.base import Items, Task, problem
from gameassets.engines.id import plans
from gameassets.engines.id.chunked import join_groups
from gameassets.engines.id.graphics import Graphics
from gameassets.engines.id.opened import OpenedGame
from gameassets.errors import FormatError

STAND_IN_TILES = 4608

MakeLayer = Callable[[int, tuple[int, ...], bool], Layer]


class Scenery:
    def __init__(self, game: OpenedGame, graphics: list[Graphics]) -> None:
        self._source, self._doors, self._wolfenstein = Source(game.levels[0].name), game.known.doors, game.wolfenstein
        self._vswap = game.pages[0].vswap if game.pages else None
        self._graphics = [one for one in graphics if any(map(one.chunks.readable, one.layout.tiles))]
        self._palette = game.levels[0].palette

    @cached_property
    def _drawn(self) -> list[TileSet]:
        """The sheets that we make for lack of the game's own."""
        if self._wolfenstein:
            plan = plans.plan_tiles(self._vswap, self._doors, self._palette, self._source)
            return [plan, plans.marker_tiles(self._palette, self._source)]
        if self._graphics:
            return []
        return [images.stand_in_tiles(STAND_IN_TILES, self._palette, number=0, source=self._source)]

    def tasks(self) -> Iterator[Task]:
        yield Task(("tileset",), self._source, lambda: self._drawn)

    def layer(self, level_set: int, plane: int, values: tuple[int, ...], has_foreground: bool) -> Layer:
        sheet: TileSet | None = None
        # The Catacomb games have no plane 1. Their tiles are the editor's icons: walls, doors, monsters, the start.
        names = ("background", "foreground", "info") if has_foreground else ("walls", "", "objects")
        if self._wolfenstein:
            names = ("walls", "objects", "extra")
            sheet = self._drawn[plane] if plane < 2 else None
        elif plane < 2 or not has_foreground:
            graphics = self._graphics[min(level_set, len(self._graphics) - 1)] if self._graphics else None
            sheet = graphics.sheet(masked=plane > 0) if graphics else self._drawn[0]
        return Layer(names[plane], values, ((0, sheet),) if sheet else (), 0 if plane else None)


def _level(maps: MapFile, slot: int, group: str, make_layer: MakeLayer, source: Source) -> Items:
    if not 0 < maps.offsets[slot] < len(maps.data):
        raise FormatError("lost: the level lies outside the file, which may have been cut short")
    record = maps.record(slot)
    layers, damaged = [], False
    for index in (index for index, length in enumerate(record.plane_lengths) if length):
        try:
            plane = maps.plane(record, index)
        except FormatError as error:
            damaged = True
            yield problem(source, f"plane {index} is lost: {error}")
            continue
        if not plane.fits:
            damaged = True
            yield problem(source, f"plane {index} holds more than the level's size, so it is marked as damaged")
        layers.append(make_layer(index, words(plane.data), bool(record.plane_lengths[1])))
        yield Blob(
            kind="raw",
            number=3 * slot + index,
            name=f"level{slot}-plane{index}",
            group=join_groups(group, "levels"),
            source=source,
            data=plane.data,
            damaged=not plane.fits,
        )
    if layers:
        yield Level(
            number=slot,
            name=record.name.strip(),
            group=group,
            source=source,
            width=record.width,
            height=record.height,
            layers=layers,
            damaged=damaged,
        )


def tasks(name: str, maps: MapFile, group: str, make_layer: MakeLayer) -> Iterator[Task]:
    for slot, offset in maps.offsets.items():
        source = Source(name, slot, offset)
        yield Task(("level",), source, partial(_level, maps, slot, group, make_layer, source))
