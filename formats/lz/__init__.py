"""Dictionary and run-length codecs, one to a module.

Each has `decompress(data, size)`, where `size` is how many bytes should come out, and `compress(data)`.
What else a codec must be told goes by keyword.
"""
