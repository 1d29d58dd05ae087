"""What an asset holds, apart from how a file spells it. Two assets are the same if their digests are."""

import hashlib

from PIL.Image import Image

from gameassets.assets import Asset, Blob, Font, Level, Music, Picture, Sound, Text, TileSet
from gameassets.edits import png
from gameassets.edits.texts import wording

# What the manifest says of a picture, and a user may change there.
PLACEMENT = ("origin", "hit_box", "offset", "hot_spot", "shifts")


def _pixels(image: Image) -> tuple[object, ...]:
    """By index, since a palette may be a guess. Which index stands for transparency does not matter."""
    if image.mode != "P":
        return image.size, png.look(image).tobytes()
    indices, clear = image.tobytes(), image.info.get("transparency")
    solid = bytes(index != clear for index in range(256))
    return image.size, indices.translate(solid), indices.translate(None, b"" if clear is None else bytes([clear]))


def _glyphs(font: Font) -> list[object]:
    """A character with no width is as good as none."""
    return [
        (code, _pixels(font.image.crop((x, y, x + width, y + height))))
        for code, (x, y, width, height) in sorted(font.glyphs.items())
        if width
    ]


def _content(asset: Asset) -> object:
    match asset:
        case Picture():
            placement = [asset.details.get(key) for key in PLACEMENT]
            return _pixels(asset.image), [[*map(float, n)] if isinstance(n, list | tuple) else n for n in placement]
        case TileSet():
            return _pixels(asset.image)
        case Font():
            return asset.line_height, _glyphs(asset)
        case Level():
            return asset.name, asset.width, asset.height, [(layer.name, layer.values) for layer in asset.layers]
        case Sound():
            return asset.rate, asset.sample_width, asset.channels, asset.samples
        case Music():
            return asset.name, asset.writes, asset.events
        case Text():
            return wording(asset.text, asset.suffix)
        case Blob():
            return asset.data
    return None  # it is made from other assets


def digest(asset: Asset) -> bytes:
    return hashlib.sha256(ascii(_content(asset)).encode()).digest()
