"""SCI's containers and resources."""

from fixtures import sci_art, sci_resources
from formats.sci import types
from formats.sci.runs import Display
from tests.fuzz.harness import one_of
from tests.support import files_of


def patches(items):
    built = {
        types.patch_name(kind, 900 * (index % 2), early=False): types.write_patch(data, types.NUMBERS[kind])
        for index, (kind, data) in enumerate(items)
    }
    return one_of(built, list(built))


def build():
    quest, quest11 = files_of("lantern-quest-0"), files_of("lantern-quest-11")
    messages = ["message.map", "resource.msg"]
    return {
        "sci-maps": one_of(quest, ["resource.map", "resource.002"], "resource.map", "resource.002"),
        "sci-directories": one_of(quest11, [*messages, "resource.sfx"], *messages),
        "sci-views": patches([("view", sci_art.view(Display.EGA)), ("view", sci_art.view11())]),
        "sci-pictures": patches([("pic", sci_art.vector_picture()), ("pic", sci_art.picture11())]),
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
