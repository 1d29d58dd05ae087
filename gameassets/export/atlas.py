"""A sheet's frames in the JSON hash that Aseprite writes and Phaser reads."""

import json

from gameassets.assets import Frame, Sheet


def _frame(frame: Frame) -> dict[str, object]:
    size = {"w": frame.width, "h": frame.height}
    return {
        "frame": {"x": frame.x, "y": frame.y, **size},
        "rotated": False,
        "trimmed": False,
        "spriteSourceSize": {"x": 0, "y": 0, **size},
        "sourceSize": size,
        "duration": frame.duration,
        "pivot": {"x": round(frame.pivot[0] / frame.width, 6), "y": round(frame.pivot[1] / frame.height, 6)},
    }


def atlas(sheet: Sheet, image_name: str) -> bytes:
    """Phaser finds the frames of a tag by their numbers, so those are the keys and the names lie inside."""
    frames = {str(index): {"name": frame.name, **_frame(frame)} for index, frame in enumerate(sheet.frames)}
    meta = {
        "app": "gameassets",
        "image": image_name,
        "format": "I8" if sheet.image.mode == "P" else "RGBA8888",
        "size": {"w": sheet.image.width, "h": sheet.image.height},
        "scale": "1",
        "frameTags": [
            {"name": loop.name, "from": loop.first, "to": loop.last, "direction": "forward"} for loop in sheet.loops
        ],
    }
    return json.dumps({"frames": frames, "meta": meta}).encode() + b"\n"
