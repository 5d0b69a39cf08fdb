"""`pounding-kit site`: the main dashboard and the lessons as files for any static host."""

import argparse
import sys
from functools import partial
from pathlib import Path

from ..site.binder import repository_name
from .output import Commands


def register(commands: Commands) -> None:
    site = commands.add_parser(
        "site", help="write the main dashboard and the lessons as a site with no server"
    )
    site.add_argument("folder", metavar="OUT", help="a new or empty folder, or one that this command wrote")
    site.add_argument("--repository", metavar="OWNER/NAME", help="your fork on GitHub, for links to Binder")
    site.add_argument("--ref", default="HEAD", help="its branch, tag or commit (default: %(default)s)")
    site.set_defaults(handler=_write_site)


def _write_site(args: argparse.Namespace) -> None:
    from ..site.build import build_site

    repository = "" if args.repository is None else repository_name(args.repository)
    folder = Path(args.folder).expanduser()
    build_site(folder, repository, args.ref, partial(print, file=sys.stderr))
    print(
        f"The site is in {folder}. To try it, run this in that folder: python -m http.server --bind 127.0.0.1"
    )
