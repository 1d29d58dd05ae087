"""A PNG in any mode, as a picture in a game's own colours."""

import io
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from PIL import Image, ImageSequence

from formats import limits
from formats.pixels import split
from gameassets.assets import UNUSED_COLOUR
from gameassets.errors import FormatError

NOTHING = bytes(4)  # how a transparent pixel looks, whatever colour lies under it


@contextmanager
def _opened(data: bytes) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=["PNG"]) as image:
            yield image
    except (OSError, SyntaxError, ValueError, EOFError, IndexError, struct.error, Image.DecompressionBombError):
        raise FormatError("it is not a whole PNG file") from None


def look(image: Image.Image) -> Image.Image:
    """RGBA, with no colour left under what is transparent."""
    if image.mode.startswith("I"):  # Pillow would clip 16-bit grey where it should scale it
        levels, clear = image.convert("I"), image.info.get("transparency")
        alpha = levels.point([0 if level == clear else 255 for level in range(1 << 16)], "L")
        image = Image.merge("LA", (levels.point([level >> 8 for level in range(1 << 16)], "L"), alpha))
    coloured, seen = image.convert("RGBA"), Image.new("RGBA", image.size)
    seen.paste(coloured, mask=coloured.getchannel("A").point(lambda alpha: 255 * bool(alpha)))
    return seen


def look_alike(one: bytes, other: bytes) -> bool:
    """Whether two files show the same, in every frame."""
    with _opened(one) as first, _opened(other) as second:
        if (first.size, getattr(first, "n_frames", 1)) != (second.size, getattr(second, "n_frames", 1)):
            return False
        pairs = zip(ImageSequence.Iterator(first), ImageSequence.Iterator(second), strict=False)
        return all(look(a).tobytes() == look(b).tobytes() for a, b in pairs)


class _Colours(NamedTuple):
    """What a picture may be painted with."""

    entries: list[bytes]  # red, green, blue, by index
    clear: int | None

    @classmethod
    def of(cls, image: Image.Image) -> "_Colours":
        entries, clear = split(bytes(image.getpalette() or ()), 3), image.info.get("transparency")
        while clear is not None and clear >= len(entries) - 1 and entries[-1] == UNUSED_COLOUR:
            entries.pop()  # these only make room for the transparent index
        return cls(entries, clear)

    def solid(self) -> dict[bytes, int]:
        """The first index of each colour, by how its pixel looks."""
        entries = reversed(list(enumerate(self.entries)))
        return {colour + b"\xff": index for index, colour in entries if index != self.clear}

    def making_room_for(self, pixels: set[bytes]) -> "_Colours":
        """If the picture needs the colour of the transparent index, one that it does not need takes that job."""
        if self.clear is None or self.clear >= len(self.entries) or len(self.entries) <= 2:
            return self
        wanted = self.entries[self.clear] + b"\xff"
        if wanted not in pixels or wanted in self.solid():
            return self
        free = [index for index, colour in enumerate(self.entries) if colour + b"\xff" not in pixels]
        return self._replace(clear=free[-1]) if free else self


def _nearest(pixel: bytes, solid: dict[bytes, int], clear: int | None) -> int:
    if clear is not None and pixel[3] < 128:
        return clear
    red, green, blue = pixel[:3]
    # The eye is keenest on green.
    return solid[min(solid, key=lambda c: 3 * (c[0] - red) ** 2 + 4 * (c[1] - green) ** 2 + 2 * (c[2] - blue) ** 2)]


def _fault(pixel: bytes, colours: _Colours) -> str:
    if pixel[3] < 255:
        return "is transparent, and this picture is solid" if colours.clear is None else "is partly transparent"
    if pixel[:3] in colours.entries:
        return f"is #{pixel[:3].hex()}, which stands for transparency in this picture"
    return f"is #{pixel[:3].hex()}, a colour that the game lacks"


def _indices(pixels: list[bytes], width: int, known: dict[bytes, int], colours: _Colours, *, nearest: bool) -> bytes:
    if strange := set(pixels).difference(known):
        if not nearest:
            places = [place for place, pixel in enumerate(pixels) if pixel in strange]
            others = f", and {len(places) - 1:,} more cannot be kept either" if len(places) > 1 else ""
            raise FormatError(
                f"pixel ({places[0] % width}, {places[0] // width}) {_fault(pixels[places[0]], colours)}{others}; "
                "--nearest takes the nearest colours"
            )
        solid = colours.solid()
        known = known | {pixel: _nearest(pixel, solid, colours.clear) for pixel in strange}
    return bytes(map(known.__getitem__, pixels))


def _prefer(indices: bytes, preferred: Image.Image, colours: _Colours) -> bytes:
    """A palette can hold a colour twice. Of two that look the same, `preferred` chooses."""
    looks = [None if index == colours.clear else colour for index, colour in enumerate(colours.entries)]
    looks += [None] * (256 - len(looks))
    pairs = zip(indices, preferred.tobytes(), strict=True)
    return bytes(other if looks[other] and looks[other] == looks[index] else index for index, other in pairs)


def read(data: bytes, before: Image.Image, *, nearest: bool) -> Image.Image:
    """`before` itself if the file looks the same, else an indexed image with its palette."""
    with _opened(data) as edited:
        limits.EDITED_PIXELS.check(edited.width * edited.height)
        seen = look(edited)
        same_palette = edited.mode == "P" and edited.getpalette() == before.getpalette()
        own_indices = edited.copy() if same_palette else None
    if seen.size == before.size and seen.tobytes() == look(before).tobytes():
        return before
    if before.mode != "P":
        raise FormatError("the game's picture leaves no colour free to stand for transparency, so it cannot be edited")

    pixels, colours = split(seen.tobytes(), 4), _Colours.of(before)
    # A program that drops transparency shows the colour that lay under it.
    flattened = seen.getchannel("A").getextrema() == (255, 255)
    if not flattened:
        colours = colours.making_room_for(set(pixels))
    known = colours.solid()
    if colours.clear is not None:
        known[NOTHING] = colours.clear
        if flattened:
            known.setdefault(bytes((before.getpalette() or [])[3 * colours.clear :][:3]) + b"\xff", colours.clear)
    indices = _indices(pixels, seen.width, known, colours, nearest=nearest)
    if own_indices or seen.size == before.size:
        indices = _prefer(indices, own_indices or before, colours)

    after = Image.frombytes("P", seen.size, indices)
    after.putpalette(before.getpalette() or [])
    if colours.clear is not None:
        after.info["transparency"] = colours.clear
    return after
