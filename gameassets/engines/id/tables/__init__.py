"""Finds tables by their structure, loose or inside an executable, and proves each on its data file."""
