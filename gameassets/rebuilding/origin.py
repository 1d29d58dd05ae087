"""Finds the game that a folder was extracted from. In any other, its files would pass for edits."""

import hashlib
from collections.abc import Iterator

from gameassets.discovery.game import Game
from gameassets.errors import InputError
from gameassets.rebuilding.extracted import Extracted, place, source_of
from gameassets.sources import File


def _sha256(file: File) -> str:
    digest = hashlib.sha256()
    for piece in file.pieces():
        digest.update(piece)
    return digest.hexdigest()


def _by_digests(extracted: Extracted, files: dict[str, File]) -> Iterator[str]:
    inputs = extracted.manifest.get("inputs")
    for one in inputs if isinstance(inputs, list) else ():
        if isinstance(one, dict) and one.get("sha256"):
            file = files.get(str(one.get("file")).upper())
            if not file:
                yield f"has no {one.get('file')}"
            elif _sha256(file) != one["sha256"]:
                yield f"has another {file.name}"


def _by_places(extracted: Extracted, files: dict[str, File], game: Game) -> Iterator[str]:
    """For release 1.0.0, which kept no digests: each asset must lie where its record says."""
    sources = [source_of(record) for record in extracted.records]
    yield from (f"has no {source.file}" for source in sources if source.file.upper() not in files)
    offsets = {place(task.source): task.source.offset for task in game.match.open(extracted.options).tasks}
    for source in sources:
        offset = offsets.get(place(source))
        if offset is not None and source.offset is not None and offset != source.offset:
            yield f"has another {source.file}"


def _differences(extracted: Extracted, game: Game) -> Iterator[str]:
    files = {file.name.upper(): file for file in (*game.folder.files, *game.match.files)}
    if extracted.is_from_first_release:
        yield from _by_places(extracted, files, game)
    else:
        yield from _by_digests(extracted, files)
    own = {file.name.upper() for file in game.match.files}
    named = {source_of(record).file.upper() for record in extracted.records}
    if game.engine != extracted.manifest["game"]["engine"] or (named and own.isdisjoint(named)):
        yield f"is {game.title}"


def choose(extracted: Extracted, games: list[Game]) -> Game:
    verdicts = []
    for game in games:
        difference = next(_differences(extracted, game), None)
        if difference is None:
            return game
        verdicts.append((game.title != extracted.manifest["game"]["title"], f"{game.path} {difference}"))
    raise InputError(
        f"{extracted.folder}: it was extracted from another game or release ({extracted.manifest['game']['title']}), "
        f"since {min(verdicts)[1]}; give the game that it was extracted from"
    )
