"""SCI's containers and resources."""

from contextlib import suppress

from fixtures import sci_art, sci_resources
from formats.errors import FormatError
from formats.sci import scripts, types, views
from formats.sci.cel_runs import Display
from tests.fuzz.harness import Target, one_of
from tests.support import files_of


def patches(items):
    built = {
        types.patch_name(kind, 900 * (index % 2), early=False): types.write_patch(data, types.NUMBERS[kind])
        for index, (kind, data) in enumerate(items)
    }
    return one_of(built, list(built))


def _scripts(data):
    readers = (scripts.script_strings, scripts.heap_strings, scripts.sci3_strings)
    for read in readers:
        with suppress(FormatError):
            assert all(data[offset:].startswith(text) for offset, text in read(data))
    for script, heap in ((data, b""), (sci_resources.SCRIPT11, data)):
        with suppress(FormatError):
            scripts.first_export_name(script, heap)


def _rewriting(data):
    """A view that can be read and written again holds the same cels."""
    display, sci32 = views.display_of(data), len(data) % 2 == 0

    def loops(view):
        found = views.read_view(view, display, sci32=sci32).loops
        cels = [read for loop in found for read in loop.cels]
        if len(cels) > 20 or any(len(read().bitmap.pixels) > 5000 for read in cels):
            raise FormatError("too slow")
        return [[read() for read in loop.cels] if loop.source is None else loop.source for loop in found]

    before = loops(data)
    assert loops(views.rewrite_view(data, before, display, sci32=sci32)) == before


def build():
    quest, quest11 = files_of("lantern-quest-0"), files_of("lantern-quest-11")
    messages = ["message.map", "resource.msg"]
    return {
        "sci-maps": one_of(quest, ["resource.map", "resource.002"], "resource.map", "resource.002"),
        "sci-directories": one_of(quest11, [*messages, "resource.sfx"], *messages),
        "sci-views": patches([("view", sci_art.view(Display.EGA)), ("view", sci_art.view11())]),
        "sci-pictures": patches([("pic", sci_art.vector_picture()), ("pic", sci_art.picture11())]),
        "sci-collages": patches([("pic", sci_art.collage(screen=(640, 480))), ("view", sci_art.view11(sci32=True))]),
        "sci-amiga": patches([("view", sci_art.view(Display.AMIGA)), ("view", sci_art.view(Display.AMIGA_64))]),
        "sci-scripts": Target(
            _scripts,
            [
                sci_resources.script(),
                sci_resources.script(earliest=True),
                sci_resources.heap(),
                sci_resources.sci3_script(),
            ],
        ),
        "sci-rewriting": Target(
            _rewriting, [*map(sci_art.view, Display), sci_art.view11(), sci_art.view11(sci32=True)]
        ),
        "sci-others": patches(
            [
                ("font", sci_resources.font()),
                ("message", sci_resources.messages(4)),
                ("vocab", sci_resources.vocabulary(False)),
                ("vocab", sci_resources.vocabulary(True)),
                ("cursor", sci_resources.cursor(0, 0)),
                ("palette", sci_art.PALETTE11),
                ("view", sci_art.view(Display.VGA)),
            ]
        ),
    }
