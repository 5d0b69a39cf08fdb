"""One short reader per file format. Each takes a file's lines, and gives None if they are not its own."""

from . import afad, bhrc, cosmos, csmip, dyna, geonet, knet, obspy, peer, plain, smc
from .channel import Channel

_FORMATS = (dyna, afad, knet, cosmos, bhrc, obspy, geonet, csmip, smc, peer)


def read_channels(lines: list[str]) -> list[Channel]:
    """The accelerations in a file, whose format is told by its content."""
    for file_format in _FORMATS:
        if channels := file_format.read(lines):
            return channels
    return plain.read(lines)
