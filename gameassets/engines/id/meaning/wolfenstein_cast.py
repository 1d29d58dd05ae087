"""What the values of Wolfenstein's and Spear's planes stand for, from the games' source."""

from typing import NamedTuple

from gameassets.engines.id.meaning.cast import COMPASS, DIFFICULTIES, Part, details
from gameassets.engines.id.meaning.catalogue import Section

FIRST_STATIC, FIRST_STATIC_SPRITE = 23, 2
STATICS = {"wolfenstein": 48, "spear": 52}
ELEVATOR, SECRET_FLOOR, FIRST_FLOOR = 21, 107, 106  # in the wall plane
SECRET_WALL, END_OF_GAME = 98, 99  # in the object plane
START, TURN = 19, 90
WAYS = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")

# In the wall plane. Each is the first of two values: for a door in a wall that runs north, then east.
DOORS = {90: "door", 92: "gold door", 94: "silver door", 96: "sealed door", 98: "sealed door", 100: "elevator door"}

# The first value when standing, and how much further on the next difficulty's is. Those on patrol follow by four.
TROOPS = {"guard": (108, 36), "officer": (116, 36), "SS guard": (126, 36), "dog": (134, 36), "mutant": (216, 18)}
BOSSES = {
    "wolfenstein": {
        160: "false Hitler, floating",
        178: "Hitler in armour, walking",
        179: "General Fettgesicht, walking",
        196: "Doctor Schabbs, walking",
        197: "Gretel Grosse, walking",
        214: "Hans Grosse, walking",
        215: "Otto Giftmacher, walking",
        224: "ghost, red",
        225: "ghost, orange",
        226: "ghost, pink",
        227: "ghost, blue",
    },
    "spear": {
        106: "spectre, floating",
        107: "Angel of Death, walking",
        125: "Trans Grosse, walking",
        142: "Ubermutant, walking",
        143: "Barnacle Wilhelm, walking",
        161: "Death Knight, walking",
    },
}


class Thing(NamedTuple):
    part: Part  # its witness is the whole label of the sprite that shows it
    facing: int | None = None  # eighths of a turn, anticlockwise from east
    rank: int = 0  # the lowest difficulty that has it


def _troops(name: str, first: int, step: int) -> dict[int, Thing]:
    look = "dog, running left" if name == "dog" else f"{name}, standing, from eight sides"
    things = {}
    for rank, difficulty in enumerate(DIFFICULTIES):
        for place in range(8):
            facing = place % 4 * 2
            doing = f"{'facing' if place < 4 else 'walking'} {WAYS[facing]}"
            things[first + rank * step + place] = Thing(
                Part(name, "enemy", details(doing, difficulty), look), facing, rank
            )
    return things


def things(edition: str, sprites: Section) -> dict[int, Thing]:
    """By value. `sprites` is the edition's catalogue, which has the names and roles of what stands still."""
    found = {
        START + n: Thing(Part("start", "start", f"facing {way}"), WAYS.index(way)) for n, way in enumerate(COMPASS)
    }
    for number in range(STATICS[edition]):
        label = sprites.places[FIRST_STATIC_SPRITE + number].line.label
        role, _, name = label.partition(", ")
        found[FIRST_STATIC + number] = Thing(Part(name, role, "", label))
    found |= {TURN + n: Thing(Part("patrol turns", "marker", way), n) for n, way in enumerate(WAYS)}
    found[SECRET_WALL] = Thing(Part("secret wall", "secret"))
    found[END_OF_GAME] = Thing(Part("exit", "exit", "which ends the episode"))
    found[124] = Thing(Part("dead guard", "scenery", "", "guard, dead"))
    for name, (first, step) in TROOPS.items():
        found |= _troops(name, first, step)
    for value, label in BOSSES[edition].items():
        found[value] = Thing(Part(label.partition(", ")[0], "boss", "", label))
    return found
