"""Each engine recognises its games in a folder and yields their assets."""

from gameassets.engines import id, sci, single, wasteland
from gameassets.engines.base import Match
from gameassets.engines.id import dave, early
from gameassets.engines.id.beside import softdisk
from gameassets.sources import Folder

# In order of precedence: a file that one engine claims is not offered to the next.
ENGINES = (early, dave, id, sci, wasteland, softdisk, single)


def recognise(folder: Folder) -> list[Match]:
    matches: list[Match] = []
    for engine in ENGINES:
        claimed = {file for match in matches for file in match.files}
        matches += engine.recognise(folder._replace(files=tuple(file for file in folder.files if file not in claimed)))
    return matches
