"""id Software's 16-bit engines."""
