"""From assets to the bytes of files that today's programs open. Exporters know no game."""
