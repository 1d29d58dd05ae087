"""An SCI game's music, effects and speech."""
