"""index.html: a page that shows an extraction from disk, with no network."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from gameassets.assets import KINDS
from gameassets.export.manifest import Record, problems_of

NAME = "index.html"
MARK = b'<meta name="generator" content="gameassets">'
# A page on disk may not read its neighbours, so text is put into it, within bounds.
MOST_TEXT, MOST_TEXT_IN_ALL = 64 * 1024, 8 * 1024 * 1024


@cache
def _templates() -> Any:
    import jinja2

    return jinja2.Environment(loader=jinja2.PackageLoader(__name__, "."), autoescape=True, trim_blocks=True)


def _render(template: str, **values: object) -> bytes:
    return str(_templates().get_template(template).render(**values)).encode(errors="replace")


def game_page(manifest: Record, read: Callable[[str], bytes]) -> bytes:
    texts, room = {}, MOST_TEXT_IN_ALL
    for asset in manifest["assets"]:
        if asset["kind"] in ("text", "palette") and room > 0:
            data = read(asset["files"][0])
            text = data[:MOST_TEXT].decode(errors="ignore")
            texts[asset["files"][0]] = text + "\n[The file goes on.]" * (len(data) > MOST_TEXT)
            room -= len(text)
    data_for_script = {"assets": manifest["assets"], "texts": texts, "kinds": list(KINDS.items())}
    return _render("game.html", game=manifest["game"], problems=problems_of(manifest), data=data_for_script)


def _cover(assets: list[Record]) -> str | None:
    """The largest picture that would fit a screen, which is usually the title."""
    shown = (asset for asset in assets if asset["kind"] in ("picture", "sprite", "wall", "tileset"))
    fitting = (asset for asset in shown if 0 < asset.get("width", 0) <= 320 and asset.get("height", 0) <= 200)
    best = max(fitting, key=lambda asset: asset["width"] * asset["height"], default=None)
    return best["files"][0] if best else None


def collection_page(games: Iterable[tuple[str, Record]]) -> bytes:
    """`games` is each folder's name and manifest; only a summary of each is kept."""
    cards = []
    for folder, manifest in games:
        counts = Counter(asset["kind"] for asset in manifest["assets"])
        cards.append(
            {
                "folder": folder,
                "title": manifest["game"]["title"],
                "cover": _cover(manifest["assets"]),
                "counts": ", ".join(f"{plural} {counts[kind]:,}" for kind, plural in KINDS.items() if counts[kind]),
                "damaged": bool(manifest["problems"]),
            }
        )
    return _render("collection.html", games=cards)
