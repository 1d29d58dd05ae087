"""The screens and texts that a game's program holds."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from formats.dos.unpack import runnable
from formats.id import linked
from formats.id.extras import SCREEN_SIZE
from formats.pixels import Bitmap
from gameassets.assets import Picture, Source, Text
from gameassets.engines import images
from gameassets.engines.base import Edit, Items, Rebuilt, encoded
from gameassets.engines.id.beside import wording
from gameassets.errors import FormatError
from gameassets.sources import File

GROUP = "executable"


class LoadImage(NamedTuple):
    """An executable, unpacked."""

    file: File
    image: bytes

    def source(self, offset: int) -> Source:
        return Source(self.file.name, offset=offset)


@dataclass
class Patches:
    """Changes to a load image, and the edits that made them."""

    program: LoadImage | None
    _changes: dict[int, bytes] = field(default_factory=dict)
    _edits: list[Edit] = field(default_factory=list)

    def add(self, edit: Edit, offset: int, data: bytes) -> None:
        self._changes[offset] = data
        self._edits += [edit] * all(edit is not other for other in self._edits)

    def write(self, rebuilt: Rebuilt) -> None:
        if self.program and self._changes:
            with rebuilt.trying(*self._edits):
                file = self.program.file
                rebuilt.files[file.name] = runnable(rebuilt.files.get(file.name) or file.read(), self._changes)


def room(image: bytes, start: int, end: int) -> int:
    """How many bytes the object from `start` to `end` may take. One that starts a paragraph is padded to the next."""
    padding = image[end : end + -end % linked.PARAGRAPH]
    return end - start + (0 if start % linked.PARAGRAPH or any(padding) else len(padding))


def texts(program: LoadImage, codec: str, *, stories: bool) -> Items:
    image = program.image
    screens = list(linked.find_text_screens(image))
    for number, start in enumerate(screens):
        cells = image[start : start + SCREEN_SIZE]
        yield wording.screen(cells, codec, number=number, name="screen", group=GROUP, source=program.source(start))
    for number, place in enumerate(linked.find_stories(image) if stories else (), len(screens)):
        text = image[place.start : place.stop].decode(codec, "replace").replace("\r\n", "\n")
        name = wording.opening_words(text)
        yield Text(number=number, name=name, group=GROUP, source=program.source(place.start), text=text)


def sign_on(program: LoadImage, palette_of: Callable[[Bitmap], bytes]) -> Items:
    if (start := linked.find_sign_on(program.image)) is not None:
        bitmap = Bitmap(linked.WIDTH, linked.HEIGHT, program.image[start : start + linked.SIGN_ON_SIZE])
        image = images.to_image(bitmap, palette_of(bitmap))
        yield Picture(number=0, name="sign-on", group=GROUP, source=program.source(start), image=image)


def _sign_on(bitmap: Bitmap) -> bytes:
    if (bitmap.width, bitmap.height) != (linked.WIDTH, linked.HEIGHT):
        raise FormatError(f"it must stay {linked.WIDTH} x {linked.HEIGHT} pixels")
    if linked.find_sign_on(bitmap.pixels) is None:
        raise FormatError("its top and bottom rows must stay all of one colour, by which gameassets finds it again")
    return bitmap.pixels


def _story(text: str, image: bytes, start: int, codec: str) -> bytes:
    old = image[start : image.index(0, start)]
    data, most = encoded(text, codec), room(image, start, start + len(old) + 1) - 1
    data = data.replace(b"\n", b"\r\n") if b"\r\n" in old else data
    if len(data) > most:
        raise FormatError(f"it takes {len(data):,} bytes, and the program has room for {most:,}")
    if b"~" in old[-4:] and b"~" not in data:
        raise FormatError("it must end with ~, or the game shows whatever follows it")
    data = data.ljust(linked.SHORTEST_STORY)  # or it would not be found again
    if list(linked.find_stories(data + b"\0")) != [range(len(data))]:
        raise FormatError("it must stay sentences, by which gameassets finds it again")
    return data.ljust(max(len(old), len(data)) + 1, b"\0")


def stored(edit: Edit, image: bytes, codec: str) -> tuple[int, bytes]:
    """Where in the load image the edit goes, and its bytes."""
    start, after = edit.before.source.offset, edit.after
    assert start is not None and isinstance(after, Picture | Text)
    if isinstance(after, Picture):
        return start, _sign_on(images.solid(images.to_bitmap(after.image)))
    if after.image:
        return start, wording.stored_screen(after.text, image[start : start + SCREEN_SIZE], codec)
    return start, _story(after.text, image, start, codec)
