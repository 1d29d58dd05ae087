"""Texts and text screens with a file of their own."""

from formats.id.extras import SAVED_SCREEN, SCREEN_SIZE
from formats.id.linked import ROW_SIZE
from gameassets.assets import Blob, Source, Text
from gameassets.engines.base import Edit, Items, Options
from gameassets.engines.encodings import encoding_notes
from gameassets.engines.id.beside import wording
from gameassets.engines.id.beside.softdisk import GROUP
from gameassets.sources import File

LARGEST = 0x10000  # the games read one into a single segment
NOT_THE_GAME_S = ("CONFIG", "SAVEGAM", "README")


def is_window(file: File) -> bool:
    """The top rows of a screen, which a mod shows while the game loads."""
    return file.name.upper().endswith("LOAD.BIN") and _has_rows(file)


def _has_rows(file: File) -> bool:
    return 0 < file.size <= SCREEN_SIZE and not file.size % ROW_SIZE


def matches(file: File) -> bool:
    if file.stem.startswith(NOT_THE_GAME_S) or file.size > LARGEST:
        return False
    return is_window(file) or file.head.startswith(SAVED_SCREEN) or wording.is_plain(file.head.rstrip(b"\0\x1a"))


def assets(file: File, options: Options, number: int) -> Items:
    data, source = file.read(), Source(file.name)
    text = wording.read(data, options.codec, number=number, name=file.name, group=GROUP, source=source)
    if not text:
        reason = "it begins like a text, but is none"
        yield Blob(number=number, name=file.name, group=GROUP, source=source, data=data, suffix="", reason=reason)
        return
    yield text
    if not text.image:
        yield from encoding_notes(file.name, [data], options)


def stored(edit: Edit, old: bytes, codec: str) -> bytes:
    assert isinstance(edit.after, Text)
    return wording.stored(edit.after.text, old, codec)
