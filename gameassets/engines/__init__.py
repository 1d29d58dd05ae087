"""Each engine recognises its games in a folder and yields their assets."""

from gameassets.engines import id, sci, single, wasteland
from gameassets.engines.base import Match
from gameassets.engines.id import dave
from gameassets.sources import Folder

# In order of precedence: a file that one engine claims is not offered to the next.
ENGINES = (dave, id, sci, wasteland, single)


def recognise(folder: Folder) -> list[Match]:
    matches: list[Match] = []
    for engine in ENGINES:
        claimed = {file for match in matches for file in match.files}
        matches += engine.recognise(folder._replace(files=tuple(file for file in folder.files if file not in claimed)))
    return matches
