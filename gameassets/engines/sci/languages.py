"""Strings that hold two languages, as in "Open#GÖffnen"."""

import re
from collections import Counter
from collections.abc import Sequence

NAMES = {"F": "French", "G": "German", "I": "Italian", "J": "Japanese", "P": "Portuguese", "S": "Spanish"}
MARK = re.compile(r"[#%][FGIJjPS]")
# A mark could be chance, as in "Room #G", so it must be in this share of the strings.
SHARE_OF_A_RESOURCE, SHARE_OF_A_GAME = 1 / 2, 1 / 10


def mark_in(strings: Sequence[str], share: float) -> str | None:
    marks = Counter(found[0] for string in strings if (found := MARK.search(string)))
    needed = share * sum(map(bool, strings))
    return next((mark for mark, count in marks.most_common(1) if count >= needed), None)


def name_of(mark: str) -> str:
    return NAMES[mark[1].upper()]
