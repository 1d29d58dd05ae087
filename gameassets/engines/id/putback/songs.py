"""Edits to an audio file."""

from collections.abc import Sequence

from formats.id.audio import Song, write_song
from formats.id.chunks import pack_chunk
from gameassets.assets import Music
from gameassets.engines.base import Edit, LeftOut
from gameassets.engines.id.opened import AudioSet
from gameassets.engines.id.putback.changes import Changes, require_segment


def put_back(found: AudioSet, edits: Sequence[Edit], changes: Changes) -> None:
    bodies, taken = {}, []
    for edit in edits:
        with changes.rebuilt.trying(edit):
            number, song = edit.before.source.chunk, edit.after
            if not isinstance(song, Music) or not isinstance(number, int):
                raise LeftOut("it was rendered from notes, which a recording cannot be turned back into")
            data = write_song(Song(song.name, song.writes))
            body = pack_chunk(data, found.chunks.tree)
            require_segment(max(len(data), len(body)), "the song")
            bodies[number] = body
            taken.append(edit)
    if bodies:
        with changes.rebuilt.trying(*taken):
            changes.chunks(found, bodies, sparse=False)
