"""What a mod's CKPatch script asks for, and the extraction does not show."""

from collections.abc import Collection, Iterator

from formats.id.early.patches import Script
from gameassets.assets import Problem

CODE_NOT_FOLLOWED = "its changes to the program's code are not followed, so colours and actors may differ in play"


def notes(name: str, script: Script, missing: Collection[str]) -> Iterator[Problem]:
    if missing:
        yield Problem(name, f"it names {', '.join(sorted(missing))}, which is not here", damage=False)
    if any(patch.data for patch in script.patches):
        yield Problem(name, CODE_NOT_FOLLOWED, damage=False)
