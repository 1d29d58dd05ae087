"""File names that stay in their folder and are valid on every system."""

import re
import unicodedata
from functools import lru_cache

from gameassets.assets import KINDS, Asset

LONGEST = 60  # bytes, which leaves room in Windows' paths
_UNSAFE = re.compile(r"[^\w.+-]+|\.{2,}")
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|COM[0-9¹²³]|LPT[0-9¹²³])(\.|$)", re.IGNORECASE)


@lru_cache(maxsize=1024)  # a game repeats its groups and names thousands of times
def safe_name(text: str) -> str:
    """One path component, which may be empty."""
    name = _UNSAFE.sub("-", unicodedata.normalize("NFC", text).replace("'", "")).strip(".-")
    name = name.encode()[:LONGEST].decode(errors="ignore").rstrip(".-")
    return f"_{name}" if _DEVICE.match(name) else name


@lru_cache(maxsize=64)
def _folder(kind: str, group: str) -> str:
    return "/".join([KINDS[kind], *filter(None, map(safe_name, group.split("/")))])


def folder(asset: Asset) -> str:
    return _folder(asset.kind, asset.group)


def stem(asset: Asset) -> str:
    """The path without a suffix. The number keeps it apart from others, whatever the names are."""
    return f"{folder(asset)}/{asset.number:03}-{safe_name(asset.name)}".removesuffix("-")
