"""Files that a user edited."""

from formats.id.graphics import EGA, write_font
from gameassets.assets import Font
from gameassets.edits import content
from gameassets.edits import files as edited
from gameassets.engines.images import font_bitmaps
from gameassets.errors import InputError
from gameassets.export import files as exported
from tests.fuzz.harness import Target
from tests.support import Assets


def _target(assets):
    """The first byte picks the file that the rest replaces."""
    written = [(asset, dict(exported.files(asset, render_music=False))) for asset in assets]
    choices = [(asset, files, path) for asset, files in written for path in edited.own_files(asset, list(files))]

    def function(data):
        asset, files, path = choices[data[0] % len(choices) if data else 0]

        def read(name):
            if name not in files:
                raise InputError(f"{name}: it does not exist")
            return data[1:] if name == path else files[name]

        after, _ = edited.read(asset, edited.own_files(asset, list(files)), edited.Folder("", read), nearest=True)
        content.digest(after)
        edited.same_content(path, data[1:], files[path])
        if isinstance(after, Font):
            write_font(font_bitmaps(after), EGA)

    return Target(function, [bytes([index]) + files[path] for index, (_, files, path) in enumerate(choices)])


def build():
    isle, keep, quest = Assets("lantern-isle"), Assets("lantern-keep"), Assets("lantern-quest-11")
    return {
        "edited-pictures": _target([*isle.of("sprite")[:2], *isle.of("font"), *keep.of("sprite")]),
        "edited-maps": _target([isle.of("level")[0], *keep.of("level")]),
        "edited-sounds": _target([keep.of("sound", "digitised")[1], *isle.of("music")]),
        "edited-texts": _target([*isle.of("text"), *(asset for asset in quest.all if asset.kind == "text")]),
    }
