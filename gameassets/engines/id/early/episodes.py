"""What the values of the three episodes' levels mean. Nothing here is needed to read a game."""

from typing import NamedTuple

WORLD_MAP = 80
LEVEL_LABELS = {WORLD_MAP: "world map", 81: "backdrop of the ending", 90: "backdrop of the title"}
PLAYER = 255
LAST_LEVEL = 16
BARRIER = 0x8000  # added to a level's number on the world map


class Meaning(NamedTuple):
    name: str
    role: str
    sprite: int | None = None


class Episode(NamedTuple):
    sprites: int  # how many it has. The program has their numbers built in, so a mod has as many
    map_keen: int  # the sprite
    actors: dict[int, Meaning]
    places: dict[int, Meaning]  # on the world map


def _enemy(name: str, sprite: int) -> Meaning:
    return Meaning(name, "enemy", sprite)


def _cannon(direction: str) -> Meaning:
    return Meaning(f"ice cannon, {direction}", "hazard", 112)


_SHIP = Meaning("ship", "place")
_TELEPORTER = Meaning("teleporter", "door")

EPISODES = (
    Episode(
        119,
        36,
        {
            1: _enemy("Yorp", 48), 2: _enemy("Garg", 60), 3: _enemy("Vorticon", 78), 4: _enemy("butler robot", 96),
            5: _enemy("tank robot", 106), 6: _cannon("up and right"), 7: _cannon("up"), 8: _cannon("down"),
            9: _cannon("up and left"), 10: Meaning("chain", "hazard", 114),
        },
        {20: _SHIP, **dict.fromkeys(range(0x20, 0x30), _TELEPORTER)},
    ),
    Episode(
        134,
        36,
        {
            1: _enemy("Vorticon", 82), 2: _enemy("Vorticon youth", 48), 3: _enemy("Vorticon elite", 88),
            4: _enemy("Scrub", 102), 5: _enemy("guard robot", 120), 6: Meaning("platform", "platform", 126),
            7: Meaning("Tantalus spark", "hazard", 128),
        },
        {20: _SHIP},
    ),
    Episode(
        148,
        35,
        {
            1: _enemy("Vorticon", 71), 2: _enemy("Vorticon youth", 47), 3: _enemy("Vorticon mother", 85),
            4: _enemy("Meep", 118), 5: _enemy("Vortininja", 77), 6: _enemy("Foob", 93), 7: _enemy("ball", 109),
            8: _enemy("jack", 110), 9: Meaning("platform, sideways", "platform", 107),
            10: Meaning("platform, up and down", "platform", 108), 11: _enemy("Vorticon, jumping", 73),
            12: Meaning("spark, of the Mangling Machine", "hazard", 114),
            13: Meaning("heart, of the Mangling Machine", "hazard", 146),
            14: Meaning("gun, firing right", "hazard", 103), 15: Meaning("gun, firing down", "hazard", 104),
            16: Meaning("arm, of the Mangling Machine", "hazard"),
            17: Meaning("leg, left, of the Mangling Machine", "hazard"),
            18: Meaning("leg, right, of the Mangling Machine", "hazard"),
        },
        {
            20: _SHIP, **dict.fromkeys(range(0xF00, 0x1000), _TELEPORTER), 0x2000: Meaning("path, of Messie", "path"),
            **dict.fromkeys((0x2100, 0x2200), Meaning("stop, of Messie", "path", 130)),
        },
    ),
)  # fmt: skip

ACTOR_VALUES = {value for known in EPISODES for value in known.actors}


def title(tag: str) -> str:
    return f"Commander Keen {tag[2]}" if tag in ("CK1", "CK2", "CK3") else f"A game like Commander Keen 1 ({tag})"


def episode(tag: str, sprites: int) -> Episode | None:
    """The extension names it, and the number of sprites must agree if there are any."""
    named = dict(zip(("CK1", "CK2", "CK3"), EPISODES, strict=True)).get(tag)
    return named if named and sprites in (0, named.sprites) else None


def meaning(known: Episode | None, level: int, value: int) -> Meaning | None:
    if level == WORLD_MAP:
        if value == PLAYER:
            return Meaning("Keen", "start", known and known.map_keen)
        if 1 <= value & ~BARRIER <= LAST_LEVEL:
            number = value & ~BARRIER
            return Meaning(f"barrier of level {number}", "barrier") if value & BARRIER else _door(number)
        return known.places.get(value) if known else None
    if level in LEVEL_LABELS:
        return None  # nothing moves on a backdrop
    return Meaning("Keen", "start", 0) if value == PLAYER else known.actors.get(value) if known else None


def _door(level: int) -> Meaning:
    return Meaning(f"level {level}", "door")
