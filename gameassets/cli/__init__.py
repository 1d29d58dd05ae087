"""The `gameassets` command."""

import sys

HELP = """\
Usage: gameassets COMMAND [ARGS]...

  Get every asset of a retro DOS game as a file that today's programs open.
  Reads id Software's engines (Keen, Catacomb, Wolfenstein, Dangerous Dave 2),
  Sierra's SCI, Wasteland, and five Huffman formats.

Commands:
  extract     Write the assets of every game in some folders, zips or files.
  list        Show the games there and what they hold, and write nothing.
  locate      Find the tables inside an executable.
  unpack      Undo LZEXE, PKLITE and EXEPACK, and write the load image.
  decompress  Decode a Huffman-coded file.
  compress    Encode a file in one of five Huffman formats.

Options:
  --version   Show the version, and whether the native kernel is in use.
  -h, --help  Show this message. Each command has its own.

Examples:
  gameassets extract games/keen4 -o out      then open out/index.html
  gameassets extract games more.zip -o out --only levels,music
  gameassets locate KEEN4E.EXE

Exit status: 0 done; 1 failed, or nothing recognised; 2 wrong usage;
3 done, but something was damaged and is named.
"""


def main() -> None:
    # Importing click takes several times as long as starting Python, and this page does not need it.
    if sys.argv[1:] in (["--help"], ["-h"]):
        try:
            print(HELP, end="", flush=True)
            return
        except OSError:
            pass  # the long way round reports it properly
    from gameassets.cli.commands import run

    sys.exit(run(sys.argv[1:]))
