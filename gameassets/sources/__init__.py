"""Where bytes come from: folders, archives and disk images, all read in place."""

from gameassets.sources.disk import list_folder, open_file
from gameassets.sources.model import File, Folder, Layer, Skipped, held_file
from gameassets.sources.saving import write_files
from gameassets.sources.walk import Walk

__all__ = ["File", "Folder", "Layer", "Skipped", "Walk", "held_file", "list_folder", "open_file", "write_files"]
