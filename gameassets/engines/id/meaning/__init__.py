"""What things are: labels, sprite sheets, actors, tile properties and readable help. Decoding needs none of it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from gameassets.assets import Asset, Blob, Level, Problem, Sheet, Source, Text, TileSet
from gameassets.engines.base import Deferred, Offers, Task, guarded
from gameassets.engines.id.meaning import help, sprite_sheets
from gameassets.engines.id.meaning.known_art import Art
from gameassets.engines.id.meaning.labels import Labels
from gameassets.engines.id.meaning.scenes import Scenes
from gameassets.engines.id.opened import OpenedGame


class _Explainer:
    def __init__(self, game: OpenedGame, tasks: list[Task]) -> None:
        self._game, self._art, self._labels = game, Art(tasks), Labels(game)
        self._scenes = Scenes(game, self._art, self._labels)

    def _paged(self, text: Text) -> Text:
        """A text in the executable or in a file of its own shows the pictures of the set that the game plays."""
        sets = self._game.graphics
        graphics = next((found for found in sets if found.name == text.source.file), sets[0])
        pages = help.pages(text.text, graphics, self._art, wolfenstein=self._game.wolfenstein)
        return replace(text, pages=pages) if pages else text

    def _explained(self, asset: Asset) -> Iterator[Asset]:
        """The asset with what is known of it, and then any that it brings along."""
        if isinstance(asset, Level):
            yield self._scenes.level(asset)
            return
        if isinstance(asset, TileSet):
            yield from self._scenes.tile_sets(asset)
            return
        self._art.keep(asset)
        if isinstance(asset, Text) and self._game.graphics:
            asset = self._paged(asset)
        label = self._labels.of(asset)
        yield replace(asset, label=label) if label else asset

    def work(self, task: Task) -> Offers:
        for item in task.work():
            if isinstance(item, Problem | Blob | Deferred):
                yield item
                continue
            results = list(guarded(item.source, partial(self._explained, item)))
            if isinstance(results[0], Problem):  # a failure here must not cost the asset
                yield item
            yield from results

    def sheets(self, file: str) -> Iterator[Sheet]:
        return sprite_sheets.sheets(self._art.sprites(file), self._labels)


def explain(game: OpenedGame, tasks: list[Task]) -> list[Task]:
    """The same tasks, whose assets say what they are, and further ones for the sheets."""
    explainer = _Explainer(game, tasks)
    files = dict.fromkeys(task.source.file for task in tasks if "sprite" in task.kinds)
    return [
        *(task._replace(work=partial(explainer.work, task)) for task in tasks),
        *(Task(("sheet",), Source(file), partial(explainer.sheets, file)) for file in files),
    ]
