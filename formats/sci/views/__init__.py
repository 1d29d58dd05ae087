"""Views: loops of cels. SCI1.1 brought a new layout, which SCI2 kept."""

from collections.abc import Sequence

from formats.sci.cel_runs import Display
from formats.sci.views import early, late
from formats.sci.views.model import Cel, Loop, NewLoop, View

__all__ = ["Cel", "Loop", "NewLoop", "View", "display_of", "read_view", "rewrite_view"]


def display_of(data: bytes) -> Display:
    return Display.VGA if late.is_view(data) else early.display_of(data)


def read_view(data: bytes, display: Display = Display.VGA, *, sci32: bool = False) -> View:
    """`display` is the game's. It only matters on the Amiga, whose views do not say that they are its own."""
    return late.read_view(data, sci32=sci32) if late.is_view(data) else early.read_view(data, display)


def rewrite_view(data: bytes, loops: Sequence[NewLoop], display: Display, *, sci32: bool) -> bytes:
    """The view with other cels, of which each loop has as many as before. All else in it is kept."""
    if late.is_view(data):
        return late.rewrite_view(data, loops, sci32=sci32)
    return early.rewrite_view(data, loops, display)
