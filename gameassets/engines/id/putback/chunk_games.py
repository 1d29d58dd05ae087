"""Puts edits back into a game of chunked files."""

from collections.abc import Sequence

from gameassets.engines.base import Edit, Rebuilt
from gameassets.engines.id.opened import OpenedGame
from gameassets.engines.id.putback import graphics, levels, pages, songs
from gameassets.engines.id.putback.draft import Draft


def put_back(game: OpenedGame, edits: Sequence[Edit]) -> Rebuilt:
    draft = Draft(game)
    by_file: dict[str, list[Edit]] = {}
    for edit in edits:
        if edit.before.is_drawn:
            draft.rebuilt.left_out.append((edit, "gameassets drew it, and the game has no place for it"))
        else:
            by_file.setdefault(edit.before.source.file, []).append(edit)

    for art in game.graphics:
        graphics.put_back(art, by_file.pop(art.name, []), draft)
    for page_set in game.pages:
        pages.put_back(page_set, by_file.pop(page_set.name, []), draft)
    for audio in game.audio:
        songs.put_back(audio, by_file.pop(audio.name, []), draft)
    for maps in game.levels:  # last, since they may use a tile that was just added
        levels.put_back(maps, by_file.pop(maps.name, []), draft)
    for name, others in by_file.items():
        draft.rebuilt.left_out += ((edit, f"what lies in {name} cannot be put back") for edit in others)
    return draft.finished()
