"""Gathers the changes to a game's files, and to the tables wherever they lie."""

from collections.abc import Iterator, Mapping

from formats.dos.unpack import runnable
from formats.id.chunks import replace_chunks, write_header
from gameassets.engines.base import Rebuilt, Table
from gameassets.engines.id.opened import ChunkSet, OpenedGame
from gameassets.engines.id.tables.hosts import Executable, Remains
from gameassets.errors import FormatError

SEGMENT = 0xFFFF  # the games read and unpack each thing within one segment of memory


def require_segment(size: int, what: str) -> None:
    if size > SEGMENT:
        raise FormatError(f"{what} takes {size:,} bytes, and the game can load {SEGMENT:,}")


class Draft:
    def __init__(self, game: OpenedGame) -> None:
        self.game = game
        self.rebuilt = Rebuilt()
        self.new_chunks: dict[str, set[int]] = {}  # by file
        self._images: dict[str, dict[int, bytes]] = {}  # what changes in each program's load image

    def stored(self, table: Table) -> bytes:
        return self.game.hosts.holder(table.file)[1].data[table.offset :][: table.size]

    def _copies_in_programs(self, table: Table) -> Iterator[tuple[str, int]]:
        """A table may lie loose and in the program that really uses it, or in two builds of the program."""
        old = self.stored(table)
        for program in self.game.hosts.executables():
            offset = table.offset if program.name == table.file else program.data.find(old)
            if offset >= 0:
                yield program.name, offset

    def table(self, table: Table, new: bytes) -> None:
        host = self.game.hosts.holder(table.file)[1]
        if new == self.stored(table)[: len(new)]:
            return
        if isinstance(host, Remains):
            raise FormatError(f"{table.file} is damaged, and the table in it would have to change")
        if not isinstance(host, Executable):
            data = self.rebuilt.files.get(table.file, host.data)
            self.rebuilt.files[table.file] = data[: table.offset] + new + data[table.offset + len(new) :]
        for name, offset in self._copies_in_programs(table):
            self._images.setdefault(name, {})[offset] = new

    def chunks(self, found: ChunkSet, bodies: Mapping[int, bytes], *, sparse: bool) -> None:
        """Replace packed chunks, and the header with them."""
        if found.header.broken:
            raise FormatError(f"the header of {found.name} is damaged")
        written = replace_chunks(found.chunks.data, found.header.offsets, bodies)
        self.table(found.tables[0], write_header(written.offsets, found.header.width, sparse=sparse))
        self.rebuilt.files[found.name] = written.data
        self.new_chunks[found.name] = set(bodies)

    def finished(self) -> Rebuilt:
        for name, changes in self._images.items():
            self.rebuilt.files[name] = runnable(self.game.hosts.holder(name)[0].read(), changes)
        return self.rebuilt
