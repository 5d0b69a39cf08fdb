"""The `pounding-kit` command. Each module here adds its own subcommands with `register`."""

import argparse
import os
import sys
from collections.abc import Sequence

from .. import __version__
from ..checks import InputError
from ..files import forget_inputs
from ..printing import printable
from . import record, run, select, serve, site, study, teach


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status: 2 for bad input, 130 after Ctrl-C."""
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "dashboard")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # an old Windows console cannot print every letter
            stream.reconfigure(errors="replace")
    args = _parser().parse_args(words)
    forget_inputs()
    try:
        return int(args.handler(args) or 0)
    except InputError as error:
        print("\n".join(map(printable, f"pounding-kit: {error}".split("\n"))), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pounding-kit",
        description="Earthquake pounding between buildings. Alone, it opens the dashboard.",
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (serve, run, record, select, study, teach, site):
        module.register(commands)
    return parser
