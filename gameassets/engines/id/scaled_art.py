"""Finds the monsters, items and walls that the Catacomb games keep among their pictures."""

import itertools
from typing import NamedTuple

from formats.id.chunks import ChunkFile
from formats.id.graphics import EGA, PictureSize
from gameassets.engines.id.art_tables import Run

SIDE = 64
KEY_COLOUR = 5  # what the game leaves out when it scales a shape
FEWEST_SHAPES = 3
SAMPLES = 16


class ScaledArt(NamedTuple):
    """As chunks. A range may have markers inside it, which `is_scaled` tells apart."""

    shapes: range = range(0)
    walls: range = range(0)


def is_scaled(entry: PictureSize) -> bool:
    return entry.height == SIDE and 0 < entry.width * EGA.unit <= SIDE


def _is_marker(entry: PictureSize) -> bool:
    return entry.width <= 2 and entry.height <= 16


def _has_keyed_corner(chunks: ChunkFile, number: int, entry: PictureSize) -> bool:
    data = chunks.sized(number).data if chunks.readable(number) else b""
    if len(data) != EGA.size(entry.width, entry.height, masked=False):
        return False
    bitmap = EGA.bitmap(data, entry.width, entry.height, masked=False)
    return KEY_COLOUR in (bitmap.pixels[at] for at in (0, bitmap.width - 1, -bitmap.width, -1))


def find_scaled_art(chunks: ChunkFile, pictures: Run[PictureSize]) -> ScaledArt:
    """Evidence: a marker, pictures 64 high with the key colour in a corner, a marker, and pictures of 64 x 64."""
    entries = dict(zip(pictures.chunks, pictures.entries, strict=True))
    shapes = walls = range(0)
    for scaled, group in itertools.groupby(entries, key=lambda number: is_scaled(entries[number])):
        numbers = list(group)
        run = range(numbers[0], numbers[-1] + 1)
        if not scaled:
            if walls and not all(_is_marker(entries[number]) for number in run):
                break
            continue
        if run.start == pictures.first or not _is_marker(entries[run.start - 1]):
            continue
        sample = run[:: len(run) // SAMPLES + 1]
        if not walls and 2 * sum(_has_keyed_corner(chunks, n, entries[n]) for n in sample) > len(sample):
            shapes = range(shapes.start if shapes else run.start, run.stop)
        elif shapes and all(entries[number].width * EGA.unit == SIDE for number in run):
            walls = range(walls.start if walls else run.start, run.stop)
    return ScaledArt(shapes, walls) if len(shapes) >= FEWEST_SHAPES and walls else ScaledArt()
