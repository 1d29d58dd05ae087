"""A game's name, from its own resources."""

import re
from contextlib import suppress

from formats.sci import scripts
from gameassets.engines.base import Contents
from gameassets.engines.sci.game_files import GameFiles, settings_in
from gameassets.engines.sci.library import Library
from gameassets.errors import FormatError

# By the name of the game's object in script 0, in lower case and without "demo". A version tells namesakes apart.
TITLES = {
    "arthur": "Conquests of Camelot", "rh": "Conquests of the Longbow", "iceman": "Codename: ICEMAN",
    "ice": "Codename: ICEMAN", "brain": "Castle of Dr. Brain", "brain SCI1.1": "The Island of Dr. Brain",
    "card": "Sierra's Christmas Card", "emc": "Fun Seeker's Guide", "eco": "EcoQuest", "eco2": "EcoQuest II",
    "rain": "EcoQuest II", "tales": "Mixed-Up Fairy Tales", "mg": "Mixed-Up Mother Goose", "fp": "Freddy Pharkas",
    "gk": "Gabriel Knight", "gk2": "Gabriel Knight 2", "cardgames": "Hoyle, Volume 1", "hoyle": "Hoyle, Volume 1",
    "solitare": "Hoyle, Volume 2", "hoyle3": "Hoyle, Volume 3", "hoyle4": "Hoyle Classic Card Games",
    "jones": "Jones in the Fast Lane", "kq1": "King's Quest I", "kq4": "King's Quest IV", "kq5": "King's Quest V",
    "kq6": "King's Quest VI", "kq7": "King's Quest VII", "kq7cd": "King's Quest VII",
    "cb1": "The Colonel's Bequest", "mm1": "The Colonel's Bequest", "lb2": "The Dagger of Amon Ra",
    "lsl1": "Leisure Suit Larry 1", "ll1": "Leisure Suit Larry 1", "lsl2": "Leisure Suit Larry 2",
    "lsl3": "Leisure Suit Larry 3", "lsl5": "Leisure Suit Larry 5", "ll5": "Leisure Suit Larry 5",
    "lsl6": "Leisure Suit Larry 6", "twisty": "Pepper's Adventures in Time", "scary": "Phantasmagoria",
    "pq1": "Police Quest I", "pq": "Police Quest II", "pq3": "Police Quest III", "pq4": "Police Quest IV",
    "hq": "Hero's Quest", "glory": "Quest for Glory", "trial": "Quest for Glory II", "hq2": "Quest for Glory II",
    "glory SCI2": "Quest for Glory IV", "glory SCI2.1": "Quest for Glory IV", "rama": "RAMA", "shivers": "Shivers",
    "thegame": "Slater & Charlie Go Camping", "sq1": "Space Quest I", "sq3": "Space Quest III",
    "sq4": "Space Quest IV", "sq5": "Space Quest V", "sq6": "Space Quest 6", "torin": "Torin's Passage",
}  # fmt: skip
LONGEST = 80

_PROJECT_NAME = re.compile(r"^\[Game\][^[]*?^Name=([^\r\n]+)", re.MULTILINE | re.IGNORECASE)
# The status line of SCI0 games: the score, a gap, and the title.
_STATUS_LINE = re.compile(rb"Score: ?%d of %-?\d*d {2,}([A-Za-z][ -$&-~]{2,}?) *\0")
# What fan games keep of the template that they began as.
_NO_NAME = re.compile(r"(template|sci|demo|new|game|[0-9. ])*", re.IGNORECASE)


def _object_name(library: Library) -> str:
    heap = library.read("heap", 0) if library.home_of_strings == "heap" else b""
    if b"template" in heap.lower():  # the usual one for SCI1.1 was cut from Space Quest V, and kept its name
        return ""
    with suppress(FormatError):
        return scripts.first_export_name(library.read("script", 0), heap).decode("cp437")
    return ""


def _is_a_name(text: str) -> bool:
    return len(text) <= LONGEST and text.isprintable() and not _NO_NAME.fullmatch(text)


def find_title(files: GameFiles) -> str | None:
    library = Library(files, Contents())
    name = _object_name(library)
    key = name.lower().removesuffix("demo")
    project = _PROJECT_NAME.search(settings_in(files.project))
    status = _STATUS_LINE.search(library.read("script", 0) + library.read("text", 0))
    titles = (
        project[1].strip() if project else "",
        TITLES.get(f"{key} {library.version}") or TITLES.get(key, ""),
        status[1].decode() if status else "",
        name,
    )
    return next(filter(_is_a_name, titles), None)
