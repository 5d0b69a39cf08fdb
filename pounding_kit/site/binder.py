"""Addresses on Binder, which runs a GitHub repository's notebooks on its own servers."""

import re
from urllib.parse import quote

from ..checks import InputError, shown


def repository_name(given: str) -> str:
    """OWNER/NAME, from that or from the repository's address."""
    address = r"(?:(?:https?://|git@)?(?:www\.)?github\.com[/:])?([\w-]+/[\w.-]+?)(?:\.git)?/?"
    if not (found := re.fullmatch(address, given.strip(), re.ASCII)):
        raise InputError(f"The repository must be OWNER/NAME on GitHub, not {shown(given)}.")
    return found[1]


def binder_link(repository: str, ref: str, notebook: str) -> str:
    """A link to `notebook`, a path inside notebooks/: a dashboard in Voila, a lesson in JupyterLab."""
    opener = "voila/render" if notebook.startswith("dashboards/") else "lab/tree"
    path = quote(f"{opener}/notebooks/{notebook}", safe="")
    return f"https://mybinder.org/v2/gh/{repository}/{quote(ref or 'HEAD', safe='')}?urlpath={path}"
