"""The VGA palette inside a load image."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from formats import limits
from formats.palettes import EGA, SIX_BIT_LEVELS, VGA_SIZE, widen
from formats.pixels import split

FEWEST_COLOURS = 201
MOST_BLACK = 3 * (257 - FEWEST_COLOURS)
PAIRS = 800
# Under the right palette, neighbours differ by a small part of what unrelated pixels do.
MOST_ROUGHNESS = 0.6

_LEVEL_RUN = re.compile(rb"[\0-\x%02x]{%d,}" % (SIX_BIT_LEVELS - 1, VGA_SIZE))
_BLACK = re.compile(rb"\0{3,}")

Pairs = list[tuple[tuple[int, int], int]]


def _difference(palette: bytes, pairs: Pairs) -> float:
    total = sum(
        count
        * (abs(palette[a] - palette[b]) + abs(palette[a + 1] - palette[b + 1]) + abs(palette[a + 2] - palette[b + 2]))
        for (a, b), count in pairs
    )
    return total / max(1, sum(count for _, count in pairs))


class Neighbours:
    """Which colours lie side by side in a game's art: the data that a palette is proved on."""

    def __init__(self, art: Iterable[bytes]) -> None:
        pixels = b"".join(art)
        counts = Counter(itertools.pairwise(pixels))
        self._near: Pairs = [((3 * a, 3 * b), count) for (a, b), count in counts.most_common(PAIRS + 256) if a != b]
        seconds = [b for (_, b), _ in self._near]
        half = len(seconds) // 2
        self._unrelated: Pairs = [
            ((a, b), 1) for ((a, _), _), b in zip(self._near, seconds[half:] + seconds[:half], strict=True)
        ]

    def difference(self, palette: bytes) -> float:
        return _difference(palette, self._near)

    def accepts(self, palette: bytes) -> bool:
        return self.difference(palette) < MOST_ROUGHNESS * _difference(palette, self._unrelated)


def _candidates(image: bytes) -> Iterator[tuple[int, bytes]]:
    seen: set[bytes] = set()
    for run in _LEVEL_RUN.finditer(image):
        for black in _BLACK.finditer(image, run.start(), run.end()):
            for offset in range(
                max(black.start(), black.end() - MOST_BLACK), min(black.end() - 2, run.end() - VGA_SIZE + 1)
            ):
                palette = image[offset : offset + VGA_SIZE]
                if palette.count(0) > VGA_SIZE // 2 or palette in seen:
                    continue
                seen.add(palette)
                if len(seen) > 16 * limits.WINDOWS.value:
                    return  # the caller falls back to a built-in palette and says so
                if len(set(split(palette, 3))) >= FEWEST_COLOURS:
                    yield offset, palette


def find_palette(image: bytes, art: Neighbours) -> int | None:
    """Zeros may hide where a palette starts, so take the start that makes neighbouring pixels most alike.

    A palette made of ramps is about as smooth one colour on, so one that opens with the EGA colours goes first.
    """
    candidates = itertools.islice(_candidates(image), limits.WINDOWS.value)
    ranked = sorted((not widen(levels).startswith(EGA), art.difference(levels), at) for at, levels in candidates)
    return next((at for _, _, at in ranked[: limits.CANDIDATES.value] if art.accepts(image[at : at + VGA_SIZE])), None)
