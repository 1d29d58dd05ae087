"""The XML that Tiled's files are made of. Every attribute is escaped, so a game's text stays text."""

import html
from collections.abc import Mapping

from gameassets.export.printable import printable


def attributes(**values: object) -> str:
    return "".join(f' {key}="{html.escape(printable(str(value)))}"' for key, value in values.items())


def opening(tag: str, **values: object) -> str:
    return f"<{tag}{attributes(**values)}>"


def empty(tag: str, **values: object) -> str:
    return f"<{tag}{attributes(**values)}/>"


def _property(name: str, value: object) -> str:
    if isinstance(value, bool):
        return empty("property", name=name, type="bool", value=str(value).lower())
    return empty("property", name=name, type="int" if isinstance(value, int) else "string", value=value)


def properties(values: Mapping[str, object]) -> str:
    return f"<properties>{''.join(_property(*pair) for pair in values.items())}</properties>" if values else ""
