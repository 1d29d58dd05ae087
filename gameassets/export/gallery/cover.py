"""The picture that stands for a game."""

from gameassets.export.manifest import Record

KINDS = ("picture", "sprite", "wall", "tileset")
SCREEN_AREA = 320 * 200
LARGEST_SCREEN = 640, 480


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


def cover(assets: list[Record]) -> str | None:
    widest, tallest = LARGEST_SCREEN
    shown = (asset for asset in assets if asset["kind"] in KINDS and asset["files"])
    fitting = (
        asset for asset in shown if 0 < asset.get("width", 0) <= widest and 0 < asset.get("height", 0) <= tallest
    )
    best = max(fitting, key=_merit, default=None)
    return best["files"][0] if best else None
