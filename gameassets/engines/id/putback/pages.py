"""Edits to a VSWAP file."""

from collections.abc import Sequence

from formats.id.vswap import PAGE_SIZE, write_sprite, write_wall
from gameassets.assets import Picture, Sound
from gameassets.engines import images
from gameassets.engines.base import Edit, LeftOut
from gameassets.engines.id.opened import PageSet
from gameassets.engines.id.putback.draft import SEGMENT, Draft
from gameassets.errors import FormatError

DOS_SIDE = 64


def _page(before: Picture, after: Picture) -> bytes:
    if after.image.size != before.image.size:
        raise FormatError(f"it must stay {before.image.width} x {before.image.height} pixels")
    bitmap = images.to_bitmap(after.image)
    if before.kind == "wall":
        return write_wall(bitmap)
    page = write_sprite(bitmap, images.shape_of(bitmap))
    if bitmap.width == DOS_SIDE and len(page) > PAGE_SIZE:
        raise FormatError(
            f"it takes {len(page):,} bytes, and the game can load {PAGE_SIZE:,}; give it fewer pixels, or fewer holes"
        )
    return page


def _samples(sound: Sound) -> bytes:
    if len(sound.samples) > SEGMENT:
        seconds = len(sound.samples) / sound.rate
        raise FormatError(f"it lasts {seconds:.1f} seconds, and the game can play {SEGMENT / sound.rate:.1f}")
    return sound.samples


def put_back(found: PageSet, edits: Sequence[Edit], draft: Draft) -> None:
    pages, sounds, taken = {}, {}, []
    for edit in edits:
        with draft.rebuilt.trying(edit):
            match edit:
                case (Picture() as before, Picture() as after) if isinstance(before.source.chunk, int):
                    pages[before.source.chunk] = _page(before, after)
                case (Sound(), Sound() as after):
                    sounds[after.number] = _samples(after)
                case _:
                    raise LeftOut("this kind of page cannot be put back")
            taken.append(edit)
    if taken:
        with draft.rebuilt.trying(*taken):
            draft.rebuilt.files[found.name] = found.vswap.replaced(pages, sounds)
