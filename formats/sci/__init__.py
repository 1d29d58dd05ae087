"""Sierra's SCI."""
