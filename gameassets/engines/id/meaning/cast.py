"""What the values of an object plane stand for, in the games whose editor icons are tiles. From their sources."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Part(NamedTuple):
    name: str
    role: str
    detail: str = ""  # such as a direction, or the difficulties at which it appears
    witness: str = ""  # how the label of its art begins; empty if the name holds whatever the art

    def called(self, value: int, *, witnessed: bool) -> str:
        """Where a mod has other art in its place, only the role is known."""
        name = self.name if witnessed or not self.witness else f"{self.role} {value}"
        return f"{name}, {self.detail}" if self.detail else name


Cast = dict[int, Part]

DIFFICULTIES = ("", "from normal up", "on hard")
DIRECTIONS = ("up", "right", "down", "left")
COMPASS = ("north", "east", "south", "west")
GEMS = ("red", "yellow", "blue", "green")


def details(*words: str) -> str:
    return ", ".join(filter(None, words))


def _ranked(name: str, *values: int, role: str = "enemy", detail: str = "", witness: str = "") -> Cast:
    """A value for each difficulty from which it appears; 0 if there is none."""
    pairs = zip(values, DIFFICULTIES, strict=False)
    return {value: Part(name, role, details(detail, rank), witness or name) for value, rank in pairs if value}


def _row(first: int, role: str, names: Iterable[str], witness: str = "{}") -> Cast:
    return {value: Part(name, role, "", witness.format(name)) for value, name in enumerate(names, first)}


def _turned(first: int, name: str, role: str, directions: Sequence[str] = DIRECTIONS, witness: str = "") -> Cast:
    return {value: Part(name, role, direction, witness) for value, direction in enumerate(directions, first)}


def _guns(name: str, witness: str, *firsts: int) -> Cast:
    ranked = zip(firsts, DIFFICULTIES, strict=False)
    return _joined(
        *(_turned(n, name, "hazard", [details(way, rank) for way in DIRECTIONS], witness) for n, rank in ranked)
    )


def _enemies(firsts: dict[str, int]) -> Cast:
    """Each has three values in a row."""
    return _joined(*(_ranked(name, first, first + 1, first + 2) for name, first in firsts.items()))


def _joined(*casts: Cast) -> Cast:
    return {value: part for cast in casts for value, part in cast.items()}


_GALAXY = _joined(
    _turned(1, "start", "start", ("facing right", "facing left", "on the map")),
    _turned(25, "edge of the view", "marker", ("level", "upright")),
    _turned(27, "platform", "platform"),
    _row(31, "marker", ["platform stop"], ""),
    _row(32, "platform", ["falling platform"], ""),
    {57 + n: Part(f"{colour} gem", "key", "", f"gem, {colour}") for n, colour in enumerate(GEMS)},
)
_LATER_GALAXY = _joined(
    _GALAXY,
    _turned(33, "still platform", "platform", ("on easy", "up to normal", "")),
    _turned(36, "guided platform", "platform"),
    _row(40, "platform", ["platform that slips away"], ""),
    _row(61, "item", [*(f"{points} points" for points in (100, 200, 500, 1000, 2000, 5000)), "extra life"], ""),
    _turned(68, "neural stunner", "item", ("", "if Keen has few shots")),
    _turned(
        91, "platform guide", "marker", (*DIRECTIONS, "up and right", "down and right", "down and left", "up and left")
    ),
)

KEEN_4 = _joined(
    _GALAXY,
    _row(4, "friend", ["council member"]),
    _ranked("berkeloid", 5, 49, 50),
    _row(6, "friend", ["Princess Lindsey"]),
    _ranked("wormouth", 7, 51, 52),
    _ranked("skypest", 8, 45, 46),
    _row(9, "enemy", ["thundercloud"]),
    _row(10, "friend", ["giant foot", "inchworm", "bounder"]),
    _row(13, "enemy", ["egg"]),
    _ranked("lick", 14, 47, 48),
    _ranked("Dopefish", 15, 87, 88),
    _row(16, "friend", ["schoolfish"]),
    _ranked("water sprite", 17, 23, 24),
    _row(18, "enemy", ["treasure eater", "mimrock"]),
    _ranked("arachnut", 20, 73, 74),
    _ranked("mad mushroom", 21),
    _ranked("poison slug", 22, 43, 44),
    _row(33, "marker", ["vanishing city"], ""),
    _turned(34, "neural stunner", "item", ["if Keen has few shots"], "item, neural stunner"),
    _row(35, "item", ["wetsuit"], "item, {}"),
    _turned(42, "start", "start", ["under water"]),
    _guns("dart gun", "poison dart", 53, 79, 83),
    _row(61, "item", ["soda", "chewing gum", "chocolate bar", "jawbreaker", "doughnut", "ice cream cone"], "item, {}"),
    _row(67, "item", ["flask of lifewater", "neural stunner"], "item, {}"),
    _turned(69, "underwater mine", "hazard", witness="underwater mine"),
    _row(75, "marker", ["place for mooning"], "Keen, mooning"),
    _ranked("blue bird", 0, 77, 78),
)

KEEN_5 = _joined(
    _LATER_GALAXY,
    _enemies({"Sparky": 4, "Shikadi mine": 7, "Robo Red": 13, "spirogrip": 16}),
    *(
        _ranked(f"{way} slicestar", first, first + 1, first + 2, witness="slicestar")
        for way, first in (("upright", 10), ("diagonal", 19), ("level", 22))
    ),
    _enemies({"little Ampton": 42, "Volte-face": 71, "Shelley": 74}),
    _enemies({"spindred": 77, "Shikadi master": 88, "Shikadi": 99, "shockshund": 102, "sphereful": 105}),
    _row(26, "start", ["arrival by teleporter"], ""),
    _row(41, "marker", ["fuse"], ""),
    _guns("laser turret", "", 45, 49, 53),
    _row(70, "key", ["keycard"], ""),
    _turned(80, "guided platform", "platform"),
    _turned(84, "platform", "platform"),
    _row(124, "friend", ["inhabitant of Korath"]),
    _row(125, "marker", ["teleporter"], ""),
)

KEEN_6 = _joined(
    _LATER_GALAXY,
    _enemies({"bloog": 4, "fleex": 18, "bobba": 41, "nospike": 47, "gik": 50, "orbatrix": 70, "bip ship": 73}),
    _enemies({"flect": 76, "blorb": 79, "ceilick": 82, "bloogguard": 85, "babobba": 102}),
    _turned(7, "blooglet", "enemy", [*GEMS, *(f"{colour}, with a gem" for colour in GEMS)], "blooglet"),
    _row(15, "marker", ["cliff"] * 2, ""),
    _row(24, "friend", ["Molly"]),
    _row(44, "marker", ["stop of the satellite"] * 2, ""),
    _guns("laser turret", "", 53),
    _row(88, "enemy", ["grabbiter"]),
    _row(89, "platform", ["satellite"]),
    _row(99, "item", ["rope and hook", "sandwich", "passcard"]),
    _row(105, "platform", ["rocket"] * 2),
)

KEEN_DREAMS = _joined(
    _turned(1, "start", "start", ("facing right", "facing left")),
    _row(3, "door", [f"entrance to level {level}" for level in range(1, 17)], ""),
    _turned(19, "start", "start", ["on the map"]),
    _row(21, "item", ["peppermint", "cookie", "candy cane", "chocolate bar", "lollipop", "cotton candy"], "item, {}"),
    _row(27, "item", ["extra life", "magic eyeball", "flower power", "flower pot"], "item, {}"),
    _row(31, "item", ["bomb"]),
    _row(32, "key", ["key"], ""),
    _row(33, "door", ["locked door"], ""),
    _row(41, "enemy", ["broccoli", "tomato", "carrot"]),
    _row(45, "enemy", ["asparagus", "grape", "potato trooper", "melon cart", "Frenchy"]),
    _turned(50, "melon lips", "enemy", ("left", "right", "down"), "melon lips"),
    _row(57, "enemy", ["squash", "apple", "pea pod", "pea", "King Boobus Tuber"]),
)

CATACOMB_ABYSS = _joined(
    _turned(1, "start", "start", [f"facing {way}" for way in COMPASS]),
    _row(5, "item", ["zapper", "exterminator", "potion"], "item, {}"),
    _row(8, "key", [f"{colour} key" for colour in ("red", "yellow", "green", "blue")], "key, {}"),
    _turned(12, "scroll", "item", [f"number {number}" for number in range(1, 9)], "item, scroll"),
    *(_ranked("red demon", value) for value in (20, 24, 30)),
    _row(21, "item", ["chest"], "item, {}"),
    _ranked("troll", 22, 36, 41),
    _ranked("orc", 23, 37, 42),
    _ranked("bat", 25, 38, 43),
    _ranked("blue demon", 26, 39, 44),
    _ranked("mage", 27, 40, 45),
    _ranked("Nemesis", 28),
    _row(29, "key", ["red key"], "key, {}"),
    _turned(31, "portal", "door", "ABCDE", "portal"),
    _row(46, "scenery", ["tombstone"] * 3, "scenery, {}"),
    _ranked("shade", 49, 50, 51),
    _ranked("zombie", 52, 53),
    _row(54, "exit", ["well"], "scenery, {}"),
    _ranked("skeleton", 55, 56),
    _row(57, "item", ["hourglass", *["gem"] * 5], "item, {}"),
    _enemies({"water troll": 63, "eye": 66}),
    _ranked("skeleton", 69, 70, 71, detail="in a wall"),
    {0xFC00: Part("weak wall", "secret"), 0xFE00: Part("door", "door"), 0xFF00: Part("door to the next level", "exit")},
)


class Game(NamedTuple):
    """Either of the first two tells which game's values a level uses."""

    tag: str
    counts: tuple[int, int]  # of pictures and of sprites
    cast: Cast


GAMES = (
    Game("CK4", (115, 397), KEEN_4),
    Game("CK5", (93, 346), KEEN_5),
    Game("CK6", (37, 390), KEEN_6),
    Game("KDR", (65, 297), KEEN_DREAMS),
    Game("ABS", (309, 1), CATACOMB_ABYSS),
)
