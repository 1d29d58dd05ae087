"""Puts the edits in an extracted folder back into its game."""
