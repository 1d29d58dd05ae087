"""Edits to an audio file."""

from collections.abc import Sequence

from formats.id.audio import Song, as_imf, write_song
from formats.id.chunks import pack_chunk
from formats.id.text import DOS_CODEC
from gameassets.assets import Music
from gameassets.engines.base import Edit, LeftOut, encoded
from gameassets.engines.id.opened import AudioSet
from gameassets.engines.id.putback.draft import Draft, require_segment


def _stored(song: Music, old: bytes, codec: str) -> bytes:
    data = write_song(Song(encoded(song.name, codec).decode(DOS_CODEC), song.writes))
    has_long_length = len(as_imf(old)) == len(old) - 2
    return data[:2] + bytes(2) + data[2:] if has_long_length else data


def put_back(found: AudioSet, edits: Sequence[Edit], draft: Draft) -> None:
    bodies, taken = {}, []
    for edit in edits:
        with draft.rebuilt.trying(edit):
            number, song = edit.before.source.chunk, edit.after
            if not isinstance(song, Music) or not isinstance(number, int):
                raise LeftOut("it was rendered from notes, which a recording cannot be turned back into")
            data = _stored(song, found.chunks.sized(number).data, draft.game.options.codec)
            body = pack_chunk(data, found.chunks.tree)
            require_segment(max(len(data), len(body)), "the song")
            bodies[number] = body
            taken.append(edit)
    if bodies:
        with draft.rebuilt.trying(*taken):
            draft.chunks(found, bodies, sparse=False)
