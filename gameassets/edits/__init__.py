"""Files to assets: the mirror of `export`. Each reader takes the asset as the game has it, and knows no game."""
