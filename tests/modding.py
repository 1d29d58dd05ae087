"""What a modder does: extract a game, change files, rebuild, and look at the result."""

import itertools
import json
import re

from PIL import Image

import gameassets
from tests.support import GAMES, Assets, files_of, manifest


class Mod:
    def __init__(self, game, place, **options):
        self.game, self.place = GAMES / game, place
        (result,) = gameassets.extract(self.game, place / "extracted", jobs=1, **options).games
        self.folder, self._runs = result.folder, itertools.count()

    def records(self, kind, group=None):
        records = manifest(self.folder)["assets"]
        return [one for one in records if one["kind"] == kind and group in (None, one["group"])]

    def path(self, pattern):
        (path,) = self.folder.glob(pattern)
        return path

    def image(self, pattern):
        with Image.open(self.path(pattern)) as image:
            return image.convert("RGBA")

    def paint(self, pattern, colour=(255, 85, 255, 255), at=(1, 1)):
        image = self.image(pattern)
        assert image.getpixel(at) != colour
        image.putpixel(at, colour)
        image.save(self.path(pattern))
        return image

    def replace(self, pattern, old, new):
        text = self.path(pattern).read_text("utf-8")
        assert re.search(old, text)
        self.path(pattern).write_text(re.sub(old, new, text, count=1), "utf-8")

    def set(self, file, **keys):
        """Change the record of a file in the manifest."""
        whole = manifest(self.folder)
        next(record for record in whole["assets"] if file in record["files"]).update(keys)
        (self.folder / "manifest.json").write_text(json.dumps(whole, indent=4))

    def rebuild(self, **options):
        return gameassets.rebuild(self.folder, self.game, self.place / f"mod-{next(self._runs)}", **options)

    def rebuilt(self, **options):
        """The assets of the game with every edit in it."""
        result = self.rebuild(**options)
        assert result.complete, result.problems
        assets = Assets(result.folder)
        assert not assets.damage
        return assets

    def assert_no_edit(self):
        result = self.rebuild()
        assert (result.edits, result.files, result.complete) == ([], [], True)
        assert files_of(result.folder) == files_of(self.game)

    def refusal(self, **options):
        """The reason why nothing is written."""
        before = sorted(self.place.iterdir())
        try:
            self.rebuild(**options)
        except gameassets.EditError as error:
            assert sorted(self.place.iterdir()) == before
            return "\n".join(error.reasons)
        raise AssertionError("the edit was taken")


def layer_pattern(name):
    return rf'(?s)(<layer [^>]*name="{name}"[^>]*>\s*)<data encoding="csv">(.*?)</data>'


def cells(path, name):
    return list(map(int, re.search(layer_pattern(name), path.read_text("utf-8"))[2].split(",")))


def set_data(path, name, data):
    path.write_text(re.sub(layer_pattern(name), lambda found: found[1] + data, path.read_text("utf-8")), "utf-8")


def set_cells(path, name, values):
    set_data(path, name, f'<data encoding="csv">{",".join(map(str, values))}</data>')


def resize(path, width, height):
    """As Tiled does, towards the right and down. The map must not shrink past its objects."""
    old = int(re.search(r'<map [^>]*? width="(\d+)"', path.read_text("utf-8"))[1])
    for name in re.findall(r'<layer [^>]*name="(\w+)"', path.read_text("utf-8")):
        values = cells(path, name)
        rows = [(values[start : start + old] + [0] * width)[:width] for start in range(0, len(values), old)]
        set_cells(path, name, [value for row in (rows + [[0] * width] * height)[:height] for value in row])
    size = rf'\1 width="{width}" height="{height}"'
    text = re.sub(r'(<(?:map|layer) [^>]*?) width="\d+" height="\d+"', size, path.read_text("utf-8"))
    path.write_text(text, "utf-8")
