"""Still pictures of figures, as SVG. A saved notebook keeps them, though it cannot keep a widget.

plotly's own export needs a browser. This draws the few kinds of trace that the lessons use, and no more.
"""

from .frame import figure_picture
from .svg import Picture, stacked, table_picture, words_picture

__all__ = ["Picture", "figure_picture", "stacked", "table_picture", "words_picture"]
