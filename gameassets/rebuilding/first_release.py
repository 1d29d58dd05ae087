"""Tells an edit from what release 1.0.0 merely wrote differently. Its folders have no checksums to decide that."""

import os
from collections.abc import Sequence

from gameassets.assets import Asset, Level, Music, Sound, Text, TileSet
from gameassets.edits.texts import parse_json
from gameassets.rebuilding.extracted import Extracted

NOT_COMPARED = "release 1.0.0 wrote this differently, so an edit would go unnoticed; to edit it, extract the game again"


def stem(paths: Sequence[str]) -> str:
    return min((os.path.splitext(path)[0] for path in paths), key=len)


def misread(asset: Asset, extracted: Extracted) -> bool:
    """A sheet of the wrong length has its tiles in the wrong places, and our own art has been redrawn."""
    if not isinstance(asset, TileSet):
        return False
    return asset.is_drawn or (extracted.record_of(asset) or {}).get("count") != asset.count


def _is_part_of(old: object, new: object) -> bool:
    """Whether JSON has only gained keys and last entries."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(key in new and _is_part_of(value, new[key]) for key, value in old.items())
    if isinstance(old, list) and isinstance(new, list):
        return 0 <= len(new) - len(old) <= 1 and all(map(_is_part_of, old, new))
    return old == new


def explains(asset: Asset, old: Asset) -> bool:
    """Whether `old` is how that release had the asset."""
    match asset, old:
        case Sound(), Sound() if asset.group.endswith("adlib"):
            return asset.samples.startswith(old.samples)  # it stopped before the last note had died away
        case Text(suffix="json", from_grid=None), Text():
            return _is_part_of(parse_json(old.text), parse_json(asset.text))
    return False


def made_otherwise(asset: Asset, extracted: Extracted) -> bool:
    """Whether that release made other files from the asset than this one does."""
    if isinstance(asset, Level):
        return any(misread(sheet, extracted) for layer in asset.layers for _, sheet in layer.sheets)
    return misread(asset, extracted) or (isinstance(asset, Music) and not asset.original)
