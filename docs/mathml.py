"""A Sphinx extension that writes equations as MathML, which a browser draws with no script and no network."""

from docutils import nodes
from math_core import LatexError, LatexToMathML
from sphinx.util import logging

CONVERTER = LatexToMathML(fancy_error=False)


def write_equation(writer, node):
    alone = isinstance(node, nodes.math_block)
    try:
        mathml = CONVERTER.convert_with_local_state(node.astext(), displaystyle=alone)
    except LatexError as error:
        logging.getLogger(__name__).warning(f"Cannot draw {node.astext()}: {error}", location=node)
    else:
        writer.body.append(f'<span class="equation">{mathml}</span>' if alone else mathml)
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (write_equation, None), (write_equation, None))
