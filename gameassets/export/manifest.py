"""manifest.json: what came out, from where, and what went wrong."""

import json
from collections.abc import Iterable
from typing import Any

from gameassets.assets import (
    Animation,
    Asset,
    Blob,
    Font,
    Level,
    Music,
    Picture,
    Problem,
    Sheet,
    Sound,
    TileSet,
    Unread,
)
from gameassets.sources.model import Layer

NAME = "manifest.json"
VERSION = 1
GENERATOR = "gameassets"

Record = dict[str, Any]


def _measures(asset: Asset) -> Record:
    match asset:
        case Picture() | Sheet():
            return {"width": asset.image.width, "height": asset.image.height}
        case Animation():
            width, height = asset.frames[0].size
            return {"width": width, "height": height, "durations": asset.durations, "loops": asset.loops}
        case TileSet():
            shape = {"tile_size": asset.side, "count": asset.count, "columns": asset.columns}
            return {"width": asset.image.width, "height": asset.image.height, **shape}
        case Font():
            return {"width": asset.image.width, "height": asset.image.height, "line_height": asset.line_height}
        case Level():
            return {"width": asset.width, "height": asset.height, "layers": [layer.name for layer in asset.layers]}
        case Sound():
            frames = len(asset.samples) // (asset.sample_width * asset.channels)
            return {"rate": asset.rate, "seconds": round(frames / asset.rate, 3)}
        case Music():
            return {"rate": asset.rate, "seconds": round(asset.ticks / asset.rate, 3)}
        case Blob(kind="data"):
            return {"reason": asset.reason}
    return {}


def describe(asset: Asset) -> Record:
    source = {"file": asset.source.file, "chunk": asset.source.chunk, "offset": asset.source.offset}
    identity = {"kind": asset.kind, "group": asset.group, "number": asset.number, "name": asset.name}
    if asset.label:
        identity["label"] = asset.label
    return identity | {"source": source, "damaged": asset.damaged} | _measures(asset) | asset.details


def merge(problems: Iterable[Problem]) -> list[Problem]:
    """One problem for each file and cause, with all the chunks that it touched."""
    chunks: dict[tuple[str, str, bool], dict[int | str, None]] = {}
    for problem in problems:
        chunks.setdefault((problem.file, problem.message, problem.damage), {}).update(dict.fromkeys(problem.chunks))
    return [Problem(file, message, tuple(touched), damage) for (file, message, damage), touched in chunks.items()]


def describe_problems(problems: list[Problem]) -> Record:
    return {
        key: [{"file": p.file, "chunks": list(p.chunks), "message": p.message} for p in problems if p.damage == damage]
        for key, damage in (("problems", True), ("notes", False))
    }


def problems_of(manifest: Record) -> list[Problem]:
    return [
        Problem(record["file"], record["message"], tuple(record["chunks"]), key == "problems")
        for key in ("problems", "notes")
        for record in manifest[key]
    ]


def describe_layers(layers: Iterable[Layer]) -> Record:
    return {"layers": [layer._asdict() for layer in layers]}


def describe_unread(unread: Iterable[Unread]) -> Record:
    return {"unread": [one._asdict() for one in unread]}


def unread_of(manifest: Record) -> list[Unread]:
    """Release 1.0.0 did not list them."""
    return [Unread(one["file"], one["size"], one["game_data"]) for one in manifest.get("unread", ())]


def dumps(manifest: Record) -> bytes:
    """A line for each record, which is quick to write and easy to grep."""

    def value(item: object) -> str:
        if isinstance(item, list) and item:
            return "[\n" + ",\n".join(f"  {json.dumps(record)}" for record in item) + "\n ]"
        return json.dumps(item)

    return ("{\n" + ",\n".join(f' "{key}": {value(item)}' for key, item in manifest.items()) + "\n}\n").encode()


def loads(data: bytes) -> Record | None:
    """None unless this is a manifest of ours."""
    try:
        manifest = json.loads(data)
        problems_of(manifest)
        unread_of(manifest)
        whole = all(isinstance(file, str) for asset in manifest["assets"] for file in [asset["kind"], *asset["files"]])
        return manifest if whole and manifest["generator"] == GENERATOR and manifest["game"]["title"] else None
    except (ValueError, TypeError, KeyError, RecursionError):
        return None
