"""Many files in one, for static/pack.js to read. Compressed together, they are smaller than in a zip."""

import json
from collections.abc import Mapping


def pack(files: Mapping[str, bytes]) -> bytes:
    """A line that lists each file's name and size, and then their contents end to end."""
    listing = json.dumps([[name, len(content)] for name, content in files.items()])
    return b"".join([listing.encode(), b"\n", *files.values()])
