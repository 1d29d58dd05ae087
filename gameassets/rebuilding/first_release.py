"""Tells an edit from what release 1.0.0 merely wrote differently. Its folders have no checksums to decide that."""

import os
from collections.abc import Sequence

from gameassets.assets import Asset, Sound, TileSet
from gameassets.export.manifest import Record

MISREAD = "release 1.0.0 read this differently, so it is not compared; to edit it, extract the game again"


def stem(paths: Sequence[str]) -> str:
    return min((os.path.splitext(path)[0] for path in paths), key=len)


def misread(asset: Asset, record: Record) -> str | None:
    """A sheet of the wrong length has its tiles in the wrong places."""
    return MISREAD if isinstance(asset, TileSet) and record.get("count") != asset.count else None


def explains(asset: Asset, old: Asset) -> bool:
    """Whether `old` is how that release had the asset."""
    if isinstance(asset, Sound) and isinstance(old, Sound) and asset.group.endswith("adlib"):
        return asset.samples.startswith(old.samples)  # it stopped before the last note had died away
    return False


def wrote(asset: Asset, path: str, data: bytes) -> bool:
    """The same for a file that is made from the asset."""
    return False
