"""What lies beside a game's main files: Softdisk's packed files, movies, loose texts, and what its program holds."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from formats import palettes
from formats.pixels import Bitmap
from gameassets.assets import Source
from gameassets.engines.base import Edit, Items, Options, Rebuilt, Task
from gameassets.engines.id.beside import linked, loose, movies, softdisk
from gameassets.engines.id.beside.linked import LoadImage, Patches
from gameassets.sources import File, Folder


def share(folder: Folder, tags: Sequence[str]) -> dict[str, tuple[File, ...]]:
    """The side files of a folder for each of its games, by their extension.

    A file goes by its own extension. One with another goes to a game that has such files itself, else to the first.
    """
    if not tags:
        return {}
    files = [file for file in folder.files if softdisk.matches(file) or movies.matches(file) or loose.is_window(file)]
    likely = {file.extension for file in files} | {file.stem[:3] for file in files}  # as in KDREAMS.CMP, CK4LOAD.BIN

    def owner(file: File) -> str:
        return max(tags, key=lambda tag: (tag == file.extension, tag == file.stem[:3], tag in likely))

    return {tag: tuple(file for file in files if owner(file) == tag) for tag in tags}


def takes(edit: Edit) -> bool:
    return edit.before.group.split("/")[0] in (softdisk.GROUP, linked.GROUP)


@dataclass(frozen=True)
class Beside:
    files: Sequence[File]  # that nothing else reads. Those of no known kind stay unread
    program: LoadImage | None
    options: Options
    vga: Callable[[Bitmap], bytes] | None = None  # a picture's palette, in a game of 256 colours
    stories: bool = True  # False: the game has a way of its own with its program's texts

    def _readers(self) -> Iterator[tuple[File, tuple[str, ...], Callable[[int], Items]]]:
        ega, codec = palettes.overlay(palettes.EGA, self.options.palette), self.options.codec
        for file in self.files:
            if softdisk.matches(file):
                yield file, softdisk.KINDS, partial(softdisk.assets, file, ega, codec)
            elif movies.matches(file) and self.vga:
                yield file, ("animation",), partial(movies.assets, file, self.vga)
            elif loose.matches(file):
                yield file, ("text",), partial(loose.assets, file, self.options)

    def tasks(self) -> Iterator[Task]:
        for number, (file, kinds, read) in enumerate(self._readers()):
            yield Task(kinds, Source(file.name), partial(read, number))
        if program := self.program:
            source = Source(program.file.name)
            yield Task(("text",), source, partial(linked.texts, program, self.options.codec, stories=self.stories))
            if self.vga:
                yield Task(("picture",), source, partial(linked.sign_on, program, self.vga))

    def put_back(self, edits: Sequence[Edit], rebuilt: Rebuilt) -> None:
        """Adds those that it takes to `rebuilt`, in which the program may have been changed already."""
        files, codec = {file.name: file for file in self.files}, self.options.codec
        patches = Patches(self.program)
        for edit in filter(takes, edits):
            with rebuilt.trying(edit):
                if self.program and edit.before.group == linked.GROUP:
                    patches.add(edit, *linked.stored(edit, self.program.image, codec))
                    continue
                file = files[edit.before.source.file]
                write = softdisk.stored if softdisk.matches(file) else loose.stored
                rebuilt.files[file.name] = write(edit, rebuilt.files.get(file.name) or file.read(), codec)
        patches.write(rebuilt)
