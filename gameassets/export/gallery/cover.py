"""The picture that stands for a game."""

from collections.abc import Callable

from gameassets.export.manifest import Record

KINDS = ("picture", "sprite", "wall", "tileset")
SCREEN_AREA = 320 * 200
LARGEST_SCREEN = 640, 480
NEARLY_BLANK = 2000  # the bytes of a screen's PNG


def _merit(asset: Record) -> tuple[bool, bool, bool, bool, int]:
    """The title screen; else a screen named like one; else any screen; else whatever fills most of one."""
    area = asset["width"] * asset["height"]
    is_screen = asset["kind"] == "picture" and area >= SCREEN_AREA / 2
    label = str(asset.get("label", "")).lower()
    return (
        label == "title screen",
        is_screen and not asset.get("damaged"),
        is_screen and "title" in f"{label} {asset.get('name')}".lower(),
        asset["kind"] != "tileset",
        min(area, SCREEN_AREA),
    )


def _fits(asset: Record) -> bool:
    widest, tallest = LARGEST_SCREEN
    return bool(0 < asset.get("width", 0) <= widest and 0 < asset.get("height", 0) <= tallest)


def cover(assets: list[Record], read: Callable[[str], bytes] | None = None) -> str | None:
    """Among equals, the first that has something on it: many games begin with a black screen."""
    shown = [asset for asset in assets if asset["kind"] in KINDS and asset["files"] and _fits(asset)]
    if not shown:
        return None
    candidates = [asset for asset in shown if asset["kind"] == "picture"] or shown
    best = max(map(_merit, candidates))
    files: list[str] = [asset["files"][0] for asset in candidates if _merit(asset) == best]
    return next((file for file in files if not read or len(read(file)) > NEARLY_BLANK), files[0])
