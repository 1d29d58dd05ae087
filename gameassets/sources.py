"""Where bytes come from: folders, zips read in place, and the files in them."""

import io
import lzma
import os
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from formats import limits
from gameassets.errors import FormatError, GameAssetsError, InputError, reading

HEAD_SIZE = 80
PIECE_SIZE = 1 << 20
ZIP_MAGIC = b"PK\3\4"
# How much to ask for at a time. zipfile bounds the output of deflate only, so LZMA gets little input.
ZIP_READ_SIZES = {zipfile.ZIP_STORED: 1 << 20, zipfile.ZIP_DEFLATED: 1 << 20, zipfile.ZIP_LZMA: 1 << 12}
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, ValueError, RuntimeError, OverflowError)


@dataclass(frozen=True)
class File:
    name: str  # its path from the game's folder, with `/`
    size: int
    head: bytes  # the first bytes, enough for any magic number; empty if the file cannot be read
    location: str  # for messages
    path: Path  # the file itself, or the outermost zip around it
    members: tuple[int, ...] = ()  # its index in each zip on the way down

    @property
    def base_name(self) -> str:
        return self.name.rpartition("/")[2]

    @property
    def stem(self) -> str:
        """In upper case, like `extension`, as DOS would see it."""
        return (self.base_name.rpartition(".")[0] or self.base_name).upper()

    @property
    def extension(self) -> str:
        return self.base_name.upper()[len(self.stem) + 1 :]

    def read(self) -> bytes:
        with reading(self.location):
            if self.members:
                return _read_member(_open_zip(self.path, self.members[:-1]), self.members[-1])
            limits.FILE_SIZE.check(self.size)
            return self.path.read_bytes()

    def read_part(self, offset: int, size: int) -> bytes:
        """Up to `size` bytes; fewer at the end of the file."""
        size = min(size, self.size - offset)
        if offset < 0 or size <= 0:
            return b""
        if self.members:
            return self.read()[offset : offset + size]
        with reading(self.location), self.path.open("rb") as stream:
            stream.seek(offset)
            return stream.read(limits.FILE_SIZE.check(size))

    def pieces(self) -> Iterator[bytes]:
        """The whole file a piece at a time, whatever its size."""
        if self.members:
            yield self.read()
            return
        with reading(self.location), self.path.open("rb") as stream:
            yield from iter(partial(stream.read, PIECE_SIZE), b"")


class Layer(NamedTuple):
    """An archive or disk image on the way to a game."""

    kind: str
    file: str


class Folder(NamedTuple):
    name: str
    location: str
    files: tuple[File, ...]
    list_below: Callable[[], Iterable[File]] = tuple
    layers: tuple[Layer, ...] = ()  # outermost first

    def below(self) -> tuple[File, ...]:
        """The files of its subfolders, at any depth. They are listed on each call."""
        return _sorted(list(self.list_below()))

    def everything(self) -> tuple[File, ...]:
        return self.files + self.below()


class Skipped(NamedTuple):
    """Something that might have held a game, and the sentence that says why it was passed over."""

    path: str
    message: str
    failed: bool = False  # it could not be read, as opposed to being of no use


class _Reopened(io.RawIOBase):
    """A file that is open only during a read, so that a cached zip holds no handle."""

    def __init__(self, path: Path, size: int) -> None:
        self._path, self._size, self._position = path, size, 0

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        position = offset + (0, self._position, self._size)[whence]
        if position < 0:
            raise OSError("a damaged zip points before its own start")
        self._position = position
        return position

    def readinto(self, buffer: Any) -> int:
        with self._path.open("rb") as stream:
            stream.seek(self._position)
            count = stream.readinto(buffer)
        self._position += count
        return count


@contextmanager
def _zip_faults() -> Iterator[None]:
    try:
        yield
    except ZIP_FAULTS as error:
        raise FormatError(f"the zip is damaged ({error})") from None


@lru_cache(maxsize=limits.ZIP_NESTING.value)
def _cached_zip(path: Path, members: tuple[int, ...], size: int, changed: int) -> zipfile.ZipFile:
    with _zip_faults():
        if members:
            return zipfile.ZipFile(io.BytesIO(_read_member(_open_zip(path, members[:-1]), members[-1])))
        return zipfile.ZipFile(_Reopened(path, size))


def _open_zip(path: Path, members: tuple[int, ...]) -> zipfile.ZipFile:
    status = path.stat()
    return _cached_zip(path, members, status.st_size, status.st_mtime_ns)


def _read_member(archive: zipfile.ZipFile, index: int, most: int | None = None) -> bytes:
    info = archive.filelist[index]
    if info.flag_bits & 1:
        raise FormatError("the zip is encrypted; unpack it first")
    if info.compress_type not in ZIP_READ_SIZES:
        method = zipfile.compressor_names.get(info.compress_type, info.compress_type)  # type: ignore[attr-defined]
        raise FormatError(f"the zip uses a method that gameassets does not read ({method}); unpack it first")
    with _zip_faults(), archive.open(info) as stream:
        if most is not None:
            return stream.read(most)
        limits.ZIP_MEMBER_SIZE.check(info.file_size)
        return b"".join(iter(lambda: stream.read(ZIP_READ_SIZES[info.compress_type]), b""))


def is_zip(file: File) -> bool:
    return file.extension == "ZIP" or (file.head.startswith(ZIP_MAGIC) and file.extension in ("", "PK3", "DOSZ"))


