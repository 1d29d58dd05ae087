"""Tells a game's version and display from its containers and a sample of its resources."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from formats.sci import collages, messages, pictures, views, vocabulary, volumes
from formats.sci.cel_runs import Display
from formats.sci.views import late

NEW_WORDS = 900

Sample = Callable[[str], list[bytes]]


class Version(NamedTuple):
    name: str
    display: Display = Display.VGA


class Clues(NamedTuple):
    """What the containers show, or the names and headers of loose patches."""

    layout: volumes.VolumeLayout | None
    renumbered: bool  # the types are those of SCI2.1
    after_sci01: bool
    has_heaps: bool
    words: bytes  # vocab.900


def _most(votes: Sequence[bool]) -> bool:
    return 2 * sum(votes) > len(votes)


def _display(art: list[bytes], sample: Sample) -> Display | None:
    votes = Counter(map(views.display_of, art))
    amiga = max(Display.AMIGA, Display.AMIGA_64, key=votes.__getitem__)
    if votes:
        # Views with too few rows to tell are taken for the PC's, so the Amiga needs no majority.
        return amiga if 3 * votes[amiga] >= len(art) else max(Display.EGA, Display.VGA, key=votes.__getitem__)
    if backdrops := sample("pic"):
        return Display.VGA if _most(list(map(pictures.looks_vga, backdrops))) else Display.EGA
    return None


def _of_loose_patches(clues: Clues, art: list[bytes], sample: Sample) -> str | None:
    """The earliest version from SCI1.1 on that could hold them all."""
    newest_messages = max((messages.version_of(data) or 0 for data in sample("message")), default=0)
    backdrops = sample("pic")
    if clues.renumbered or newest_messages >= 5000 or any(late.is_view(one) and late.has_links(one) for one in art):
        return "SCI2.1"
    if any(data.startswith(collages.MARK) for data in backdrops):
        return "SCI2"
    if newest_messages >= 3000 or any(data.startswith(pictures.SCI11_MARK) for data in backdrops):
        return "SCI1.1"
    return None


def detect(clues: Clues, sample: Sample) -> Version:
    if clues.layout is volumes.SCI3:
        return Version("SCI3")
    if clues.layout is volumes.SCI32:
        return Version("SCI2.1" if clues.renumbered else "SCI2")
    art = sample("view")
    if clues.layout is None and (name := _of_loose_patches(clues, art, sample)):
        return Version(name)
    if clues.has_heaps or _most(list(map(late.is_view, art))) or clues.layout is volumes.SCI11:
        return Version("SCI1.1")
    display = _display(art, sample) or Display.EGA
    if display is not Display.EGA or clues.after_sci01:
        return Version("SCI1", display)
    return Version("SCI01" if vocabulary.is_word_list(clues.words) else "SCI0", display)
