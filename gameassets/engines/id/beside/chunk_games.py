"""What lies beside a game of chunked files."""

from collections.abc import Sequence
from functools import partial

from formats.pixels import Bitmap
from gameassets.engines.id.beside import Beside
from gameassets.engines.id.beside.linked import LoadImage
from gameassets.engines.id.colours import own_palette
from gameassets.engines.id.graphics import Graphics
from gameassets.engines.id.opened import OpenedGame
from gameassets.sources import File


def _program(game: OpenedGame) -> LoadImage | None:
    """The executable that holds the game's tables. A mod brings its own, and then it is one that names its files."""
    programs = {file.name: file for file in game.family.programs}
    for table in game.tables:
        if table.file in programs:
            return LoadImage(programs[table.file], game.hosts.holder(table.file)[1].data)
    extension = game.family.tag.encode() + b"\0"
    hosts = (host for host in game.hosts.executables() if "PATCH" not in host.name.upper())
    host = next((host for host in hosts if len(extension) > 2 and extension in host.data), None)
    return LoadImage(programs[host.name], host.data) if host else None


def _palette(game: OpenedGame, bitmap: Bitmap) -> bytes:
    """A movie may have been drawn for one of the graphics file's palettes."""
    chunks = Graphics(game.graphics[0], game.options).palette_chunks if game.graphics else {}
    own = own_palette(bitmap, game.colours.vga, chunks)
    return game.colours.vga if own is None else chunks[own]


def beside_of(game: OpenedGame, side: Sequence[File]) -> Beside:
    """Any file with the game's extension that was not opened otherwise may be a text."""
    sets = (*game.graphics, *game.audio, *game.levels, *game.pages)
    opened = game.used | {one.name for one in sets} | {table.file for table in game.tables}
    others = [file for file, role in game.family.data.items() if not role and file.name not in opened]
    files = sorted({*side, *others}, key=lambda file: (file.name.upper(), file.name))
    return Beside(files, _program(game), game.options, partial(_palette, game) if game.wolfenstein else None)
