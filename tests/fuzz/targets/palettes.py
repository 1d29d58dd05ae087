"""The file given to --palette."""

from gameassets.discovery.user_palette import read_user_palette
from tests.fuzz.harness import Target
from tests.gameassets.test_user_palette import GOOD


def build():
    return {"user-palette": Target(read_user_palette, list(GOOD.values()))}
