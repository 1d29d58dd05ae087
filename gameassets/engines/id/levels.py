"""The levels of a map file, and the tiles that each plane is drawn with."""

from collections.abc import Iterator
from functools import cached_property, partial

from formats.id.maps import LevelInfo
from formats.id.text import recoded
from formats.schema import words
from gameassets.assets import Blob, Layer, Level, Problem, Source, TileSet
from gameassets.engines import images
from gameassets.engines.base import Items, Task, problem
from gameassets.engines.id import plans
from gameassets.engines.id.chunked import join_groups
from gameassets.engines.id.graphics import Graphics
from gameassets.engines.id.opened import OpenedGame
from gameassets.errors import FormatError

STAND_IN_TILES = 4608
STRAY_TILES = 20  # one missing tile in more than so many is a slip of the level's author


class Scenery:
    def __init__(self, game: OpenedGame, graphics: list[Graphics]) -> None:
        self._source, self._wolfenstein = Source(game.levels[0].name), game.wolfenstein
        self._vswap = game.pages[0].vswap if game.pages else None
        self._graphics = [one for one in graphics if any(map(one.chunks.readable, one.layout.tiles))]
        self._game, self._palette = game, game.levels[0].palette

    @cached_property
    def _drawn(self) -> list[TileSet]:
        """The sheets that we make for lack of the game's own."""
        if self._wolfenstein:
            plan = plans.plan_tiles(self._vswap, self._game.known, self._palette, self._source)
            return [plan, plans.marker_tiles(self._palette, self._source)]
        if self._graphics:
            return []
        return [images.stand_in_tiles(STAND_IN_TILES, self._palette, number=0, source=self._source)]

    def tasks(self) -> Iterator[Task]:
        """The sheets that we draw, then the levels."""
        yield Task(("tileset",), self._source, lambda: self._drawn)
        for index, found in enumerate(self._game.levels):
            for slot, offset in found.maps.offsets.items():
                source = Source(found.name, slot, offset)
                yield Task(("level",), source, partial(self._level, index, slot, source))

    def _graphics_for(self, level_set: int) -> Graphics | None:
        return self._graphics[min(level_set, len(self._graphics) - 1)] if self._graphics else None

    def layer(self, level_set: int, plane: int, values: tuple[int, ...], *, has_foreground: bool) -> Layer:
        sheet: TileSet | None = None
        # The Catacomb games have no plane 1. Their tiles are the editor's icons: walls, doors, monsters, the start.
        names = ("background", "foreground", "info") if has_foreground else ("walls", "", "objects")
        if self._wolfenstein:
            names = ("walls", "objects", "extra")
            sheet = self._drawn[plane] if plane < 2 else None
        elif plane < (2 if has_foreground else 3):
            graphics = self._graphics_for(level_set)
            sheet = graphics.sheet(masked=plane > 0) if graphics else self._drawn[0]
        name = names[plane] if plane < len(names) else f"plane{plane}"
        return Layer(name, values, ((0, sheet),) if sheet else (), 0 if plane else None)

    def _lacks_tiles(self, level_set: int, layer: Layer) -> bool:
        """A second witness to the pairing of levels with tiles, and to where the masked ones begin."""
        graphics = self._graphics_for(level_set)
        if not graphics or layer.name not in ("background", "foreground"):
            return False
        used, masked = set(layer.values) - {0}, graphics.layout.masked_tiles
        if layer.name == "background":  # one that is all black may be sparse
            lacking = sum(value >= len(graphics.layout.tiles) for value in used)
        else:
            lacking = sum(value >= len(masked) or not graphics.chunks.exists(masked[value]) for value in used)
        return lacking * STRAY_TILES > len(used)

    def _planes(self, level_set: int, record: LevelInfo, source: Source) -> Iterator[Layer | Blob | Problem]:
        found = self._game.levels[level_set]
        assert isinstance(source.chunk, int)
        for index in (index for index, length in enumerate(record.plane_lengths) if length):
            try:
                plane = found.maps.plane(record, index)
            except FormatError as error:
                yield problem(source, f"plane {index} is lost: {error}")
                continue
            if not plane.fits:
                yield problem(source, f"plane {index} holds more than the level's size, so it is marked as damaged")
            yield self.layer(level_set, index, words(plane.data), has_foreground=bool(record.plane_lengths[1]))
            yield Blob(
                kind="raw",
                number=found.maps.planes * source.chunk + index,
                name=f"level{source.chunk}-plane{index}",
                group=join_groups(found.group, "levels"),
                source=source,
                data=plane.data,
                damaged=not plane.fits,
            )

    def _level(self, level_set: int, slot: int, source: Source) -> Items:
        found = self._game.levels[level_set]
        if not 0 < found.maps.offsets[slot] < len(found.maps.data):
            raise FormatError("lost: the level lies outside the file, which may have been cut short")
        record = found.maps.record(slot)
        parts = list(self._planes(level_set, record, source))
        layers = [part for part in parts if isinstance(part, Layer)]
        yield from (part for part in parts if not isinstance(part, Layer))
        if any(self._lacks_tiles(level_set, layer) for layer in layers):
            message = "many of its tiles are not in the graphics file and are left blank; it may be of another release"
            yield problem(source, message, damage=False)
        if layers:
            yield Level(
                number=slot,
                name=recoded(record.name, self._game.options.codec).strip(),
                group=found.group,
                source=source,
                width=record.width,
                height=record.height,
                layers=layers,
                damaged=any(isinstance(part, Problem) for part in parts),
            )
