"""Pages of coloured words and pictures as one HTML file, which needs no other and runs no script."""

import base64
import html
import re
from collections import Counter

from gameassets.assets import Figure, Words
from gameassets.export import png

Pages = list[list[Words | Figure]]

SCREEN_WIDTH = 320
SCALE = 2
DARK, LIGHT = b"\x1c\x1c\x24", b"\xdc\xdc\xdc"
LEAST_CONTRAST = 3
FIXED_PITCH = "font:12px/1.4 ui-monospace,monospace;"  # 80 columns fit a page

HEAD = """<!doctype html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ margin: 12px; background: #555; font: 17px/1.35 system-ui, sans-serif; }}
section {{ display: flow-root; max-width: 600px; margin: 0 auto 12px; padding: 20px; white-space: pre-wrap; }}
img {{ max-width: 100%; margin-bottom: 8px; image-rendering: pixelated; }}
.left {{ float: left; clear: left; max-width: 50%; margin-right: 14px; }}
.right {{ float: right; clear: right; max-width: 50%; margin-left: 14px; }}
.wide {{ display: block; clear: both; margin-inline: auto; }}
</style>
"""


def _contrast(one: bytes, other: bytes) -> float:
    """From 1 to 21, close to WCAG's ratio."""
    darker, lighter = sorted(
        sum(share * (level / 255) ** 2.2 for share, level in zip((0.21, 0.72, 0.07), colour, strict=True))
        for colour in (one, other)
    )
    return float((lighter + 0.05) / (darker + 0.05))


def _paper(pages: Pages) -> bytes:
    """A text does not say what the game draws behind it, so this is whichever shows more of its letters."""
    letters: Counter[bytes] = Counter()
    for page in pages:
        for part in page:
            if isinstance(part, Words) and part.colour:
                letters[part.colour] += len(part.text)
    return max(DARK, LIGHT, key=lambda paper: sum(n for ink, n in letters.items() if _readable(ink, paper)))


def _readable(ink: bytes, paper: bytes) -> bool:
    return _contrast(ink, paper) >= LEAST_CONTRAST


def _words(words: Words, paper: bytes) -> str:
    text = html.escape(words.text, quote=False)
    if words.colour and _readable(words.colour, paper):
        return f'<span style="color:#{words.colour.hex()}">{text}</span>'
    return text


def _figure(figure: Figure) -> str:
    width = figure.image.width
    side = "left" if figure.x + width / 2 <= SCREEN_WIDTH / 2 else "right"
    place = "wide" if width > SCREEN_WIDTH / 2 else side
    source = base64.b64encode(png.still(figure.image)).decode()
    return f'<img class="{place}" alt="" width="{width * SCALE}" src="data:image/png;base64,{source}">'


def _is_spaced(pages: Pages) -> bool:
    """Whether it was laid out with spaces for a text screen, as a fifth of its lines show."""
    parts = [part for page in pages for part in page]
    lines = [line for line in "".join(one.text for one in parts if isinstance(one, Words)).split("\n") if line.strip()]
    spaced = sum("   " in line.rstrip() for line in lines)
    return 5 * spaced > len(lines) and not any(isinstance(part, Figure) for part in parts)


def booklet(pages: Pages, title: str) -> bytes:
    paper = _paper(pages)
    ink = LIGHT if paper == DARK else DARK
    style = f"{FIXED_PITCH if _is_spaced(pages) else ''}color:#{ink.hex()};background:#{paper.hex()}"
    lines = [HEAD.format(title=html.escape(title))]
    for page in pages:
        parts = (_words(part, paper) if isinstance(part, Words) else _figure(part) for part in page)
        lines.append(f'<section style="{style}">{"".join(parts)}</section>\n')
    return "".join(lines).encode(errors="replace")


def plain(page: bytes) -> str:
    """The words of such a file alone."""
    sections = page.decode().partition("</style>")[2]
    return html.unescape(re.sub("<[^>]*>", "", sections)).strip()
