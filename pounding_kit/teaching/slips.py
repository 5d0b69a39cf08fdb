"""The slips that can be made in typing a function, found by making each of them in the right one.

If a student's function gives the same results as one of these wrong ones, it probably has that slip.
"""

import ast
import inspect
import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import Any

Change = tuple[str, ast.expr]  # a slip in words, and what it puts in place of the right expression

_MISTAKEN_FOR = {
    "max": ["min", "mean"],
    "min": ["max"],
    "maximum": ["minimum"],
    "minimum": ["maximum"],
    "mean": ["sum", "max"],
    "sum": ["mean"],
    "std": ["var"],
    "log": ["log10"],
    "sin": ["cos"],
    "cos": ["sin"],
}
_SIGNS = {ast.Mult: "*", ast.Div: "/", ast.Pow: "**", ast.Sub: "-"}
_OPPOSITES = {ast.Gt: ast.Lt, ast.Lt: ast.Gt, ast.GtE: ast.LtE, ast.LtE: ast.GtE}


def with_one_slip(right: Callable[..., Any]) -> Iterator[tuple[str, Callable[..., Any]]]:
    """Each slip in words, with the function that `right` becomes when that slip is made."""
    code = textwrap.dedent(inspect.getsource(right))
    tree = ast.parse(code)
    names = [node.arg for node in ast.walk(tree) if isinstance(node, ast.arg)]
    stored = (node for node in ast.walk(tree) if isinstance(getattr(node, "ctx", None), ast.Store))
    names += [ast.unparse(node) for node in stored if isinstance(node, ast.Name | ast.Attribute)]
    names = list(dict.fromkeys(names))
    repeated: dict[str, dict[ast.expr, ast.expr]] = defaultdict(dict)
    for place, node in _expressions(tree):
        for words, wrong in _changes(node, names):
            repeated[words][node] = wrong
            yield f"{place}{words}.", _rebuilt(right, code, {node: wrong})
    for words, changes in repeated.items():
        if len(changes) > 1:
            yield f"{words}, each time.", _rebuilt(right, code, changes)


def _expressions(tree: ast.AST) -> Iterator[tuple[str, ast.expr]]:
    """Every part of every line, with the words that say which line it is in."""
    for line in ast.walk(tree):
        if isinstance(line, ast.Assign):
            place, value = f"in the line for {_code(line.targets[0])}, ", line.value
        elif isinstance(line, ast.Return | ast.AugAssign) and line.value:
            place, value = "", line.value
        elif isinstance(line, ast.If):
            place, value = "", line.test
        else:
            continue
        yield from ((place, node) for node in ast.walk(value) if isinstance(node, ast.expr))


def _changes(node: ast.expr, names: list[str]) -> Iterator[Change]:
    match node:
        case ast.BinOp():
            yield from _in_arithmetic(node)
            yield from _without_brackets(node)
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)):
            yield from _in_call(node, name)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            yield f"the minus sign before {_code(operand)} is missing", operand
        case ast.IfExp(test=test, body=body, orelse=otherwise):
            yield from ((f"the test {_code(test)} is missing", branch) for branch in (body, otherwise))
        case ast.Compare(left=left, ops=[sign], comparators=right) if type(sign) in _OPPOSITES:
            yield (
                f"the test {_code(node)} is turned round",
                ast.Compare(left, [_OPPOSITES[type(sign)]()], right),
            )
            yield from ((f"the test {_code(node)} is missing", ast.Constant(each)) for each in (True, False))
        case ast.Tuple(elts=[first, second]):
            yield "the two results are in the wrong order", ast.Tuple([second, first], ast.Load())
        case ast.Name() | ast.Attribute() if (name := ast.unparse(node)) in names:
            for other in (other for other in names if other != name):
                old = "the old " if name == f"next_{other}" else ""
                yield f"{old}`{other}` is used where `{name}` belongs", ast.Name(other, ast.Load())


