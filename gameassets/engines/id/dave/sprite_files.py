"""Dave 2's sprite files, each paired with its part of the table in the executable."""

from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from formats.dos.unpack import unpack
from formats.id import dave
from formats.id.dave import SpriteGroup
from formats.id.early import sounds, sprites
from formats.id.early.sprites import ENTRY_SIZE, PARAGRAPH, Sprite
from gameassets.assets import Blob, Picture, Problem, Source
from gameassets.engines import images, single
from gameassets.engines.base import Contents, Item, Items, Table, Task, guarded, problem
from gameassets.engines.id.beside.linked import LoadImage
from gameassets.engines.id.dave.files import DaveFiles
from gameassets.engines.id.early.sprites import in_pixels, sheets
from gameassets.errors import FormatError, GameAssetsError, cause
from gameassets.sources import File

OFFSET_UNIT = 16
MOST_GUESSES = 8


class SpriteFile(NamedTuple):
    file: File
    planes: list[bytes]
    group: SpriteGroup
    first: int  # the number of its first sprite
    damaged: bool


def _sprite(found: SpriteFile, index: int, palette: bytes, source: Source) -> Items:
    sprite, following = [*found.group.sprites, None][index : index + 2]
    if not sprite:
        raise FormatError("its record in the executable is not valid")
    bitmap = sprites.cut(found.planes, sprite.position, sprite.width, sprite.height)
    # The sprites lie end to end, so the next one's place is a witness of this one's size.
    misfit = bool(following and not 0 <= following.position - sprite.end < PARAGRAPH)
    if misfit:
        yield problem(source, "it does not end where the next sprite begins, so it is marked as damaged")
    yield Picture(
        kind="sprite",
        number=found.first + index,
        name=sprite.name,
        source=source,
        image=images.to_image(bitmap, palette),
        details={
            "hit_box": list(sprite.hit_box),
            "marker": sprite.name.startswith(("START", "END")),
            "offset": in_pixels(sprite.drawn_at, OFFSET_UNIT),
        },
        damaged=found.damaged or misfit,
    )


def _sprites(found: SpriteFile, palette: bytes) -> Items:
    for index in range(len(found.group.sprites)):
        source = Source(found.file.name, index)
        yield from guarded(source, partial(_sprite, found, index, palette, source))


def _is_named_for(file: File, sprite: Sprite | None) -> bool:
    return bool(sprite and file.stem[2:] in sprite.name)


class SpriteFiles:
    """What is wrong with a whole file is added to `contents` at once."""

    def __init__(self, files: DaveFiles, contents: Contents) -> None:
        self._contents = contents
        self._excuse = "the executable that holds their sizes is missing"
        self.program, self._groups = self._find_table(files.programs)
        self.paired: list[SpriteFile] = []
        self._blobs: list[Blob] = []
        for number, file in files.sprites.items():
            contents.used.add(file.name)
            try:
                self._pair(number, file)
            except GameAssetsError as error:
                contents.problems.append(Problem(file.name, cause(error, file.name)))

    def _find_table(self, programs: tuple[File, ...]) -> tuple[LoadImage | None, list[SpriteGroup]]:
        """The executable with the most sprites, else one with a bank of sounds."""
        found = []
        for file in programs:
            try:
                program = LoadImage(file, unpack(file.read()).image)
                groups = dave.find_sprite_groups(program.image)
            except GameAssetsError as error:
                self._excuse = f"their sizes could not be looked for in {file.name}: {cause(error, file.name)}"
                continue
            count = sum(len(group.sprites) for group in groups if group.borne_out)
            if count or groups or sounds.find_bank(program.image):
                found.append((count, program, groups))
        if not found:
            return None, []
        _, program, groups = max(found, key=lambda one: one[0])
        if groups:
            self._excuse = f"no table in {program.file.name} fits them, so it may be from another release"
        return program, groups

    def _choose(self, file: File, plane_size: int, planes: list[bytes]) -> SpriteGroup | None:
        """Two files may have planes of one size. Then a name in the group may tell; else the pixels."""
        fitting = [group for group in self._groups if group.fits(plane_size)]
        fitting = [group for group in fitting if group.end == plane_size] or fitting
        fitting = [group for group in fitting if any(_is_named_for(file, one) for one in group.sprites)] or fitting
        if len(fitting) <= 1:
            return next(iter(fitting), None)
        message = f"{len(fitting)} parts of the sprite table fit it, and which is its own is a guess from its pixels"
        self._contents.problems.append(Problem(file.name, message, damage=False))
        return max(fitting[:MOST_GUESSES], key=lambda group: group.likeness(planes))

    def _pair(self, number: int, file: File) -> None:
        faults: list[str] = []
        data, source = single.unpack_file(file.read(), faults), Source(file.name)
        self._contents.problems += (problem(source, fault) for fault in faults)
        plane_size, planes = dave.read_sprite_file(data.ljust(2, b"\0"))
        group, damaged = self._choose(file, plane_size, planes), bool(faults)
        reason = "" if group else f"its sprites cannot be cut apart: {self._excuse}"
        blob = partial(Blob, number=number, name=file.name, source=source, data=data, suffix="", damaged=damaged)
        self._blobs.append(blob(kind="raw") if group else blob(reason=reason))
        if not group or not self.program:
            self._contents.problems.append(problem(source, reason))
            return
        self._groups.remove(group)
        size = len(group.sprites) * ENTRY_SIZE
        self._contents.tables.append(Table("sprite_table", self.program.file.name, group.offset, size, file.name))
        first = sum(len(one.group.sprites) for one in self.paired)
        self.paired.append(SpriteFile(file, planes, group, first, damaged))

    def _unpaired(self) -> Items:
        """A table can name sprites whose file is not here."""
        if self.program and self.paired and len(self.paired) == len(self._blobs):
            count = sum(len(group.sprites) for group in self._groups if group.borne_out)
            message = f"its table has {count:,} more sprites, whose files are missing"
            yield from [Problem(self.program.file.name, message)] * bool(count)

    def tasks(self, palette: bytes) -> Iterator[Task]:
        @cache
        def items() -> list[Item]:
            return [*(item for found in self.paired for item in _sprites(found, palette)), *self._unpaired()]

        yield from (Task(("sprite",), blob.source, partial(iter, [blob])) for blob in self._blobs)
        if self.paired:
            source = Source(self.paired[0].file.name)
            yield Task(("sprite",), source, items)
            yield Task(("sheet",), source, lambda: sheets(_actors(items()), source))


def _actors(items: list[Item]) -> list[Picture]:
    return [item for item in items if isinstance(item, Picture) and not item.details["marker"]]
