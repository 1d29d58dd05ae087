"""Finds the games below some paths."""

from gameassets.discovery.game import Game
from gameassets.discovery.search import find_games

__all__ = ["Game", "find_games"]
