"""Bytes in, values out: the schemas and codecs behind gameassets. Not a public interface."""
