"""What Keen 1-3 and Dangerous Dave 2 hold, from before the chunked files."""
