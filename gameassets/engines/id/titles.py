"""What an extension suggests. Nothing here is needed to read a game: no offsets, no counts."""

from typing import NamedTuple

from formats.id.palettes import SPEAR_OF_DESTINY, WOLFENSTEIN


class Known(NamedTuple):
    title: str
    wolfenstein: bool = False  # the engine, for when the files that show it are missing
    palette: bytes | None = None
    doors: range = range(90, 102)
    pages_per_wall: int = 2  # a light side and a dark one
    first_floor: int = 106  # of the values of the wall plane


UNKNOWN = Known("An id Software engine game")
_SPEAR = Known("Spear of Destiny", wolfenstein=True, palette=SPEAR_OF_DESTINY)

KNOWN = {
    "CK4": Known("Commander Keen 4"),
    "CK5": Known("Commander Keen 5"),
    "CK6": Known("Commander Keen 6"),
    "KDR": Known("Keen Dreams"),
    "C3D": Known("Catacomb 3-D"),
    "ABS": Known("The Catacomb Abyss"),
    "ARM": Known("The Catacomb Armageddon"),
    "APC": Known("The Catacomb Apocalypse"),
    "DD3": Known("Dangerous Dave 3"),
    "DAV": Known("Dangerous Dave 3 or 4"),
    "DD4": Known("Dangerous Dave 4"),
    **{f"BM{episode}": Known(f"Bio Menace {episode}") for episode in "123"},
    **dict.fromkeys(("WL1", "WL3", "WL6"), Known("Wolfenstein 3-D", wolfenstein=True, palette=WOLFENSTEIN)),
    **dict.fromkeys(("SOD", "SDM", "SD1"), _SPEAR),
    **{f"SD{pack}": _SPEAR._replace(title=f"Spear of Destiny, mission {pack}") for pack in "23"},
    **dict.fromkeys(
        ("BS1", "BS3", "BS6"), Known("Blake Stone: Aliens of Gold", wolfenstein=True, doors=range(88, 106))
    ),
    "VSI": Known("Blake Stone: Planet Strike", wolfenstein=True, doors=range(88, 106)),
    "N3D": Known("Super 3-D Noah's Ark", wolfenstein=True),
    "CO7": Known(
        "Corridor 7: Alien Invasion", wolfenstein=True, doors=range(251, 255), pages_per_wall=1, first_floor=255
    ),
}
