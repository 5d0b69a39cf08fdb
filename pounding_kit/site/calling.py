"""How Python calls a compiled function in WebAssembly, which shares its memory. `to_wasm` is the other half.

The arguments travel as one list of numbers. An array is its address and its shape, so nothing is copied.
"""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any

import numpy as np

from ..frames.fibers import bend
from ..solver.engine.march import compiled_march

PORTABLE = (compiled_march, bend)


def name_for(arguments: tuple[Any, ...]) -> str:
    """Each set of argument types has its own compiled function. This is that function's name."""
    return _name(tuple(map(_kind, _flat(arguments))))


def use_wasm(functions: Mapping[str, Callable[[int], int]]) -> None:
    """Have the package call these WebAssembly functions, by their names, in place of plain Python."""

    def run(*arguments: Any) -> int:
        numbers = np.array([number for value in _flat(arguments) for number in _numbers(value)], float)
        name = name_for(arguments)
        if name not in functions:
            raise TypeError(f"The site was built without a function for {[*map(_kind, _flat(arguments))]}")
        return functions[name](_address(numbers))

    for portable in PORTABLE:
        portable.run = run


def _flat(value: Any) -> Iterator[Any]:
    if isinstance(value, tuple):
        for item in value:
            yield from _flat(item)
    else:
        yield value


def _kind(value: Any) -> tuple[Any, ...]:
    if isinstance(value, np.ndarray | np.void):
        return value.dtype, value.ndim
    return ("none" if value is None else "float" if isinstance(value, float) else "int",)


@cache
def _name(kinds: tuple[tuple[Any, ...], ...]) -> str:
    described = [[part.descr if isinstance(part, np.dtype) else part for part in kind] for kind in kinds]
    return hashlib.sha256(repr(described).encode()).hexdigest()[:12]


def _numbers(value: Any) -> tuple[float, ...]:
    if isinstance(value, np.ndarray | np.void):
        return _address(value), *value.shape
    return () if value is None else (value,)


def _address(table: np.ndarray | np.void) -> int:
    if not table.flags.c_contiguous:
        raise TypeError("WebAssembly needs an array whose items lie side by side.")
    # A row has no `ctypes` of its own, and np.asarray might copy it.
    array = np.frombuffer(table, np.uint8) if isinstance(table, np.void) else table
    return array.ctypes.data
