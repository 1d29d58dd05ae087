"""The game's pictures and fonts, for the assets that are made of other assets."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from gameassets.assets import Asset, Font, Picture
from gameassets.engines.base import Task

KEPT_PIXELS = 16 << 20


class Art:
    """Keeps what has passed by. Whatever has not, as when another process had its task, is decoded again."""

    def __init__(self, tasks: Iterable[Task]) -> None:
        self._tasks: dict[str, dict[int, Task]] = defaultdict(dict)
        for task in tasks:
            if isinstance(task.source.chunk, int) and not {"picture", "sprite", "font"}.isdisjoint(task.kinds):
                self._tasks[task.source.file][task.source.chunk] = task
        self._kept: dict[tuple[str, int | str | None], Picture | Font] = {}
        self._room = KEPT_PIXELS

    def keep(self, asset: Asset) -> None:
        if isinstance(asset, Picture | Font) and asset.image.width * asset.image.height <= self._room:
            self._room -= asset.image.width * asset.image.height
            self._kept[asset.source.file, asset.source.chunk] = asset

    def at(self, file: str, chunk: int) -> Picture | Font | None:
        """None if the chunk is neither, or is damaged: its own task says so."""
        if (file, chunk) in self._kept:
            return self._kept[file, chunk]
        task = self._tasks[file].get(chunk)
        for item in task.run() if task else ():
            if isinstance(item, Picture | Font):
                self.keep(item)
                return item
        return None

    def sprites(self, file: str) -> Iterator[Picture]:
        for chunk, task in self._tasks[file].items():
            if "sprite" in task.kinds and isinstance(found := self.at(file, chunk), Picture) and found.kind == "sprite":
                yield found
