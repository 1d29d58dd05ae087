"""Takes games to folders: one part of a game, one game, and a whole run."""