def _in_arithmetic(node: ast.BinOp) -> Iterator[Change]:
    left, right = node.left, node.right
    match node.op:
        case ast.Add() | ast.Sub():
            added = isinstance(node.op, ast.Add)
            turned = ast.BinOp(left, ast.Sub() if added else ast.Add(), right)
            yield f"the term {_code(right)} has the wrong sign", turned
            yield f"the term {_code(right)} is missing", left
            yield f"the term {_code(left)} is missing", right if added else ast.UnaryOp(ast.USub(), right)
            if not added:
                yield f"the difference {_code(node)} is turned round", ast.BinOp(right, ast.Sub(), left)
        case ast.Mult():
            yield f"the factor {_code(right)} is missing", left
            yield f"the factor {_code(left)} is missing", right
            yield f"it divides by {_code(right)}, and should multiply", ast.BinOp(left, ast.Div(), right)
        case ast.Div():
            yield f"the division by {_code(right)} is missing", left
            yield f"it multiplies by {_code(right)}, and should divide", ast.BinOp(left, ast.Mult(), right)
            yield "a fraction is upside down", ast.BinOp(right, ast.Div(), left)
        case ast.Pow():
            power = {"2": "square", "0.5": "square root"}.get(ast.unparse(right), f"power {_code(right)}")
            yield f"the {power} of {_code(left)} is missing", left
            yield f"the {power} of {_code(left)} has `*` in place of `**`", ast.BinOp(left, ast.Mult(), right)
            for wrong in (0.5, 1.5, 2, 3):
                words = f"{_code(left)} has the power {wrong}, and needs {_code(right)}"
                yield words, ast.BinOp(left, ast.Pow(), ast.Constant(wrong))


def _without_brackets(node: ast.BinOp) -> Iterator[Change]:
    if sign := _SIGNS.get(type(node.op)):
        left, right = ast.unparse(node.left), ast.unparse(node.right)
        for part, code in ((node.left, f"{left} {sign} ({right})"), (node.right, f"({left}) {sign} {right}")):
            if isinstance(part, ast.BinOp):
                yield f"the brackets round {_code(part)} are missing", ast.parse(code, mode="eval").body


def _in_call(node: ast.Call, name: str) -> Iterator[Change]:
    owner = [node.func.value] if isinstance(node.func, ast.Attribute) else []
    what = {"sqrt": "the square root", "abs": "the absolute value"}.get(name, f"`{name}`")
    for inside in node.args or owner:
        yield f"{what} is missing", inside
    for other in _MISTAKEN_FOR.get(name, []):
        function = ast.Attribute(owner[0], other, ast.Load()) if owner else ast.Name(other, ast.Load())
        yield f"`{other}` is used where `{name}` belongs", ast.Call(function, node.args, node.keywords)
    for keyword in node.keywords:
        others = [each for each in node.keywords if each is not keyword]
        yield f"{_code(keyword)} is missing from `{name}`", ast.Call(node.func, node.args, others)


def _code(node: ast.AST) -> str:
    return f"`{ast.unparse(node)}`"


def _rebuilt(right: Callable[..., Any], code: str, changes: dict[ast.expr, ast.expr]) -> Callable[..., Any]:
    """The function that `code` defines once each expression in `changes` is replaced."""
    lines = [line.encode() for line in code.splitlines(keepends=True)]  # a node's columns count bytes
    starts, text = [0, *accumulate(map(len, lines))], b"".join(lines)
    free = len(text)
    for node in sorted(changes, key=lambda node: (node.lineno, node.col_offset), reverse=True):
        start = starts[node.lineno - 1] + node.col_offset
        end = starts[(node.end_lineno or 0) - 1] + (node.end_col_offset or 0)
        if end <= free:  # else it holds an expression that is already changed
            text, free = text[:start] + f"({ast.unparse(changes[node])})".encode() + text[end:], start
    return edited(right, text.decode())


def edited(right: Callable[..., Any], code: str) -> Callable[..., Any]:
    """The function that `code` defines in place of `right`. Invalid code fails when it is called."""

    def function(*arguments: Any) -> Any:
        names = dict(right.__globals__)
        exec(code, names)
        return names[right.__name__](*arguments)

    return function
