"""index.html: a page that shows an extraction from disk, with no network."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

from gameassets.assets import KINDS
from gameassets.export.gallery.contents import contents
from gameassets.export.gallery.cover import cover
from gameassets.export.manifest import Record, problems_of, unread_of

NAME = "index.html"
MARK = b'<meta name="generator" content="gameassets">'

# A page on disk may not import modules, so these are joined into one script. Each uses only those before it.
SCRIPTS = (
    *("dom", "catalogue", "search", "address"),
    *("opl", "vgm", "midi", "tones", "streaming", "player"),
    *("picture", "texts", "cards", "list"),
    *("zoom", "tmx", "level", "sheet", "facts", "viewer", "main"),
)


@cache
def _joined(folder: str, suffix: str, names: tuple[str, ...]) -> str:
    return "\n".join((resources.files(__name__) / folder / f"{name}.{suffix}").read_text("utf-8") for name in names)


@cache
def _templates() -> Any:
    import jinja2

    templates = jinja2.Environment(loader=jinja2.PackageLoader(__name__, "."), autoescape=True, trim_blocks=True)
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}  # and keys in the manifest's order
    return templates


def _render(template: str, styles: tuple[str, ...], scripts: tuple[str, ...], **values: object) -> bytes:
    style, script = _joined("styles", "css", ("base", *styles)), _joined("scripts", "js", scripts)
    return str(_templates().get_template(template).render(style=style, script=script, **values)).encode(
        errors="replace"
    )


def game_page(manifest: Record, read: Callable[[str], bytes]) -> bytes:
    """`read` gives the bytes of an asset's file."""
    assets = manifest["assets"]
    return _render(
        "game.html",
        ("list", "viewer"),
        SCRIPTS,
        game=manifest["game"],
        archives=[f"{layer['file']} ({layer['kind']})" for layer in manifest.get("layers", ())],
        cover=cover(assets, read),
        problems=problems_of(manifest),
        unread=sorted(unread_of(manifest), key=lambda one: not one.game_data),
        data={"assets": assets, "kinds": list(KINDS.items()), **contents(assets, read)},
    )


def _reader(folder: Path) -> Callable[[str], bytes]:
    """A user may have deleted a file since it was extracted."""

    def read(name: str) -> bytes:
        try:
            return (folder / name).read_bytes() if (folder / name).is_file() else b""
        except (OSError, ValueError):
            return b""

    return read


def collection_page(games: Iterable[tuple[str, Record]], out: Path | None = None) -> bytes:
    """`games` is the name and manifest of each folder in `out`; only a summary of each is kept."""
    cards = []
    for folder, manifest in games:
        counts = Counter(asset["kind"] for asset in manifest["assets"])
        cards.append(
            {
                "folder": folder,
                "title": manifest["game"]["title"],
                "cover": cover(manifest["assets"], _reader(out / folder) if out else None),
                "counts": ", ".join(f"{plural} {counts[kind]:,}" for kind, plural in KINDS.items() if counts[kind]),
                "damaged": bool(manifest["problems"]),
            }
        )
    return _render("collection.html", ("collection",), ("collection",), games=cards)
