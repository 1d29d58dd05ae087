"""Edits as the bytes of a game of chunked files."""
