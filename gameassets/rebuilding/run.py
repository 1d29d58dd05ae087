"""Writes a complete game with the edits in it."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from gameassets.assets import Problem
from gameassets.discovery.game import Game
from gameassets.discovery.search import search
from gameassets.discovery.selection import StrPath, checked_encoding
from gameassets.engines import single
from gameassets.engines.base import Item, Options, Rebuilt
from gameassets.errors import EditError, OutputError, cause, writing
from gameassets.export import output
from gameassets.export.printable import some
from gameassets.rebuilding import check, first_release, origin
from gameassets.rebuilding.comparison import Comparison, Found
from gameassets.rebuilding.extracted import Extracted
from gameassets.sources import held_file, write_files


@dataclass(frozen=True)
class RebuildResult:
    title: str
    folder: Path
    edits: list[str]  # the edited files that were put back, by path from the extracted folder
    files: list[str]  # the game's files that differ from the original's, or are new
    problems: list[Problem]  # edits that were left out, then notes

    @property
    def complete(self) -> bool:
        return not any(problem.damage for problem in self.problems)


def _items(game: Game, options: Options) -> Iterator[Item]:
    contents = game.match.open(options)
    yield from contents.problems
    for task in contents.tasks:
        yield from task.run()


def _compare(extracted: Extracted, game: Game, *, nearest: bool) -> tuple[Comparison, check.State]:
    comparison, state = Comparison(extracted, nearest), check.State()
    for item in _items(game, extracted.options):
        state.add(item)
        if not isinstance(item, Problem):
            comparison.compare(item)
    comparison.finish()
    return comparison, state


def _put_back(game: Game, comparison: Comparison, options: Options) -> tuple[dict[str, bytes], list[Found]]:
    """The files that change, and the edits in them. What becomes of the others is added to the comparison."""
    edits = [found.edit for found in comparison.edits]
    if edits and game.match.put_back:
        rebuilt = game.match.put_back(edits, options)
    else:
        rebuilt = Rebuilt(left_out=[(edit, f"gameassets cannot put edits back into {game.title}") for edit in edits])
    paths = {id(found.edit): found.paths[0] for found in comparison.edits}
    comparison.errors += (
        f"{comparison.extracted.folder}/{paths[id(edit)]}: {reason}" for edit, reason in rebuilt.refused
    )
    comparison.left_out += (Problem(paths[id(edit)], reason) for edit, reason in rebuilt.left_out)
    dropped = {id(edit) for edit, _ in rebuilt.left_out}
    return rebuilt.files, [found for found in comparison.edits if id(found.edit) not in dropped]


def _write_game(game: Game, changed: dict[str, bytes], stage: Path) -> tuple[Path, list[Problem]]:
    """Returns where one of the game's own files went, and the files beside it that could not be read."""
    replaced = {name.upper() for name in changed}
    kept = [file for file in game.folder.everything() if file.name.upper() not in replaced]
    saved = write_files([*(held_file(name, data) for name, data in changed.items()), *kept], stage)
    paths = {file.name.upper(): path for file, path in saved.paths.items()}
    own = [paths[name] for file in game.match.files if (name := file.name.upper()) in paths]
    if not own:
        raise next(iter(saved.errors.values()))
    lost = [Problem(file.name, f"the copy lacks it: {cause(error, file.name)}") for file, error in saved.errors.items()]
    return stage / min(own, key=lambda path: path.count("/")), lost


def _state(game: Game | None, options: Options) -> check.State:
    state = check.State()
    for item in _items(game, options) if game else ():
        state.add(item)
    return state


def _same_game(game: Game, own_file: Path) -> Game | None:
    """A file leads to its game, except that files which stand alone are a game only as a folder."""
    place = own_file.parent if game.engine == single.ENGINE and len(game.match.files) > 1 else own_file
    alike = (one for one in search(place).games if (one.engine, one.match.tag) == (game.engine, game.match.tag))
    return next(alike, None)


def _require_room(target: Path) -> None:
    with writing(target):
        if os.path.lexists(target) and (target.is_symlink() or not target.is_dir() or os.listdir(target)):
            raise OutputError(f"{target}: it exists, so it is left alone; choose a new folder")


def rebuild(
    folder: StrPath, game: StrPath, out: StrPath, *, nearest: bool = False, encoding: str | None = None
) -> RebuildResult:
    """Write `game` to the new folder `out`, with the edits in `folder`, which `extract` wrote from that game.

    If an edit cannot be read or would break the game, EditError names each such file, and nothing is written.
    """
    encoding = encoding and checked_encoding(encoding)
    extracted, target = Extracted(Path(folder)), Path(os.path.abspath(out))
    _require_room(Path(out))
    findings = search(game, target)
    findings.require_games()
    original = origin.choose(extracted, findings.games)

    comparison, was = _compare(extracted, original, nearest=nearest)
    options = extracted.options._replace(encoding=encoding or extracted.options.encoding)
    changed, applied = _put_back(original, comparison, options)
    if comparison.errors:
        raise EditError(*comparison.errors)

    with output.staged(target) as stage:
        own_file, lost = _write_game(original, changed, stage)
        if applied:
            if options != extracted.options:  # the texts that were not edited read differently now
                was = _state(original, options)
            if faults := list(check.faults(was, _state(_same_game(original, own_file), options), applied)):
                raise EditError(*(f"{extracted.folder / path}: {fault}" for path, fault in faults))

    problems = comparison.left_out + lost
    if comparison.not_compared:
        problems.append(Problem(some(comparison.not_compared), first_release.NOT_COMPARED, damage=False))
    if comparison.missing:
        problems.append(Problem(some(comparison.missing), "deleted, so the game keeps what it has", damage=False))
    edits = [path for found in applied for path in found.paths]
    return RebuildResult(original.title, Path(out), edits, sorted(changed), problems)
