"""Gives levels their actors, and tile sheets their traits and icons."""

from dataclasses import replace
from functools import cached_property

from gameassets.assets import Actor, Layer, Level, TileSet
from gameassets.engines.id.meaning import catacomb, keen_actors, traits, wolfenstein
from gameassets.engines.id.meaning.known_art import Art
from gameassets.engines.id.meaning.labels import Labels
from gameassets.engines.id.opened import GraphicsSet, OpenedGame
from gameassets.errors import FormatError

TILES, MASKED_TILES = "16x16", "16x16-masked"


class Scenes:
    def __init__(self, game: OpenedGame, art: Art, labels: Labels) -> None:
        self._game, self._art, self._labels = game, art, labels
        self._graphics = {found.name: found for found in game.graphics}
        self._sheets: dict[tuple[str, str], list[TileSet]] = {}
        self._actors: dict[str, dict[int, Actor]] = {}  # by graphics file, as is the next
        self._areas: dict[str, list[list[str]]] = {}

    @cached_property
    def _plans(self) -> wolfenstein.Plans | None:
        edition = wolfenstein.edition(self._game, self._labels) if self._game.wolfenstein else None
        return wolfenstein.Plans(self._game, edition, self._art, self._labels) if edition else None

    @cached_property
    def _is_catacomb(self) -> bool:
        """Its levels have no foreground."""
        for found in self._game.levels:
            for slot in found.maps.offsets:
                try:
                    return not found.maps.record(slot).plane_lengths[1]
                except FormatError:
                    continue
        return False

    def _with_traits(self, sheet: TileSet, graphics: GraphicsSet) -> TileSet:
        """Sets of graphics and of levels go together in order, and the tile properties come with the levels."""
        layout = graphics.layout
        for own, levels in zip(self._game.graphics, self._game.levels, strict=False):
            counts, sized = (len(layout.tiles), len(layout.masked_tiles)), bool(levels.maps.tree)
            if own is graphics and (info := traits.find_tile_info(levels.properties, *counts, sized_records=sized)):
                return replace(sheet, traits=(traits.background if sheet.name == TILES else traits.foreground)(info))
        return sheet

    def _dress(self, sheet: TileSet) -> list[TileSet]:
        if sheet.name in ("plan", "markers") and self._plans:
            return [self._plans.plan(sheet) if sheet.name == "plan" else self._plans.markers(sheet)]
        if sheet.name not in (TILES, MASKED_TILES):
            return [sheet]
        if self._is_catacomb:
            plan = catacomb.plan_tiles(sheet) if sheet.name == TILES else None
            return [sheet, plan] if plan else [sheet]
        sheet = self._with_traits(sheet, self._graphics[sheet.source.file])
        actors = self._actors_of(sheet).values() if sheet.name == MASKED_TILES else ()
        icons = next((actor.icon[0] for actor in actors if actor.icon), sheet)
        return [sheet] if icons is sheet else [icons, sheet]

    def tile_sets(self, sheet: TileSet) -> list[TileSet]:
        """What is written for a sheet. Levels are drawn with the last."""
        key = sheet.source.file, sheet.name
        if key not in self._sheets:
            self._sheets[key] = self._dress(sheet)
        return self._sheets[key]

    def _known_actors(self, layer: Layer | None) -> dict[int, Actor]:
        """`layer` is the one that is drawn with masked tiles."""
        return self._actors_of(layer.sheets[0][1]) if layer and layer.sheets else {}

    def _actors_of(self, masked: TileSet) -> dict[int, Actor]:
        if (file := masked.source.file) not in self._graphics:
            return {}
        if file not in self._actors:
            self._actors[file] = keen_actors.known_actors(
                self._game, self._graphics[file], masked, self._labels, self._art
            )
        return self._actors[file]

    def _area_names(self, file: str, slot: int) -> list[str]:
        if file not in self._areas:
            self._areas[file] = catacomb.area_names(self._graphics[file]) if file in self._graphics else []
        return self._areas[file][slot] if slot < len(self._areas[file]) else []

    def level(self, level: Level) -> Level:
        layers = [
            replace(layer, sheets=tuple((first, self.tile_sets(sheet)[-1]) for first, sheet in layer.sheets))
            for layer in level.layers
        ]
        level, named = replace(level, layers=layers), {layer.name: layer for layer in layers}
        if self._game.wolfenstein:
            return self._plans.peopled(level) if self._plans else level
        if "info" in named:
            return keen_actors.peopled(level, self._known_actors(named.get("foreground")))
        if list(named) == ["walls", "objects"] and layers[0].sheets:
            names = self._area_names(layers[0].sheets[0][1].source.file, level.number)
            return catacomb.peopled(level, self._known_actors(named["objects"]), names)
        return level
