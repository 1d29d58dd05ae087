"""Wasteland (1988)."""
