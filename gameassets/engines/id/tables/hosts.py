"""The files that may hold tables: loose ones, and executables."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from formats import limits
from formats.dos.unpack import Unpacked, salvage, unpack
from formats.huffman.id import DICTIONARY_FILE_SIZES, read_dictionary
from gameassets.engines.id.tables.dictionaries import Dictionary, find_dictionaries
from gameassets.engines.id.tables.headers import ChunkHeader, find_chunk_headers, find_map_headers, read_chunk_headers
from gameassets.errors import FormatError, GameAssetsError, cause, reading
from gameassets.sources import File

MAP_HEADER_IN_PROJECT = 292  # after the names and places of the tile properties


class LooseFile:
    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self.data = data

    @cached_property
    def dictionaries(self) -> list[Dictionary]:
        try:
            return (
                [Dictionary(0, read_dictionary(self.data), tidy=True)]
                if len(self.data) in DICTIONARY_FILE_SIZES
                else []
            )
        except FormatError:
            return []

    @cached_property
    def chunk_headers(self) -> list[ChunkHeader]:
        return list(read_chunk_headers(self.data))

    @property
    def map_headers(self) -> list[int]:
        """The editor's own header, MAPTHEAD, has the game's inside it."""
        inside = [MAP_HEADER_IN_PROJECT] if self.name.upper().startswith("MAPTHEAD") else []
        return [offset for offset in (0, *inside) if len(self.data) >= offset + 6]


class Executable:
    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        with reading(name):
            self.data, self.packers = self._unpack(data)
            self.dictionaries = find_dictionaries(self.data)
            limits.CANDIDATES.check(len({dictionary.tree for dictionary in self.dictionaries}))
            self.map_headers = find_map_headers(self.data)

    def _unpack(self, data: bytes) -> Unpacked:
        return unpack(data)

    @cached_property
    def chunk_headers(self) -> list[ChunkHeader]:
        return find_chunk_headers(self.data)


class Remains(Executable):
    """What is left of an executable that would not open."""

    def _unpack(self, data: bytes) -> Unpacked:
        return Unpacked(salvage(data), ())


Host = LooseFile | Executable


class Hosts:
    """Opens each file when it is first needed, and remembers why any would not open."""

    def __init__(self, loose: Sequence[File], programs: Sequence[File], *, programs_first: bool = False) -> None:
        self.failures: dict[File, str] = {}
        self.programs = programs
        self._loose = loose
        self._programs_first = programs_first
        self._opened: dict[tuple[File, type[Host]], Host | None] = {}

    def _open(self, files: Iterable[File], kind: type[Host]) -> Iterator[Host]:
        for file in files:
            if (file, kind) not in self._opened:
                try:
                    self._opened[file, kind] = kind(file.name, file.read())
                except GameAssetsError as error:
                    self._opened[file, kind] = None
                    self.failures.setdefault(file, cause(error, file.name))
            if host := self._opened[file, kind]:
                yield host

    def holder(self, name: str) -> tuple[File, Host]:
        """The file that a table names, and what was read of it. An executable's `data` is its unpacked image."""
        opened = [(file, host) for (file, _), host in self._opened.items() if host and host.name == name]
        return opened[0]

    def is_program(self, name: str) -> bool:
        return any(file.name == name for file in self.programs)

    def loose(self) -> list[Host]:
        return list(self._open(self._loose, LooseFile))

    def executables(self) -> Iterator[Host]:
        return self._open(self.programs, Executable)

    def circles(self) -> Iterator[list[Host]]:
        """The loose files alone, then with each executable in turn. Within a circle, earlier hosts win ties."""
        if not self._programs_first:
            yield self.loose()
        failed = (file for file in self.programs if file in self.failures)  # known once all have been tried
        for executable in itertools.chain(self.executables(), self._open(failed, Remains)):
            yield [executable, *self.loose()] if self._programs_first else [*self.loose(), executable]