def _is_litter(name: str) -> bool:
    return name.startswith("._") or name in ("__MACOSX", ".git")


class _ZipWalk:
    """One zip on disk with those inside it, which share its limits."""

    def __init__(self, top: File) -> None:
        self._top = top
        self._entries = self._bytes = 0

    def folders(self, file: File) -> Iterator[Folder | Skipped]:
        try:
            with reading(file.location):
                folders = self._list(file)
        except GameAssetsError as error:
            yield Skipped(file.location, str(error), failed=True)
            return
        for folder in folders:
            yield folder
            for inner in filter(is_zip, folder.files):
                yield from self.folders(inner)

    def _list(self, file: File) -> list[Folder]:
        limits.ZIP_NESTING.check(len(file.members) + 1)
        archive = _open_zip(file.path, file.members)
        self._entries = limits.ZIP_ENTRIES.check(self._entries + len(archive.filelist))
        self._bytes += sum(info.file_size for info in archive.filelist)
        if self._bytes > limits.ZIP_EXPANSION_FREE:
            limits.ZIP_EXPANSION.check(self._bytes // max(1, self._top.size))
        by_folder: dict[tuple[str, ...], list[File]] = defaultdict(list)
        for index, info in enumerate(archive.filelist):
            *parents, name = info.filename.replace("\\", "/").split("/")
            if not name or any(map(_is_litter, [*parents, name])):
                continue
            try:
                head = _read_member(archive, index, HEAD_SIZE)
            except (FormatError, OSError):
                head = b""  # reported if a game turns out to need the file
            location = "/".join([file.location, *parents, name])
            by_folder[tuple(parents)].append(
                File(name, info.file_size, head, location, file.path, (*file.members, index))
            )
        own_name = file.name.rpartition(".")[0] or file.name
        return [
            Folder(
                parents[-1] if parents else own_name,
                "/".join([file.location, *parents]),
                _sorted(files),
                partial(_members_below, by_folder, parents),
            )
            for parents, files in sorted(by_folder.items())
        ]


def _members_below(by_folder: dict[tuple[str, ...], list[File]], top: tuple[str, ...]) -> Iterator[File]:
    for parents, files in by_folder.items():
        if len(parents) > len(top) and parents[: len(top)] == top:
            yield from (replace(file, name="/".join([*parents[len(top) :], file.name])) for file in files)


def _disk_below(top: Path, is_excluded: Callable[[Path], bool] | None) -> Iterator[File]:
    seen = {os.path.realpath(top)}
    pending = list_folder(top)[1]
    while pending:
        path = pending.pop(0)
        if os.path.realpath(path) in seen or (is_excluded and is_excluded(path)):
            continue
        seen.add(os.path.realpath(path))
        try:
            folder, subfolders = list_folder(path)
        except InputError:
            continue  # the search reports it
        pending += subfolders
        yield from (replace(file, name=file.path.relative_to(top).as_posix()) for file in folder.files)


def _sorted(files: list[File]) -> tuple[File, ...]:
    return tuple(sorted(files, key=lambda file: (file.name.upper(), file.name)))


def _disk_file(path: Path) -> File:
    try:
        with open(path, "rb", buffering=0) as stream:
            size, head = os.fstat(stream.fileno()).st_size, stream.read(HEAD_SIZE)
    except OSError:
        size, head = 0, b""  # reported if a game turns out to need the file
    return File(path.name, size, head, str(path), path)


def open_file(path: Path) -> File:
    """A file that the user named."""
    with reading(path):
        path.stat()
        if not path.is_file():
            raise InputError(f"{path}: it is not a regular file")
        path.open("rb").close()
    return _disk_file(path)


def list_folder(path: Path, is_excluded: Callable[[Path], bool] | None = None) -> tuple[Folder, list[Path]]:
    """A folder's files, and its subfolders."""
    files, subfolders = [], []
    with reading(path), os.scandir(path) as entries:
        for entry in entries:
            child = path / entry.name
            if _is_litter(entry.name):
                continue
            if os.path.isfile(child):  # unlike the entry's own test, this is quiet about a link that loops
                files.append(_disk_file(child))
            elif os.path.isdir(child):
                subfolders.append(child)
    below = partial(_disk_below, path, is_excluded)
    return Folder(path.resolve().name, str(path), _sorted(files), below), sorted(subfolders)


def walk_zip(file: File) -> Iterator[Folder | Skipped]:
    return _ZipWalk(file).folders(file)


def walk(top: Path, seen: set[str], is_excluded: Callable[[Path], bool]) -> Iterator[Folder | Skipped]:
    """Every folder below `top`, in zips too. `seen` keeps links from leading anywhere twice."""
    pending = [top]
    links: list[Path] = []
    while pending or links:
        path = pending.pop() if pending else links.pop(0)  # real folders first, so that games keep their own names
        real = os.path.realpath(path)
        if real in seen:
            continue
        seen.add(real)
        try:
            folder, subfolders = list_folder(path, is_excluded)
        except InputError as error:
            yield Skipped(str(path), str(error), failed=True)
            continue
        yield folder
        for file in filter(is_zip, folder.files):
            yield from walk_zip(file)
        for subfolder in reversed(subfolders):
            if not is_excluded(subfolder):
                (links if subfolder.is_symlink() else pending).append(subfolder)
