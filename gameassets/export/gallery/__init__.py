"""index.html: a page that shows an extraction from disk, with no network."""

from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from markupsafe import Markup

from gameassets.assets import KINDS
from gameassets.export.gallery import parts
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
def _source(name: str) -> Markup:
    return Markup((Path(__file__).parent / name).read_text("utf-8"))


def _page(title: str, body: Markup, styles: tuple[str, ...], scripts: tuple[str, ...]) -> bytes:
    style = Markup("\n").join(_source(f"styles/{name}.css") for name in ("base", *styles))
    script = Markup("\n").join(_source(f"scripts/{name}.js") for name in scripts)
    page = _source("base.html").format(title=title, style=style, body=body, script=script)
    return str(page).removesuffix("\n").encode(errors="replace")


def game_page(manifest: Record, read: Callable[[str], bytes]) -> bytes:
    """`read` gives the bytes of an asset's file."""
    assets, game = manifest["assets"], manifest["game"]
    body = _source("game.html").format(
        cover=parts.cover_image(cover(assets, read)),
        title=game["title"],
        name=f"{game['name']} ({game['version']})" if game.get("version") else game["name"],
        reached=parts.reached(manifest.get("layers", [])),
        reports=parts.problem_report(problems_of(manifest)) + parts.unread_report(unread_of(manifest)),
        data=parts.script_data({"assets": assets, "kinds": list(KINDS.items()), **contents(assets, read)}),
    )
    return _page(f"{game['name']}: {game['title']}", body, ("list", "viewer"), SCRIPTS)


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
    cards = [
        parts.card(folder, manifest, cover(manifest["assets"], _reader(out / folder) if out else None))
        for folder, manifest in games
    ]
    body = _source("collection.html").format(count=len(cards), cards=parts.NOTHING.join(cards))
    return _page("Games", body, ("collection",), ("collection",))
