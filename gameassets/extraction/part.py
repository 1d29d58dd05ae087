"""Writes the files of some of a game's tasks. This is what a worker process does."""

from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from formats import limits
from gameassets.assets import Asset, Problem, Unread
from gameassets.discovery.game import Game
from gameassets.discovery.selection import Selection
from gameassets.discovery.unread import unread
from gameassets.engines.base import Match, Task, guarded, problem
from gameassets.export import files, manifest
from gameassets.export.output import Writer

FILE_COST = 4096  # what even an empty file takes of a disk


class Part(NamedTuple):
    game: Game
    selection: Selection
    render_music: bool
    folder: Path
    place: int = 0
    parts: int = 1


class Written(NamedTuple):
    by_task: dict[int, list[manifest.Record | Problem]]
    tables: list[manifest.Record]
    details: dict[str, Any]
    unread: list[Unread]
    checksums: dict[str, str]
    over_budget: bool


def output_budget(match: Match) -> int:
    return limits.OUTPUT_BASE.value + limits.OUTPUT_RATIO.value * sum(file.size for file in match.files)


class _Saver:
    def __init__(self, part: Part) -> None:
        self._part = part
        self.writer = Writer(part.folder)
        self.room = output_budget(part.game.match) // part.parts

    def _save(self, asset: Asset) -> list[manifest.Record | Problem]:
        self.room -= files.pixels(asset)
        if self.room < 0:
            return []
        paths: list[str] = []
        results: list[manifest.Record | Problem] = []
        for item in guarded(asset.source, lambda: files.files(asset, self._part.render_music)):
            if isinstance(item, Problem):
                results.append(item)
            else:
                self.writer.write(*item)
                self.room -= FILE_COST + len(item[1])
                paths.append(item[0])
        return [manifest.describe(asset) | {"files": paths}, *results] if paths else results

    def run(self, task: Task) -> list[manifest.Record | Problem]:
        results: list[manifest.Record | Problem] = []
        for item in self._part.selection.run(task):
            if isinstance(item, Problem):
                results.append(item)
                self.room -= FILE_COST
            else:
                results += self._save(item)
            if self.room < 0:
                budget = output_budget(self._part.game.match)
                message = f"this and all after it are lost: the game is past the limit on total output ({budget:,})"
                return [*results, problem(task.source, message)]
        return results


def write_part(part: Part) -> Written:
    game = part.game
    contents = game.match.open(part.selection.options)
    saver = _Saver(part)
    by_task: dict[int, list[manifest.Record | Problem]] = {-1: list(contents.problems)}
    for index in range(part.place, len(contents.tasks), part.parts):
        if saver.room >= 0:
            by_task[index] = saver.run(contents.tasks[index])
    return Written(
        by_task,
        list(map(asdict, contents.tables)),
        contents.details,
        unread(game.files, contents, game.match, game.folder) if part.place == 0 else [],
        saver.writer.checksums,
        over_budget=saver.room < 0,
    )
