"""`gameassets compress` and `gameassets decompress`."""

import warnings
from typing import Any

import click

from gameassets.cli import terminal
from gameassets.cli.usage import Command, examples, file_output, wrong_usage
from gameassets.compression import FORMATS, compress_file, decompress_file

FORMAT = click.Choice(FORMATS)


@click.command(
    cls=Command,
    epilog=examples(
        "decompress TITLE1.DD2 -o title.pic",
        "decompress title.bits -o title.pic --format wasteland --size 18432",
        "decompress chunk.bin -o - --dictionary EGADICT.CK4",
    ),
)
@click.argument("file")
@file_output
@click.option("--format", type=FORMAT, help="Needed only where it cannot be detected.")
@click.option("--size", metavar="N", type=click.IntRange(0), help="The decoded size of a bare stream.")
@click.option(
    "--dictionary", metavar="FILE", help="A loose dictionary. FILE is then a chunk, or with --size a bare stream."
)
@click.option("--bit-order", type=click.Choice(["lsb", "msb"]), help="With --dictionary.  [default: lsb]")
def decompress(file: str, output: str, **options: Any) -> None:
    """Decode a Huffman-coded file. FILE may be - for standard input."""
    with wrong_usage(), warnings.catch_warnings(action="always"):
        warnings.showwarning = lambda message, *_, **__: terminal.complain(f"warning: {message}")
        decompress_file(file, output, **options)


@click.command(
    cls=Command, epilog=examples("compress title.pic -o TITLE1.DD2 --format id", "compress - -o - --format beefd00e")
)
@click.argument("file")
@file_output
@click.option("--format", type=FORMAT, required=True, help="The format to write.")
@click.option("--format-version", "version", metavar="N", type=int, help="For beefd00e: 1 or 2.  [default: 2]")
def compress(file: str, output: str, **options: Any) -> None:
    """Encode a file in one of five Huffman formats. FILE may be - for standard input."""
    with wrong_usage():
        compress_file(file, output, **options)
