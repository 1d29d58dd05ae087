"""The parts of a page that depend on the game. `Markup.format` escapes every value that is not markup itself."""

import json
from collections import Counter
from urllib.parse import quote

from markupsafe import Markup

from gameassets.assets import KINDS, Problem, Unread
from gameassets.export.manifest import Record

NOTHING = Markup()

_REPORT = Markup("""\
<details id="{name}" class="report"{state}>
  <summary>{summary}</summary>
  <ul>
{items}    </ul>
</details>
""")
_CARD = Markup("""\
  <a class="card" href="{address}/index.html">
    <span class="cover">
{cover}        </span>
    <strong>{folder}</strong>
    <span>{title}{damaged}</span>
    <small>{counts}</small>
  </a>
""")


def _warning(words: str) -> Markup:
    return Markup(' <b class="damaged">{}</b>').format(words)


def _address(path: str) -> str:
    return quote(path, errors="surrogateescape")


def script_data(value: object) -> Markup:
    """JSON that cannot end the element that it is in."""
    text = json.dumps(value, separators=(",", ":"))
    for character in "<>&'":
        text = text.replace(character, f"\\u{ord(character):04x}")
    return Markup(text)


def cover_image(file: str | None) -> Markup:
    return Markup('  <img id="cover" alt="" src="{}">\n').format(_address(file)) if file else NOTHING


def reached(layers: list[Record]) -> Markup:
    archives = " › ".join(f"{layer['file']} ({layer['kind']})" for layer in layers)
    return Markup('    <small id="reached">Found in {}</small>\n').format(archives) if layers else NOTHING


def problem_report(problems: list[Problem]) -> Markup:
    if not problems:
        return NOTHING
    damage = sum(problem.damage for problem in problems)
    items = (
        Markup('      <li class="damaged">{}</li>\n' if problem.damage else "      <li>{}</li>\n").format(str(problem))
        for problem in problems
    )
    return _REPORT.format(
        name="problems",
        state=" open" if damage else " ",
        summary=f"Problems: {damage}. Notes: {len(problems) - damage}.",
        items=NOTHING.join(items),
    )


def unread_report(unread: list[Unread]) -> Markup:
    if not unread:
        return NOTHING
    item, suspect = Markup("      <li>{} <small>{:,} bytes</small>{}</li>\n"), _warning("looks like game data")
    ranked = sorted(unread, key=lambda one: not one.game_data)
    return _REPORT.format(
        name="unread",
        state="",
        summary=f"Files not read: {len(unread)}. Like game data: {sum(one.game_data for one in unread)}.",
        items=NOTHING.join(item.format(one.file, one.size, suspect if one.game_data else "") for one in ranked),
    )


def card(folder: str, manifest: Record, cover: str | None) -> Markup:
    counts = Counter(asset["kind"] for asset in manifest["assets"])
    image = Markup('          <img loading="lazy" alt="" src="{}/{}">\n')
    return _CARD.format(
        address=_address(folder),
        cover=image.format(_address(folder), _address(cover)) if cover else "",
        folder=folder,
        title=manifest["game"]["title"],
        damaged=_warning("damaged") if manifest["problems"] else "",
        counts=", ".join(f"{plural} {counts[kind]:,}" for kind, plural in KINDS.items() if counts[kind]),
    )
