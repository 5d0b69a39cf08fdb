"""Compiling with numba, and keeping the compiled code on disk wherever that can be done.

numba cannot run in a browser. Without it, the decorators here leave every function as plain Python.
"""

import logging
from collections.abc import Callable
from functools import cache, wraps
from typing import Any, TypeVar

import numpy as np

try:
    import numba
    from numba.core import event
    from numba.extending import overload, register_jitable
except ModuleNotFoundError as missing:
    if missing.name != "numba":  # a broken installation is no reason to run slowly without a word
        raise
    HAS_NUMBA = False
else:
    HAS_NUMBA = True

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(**options: Any) -> Callable[[Function], Function]:
    """numba's `njit` with these `options`, cached unless no folder for a cache can be written."""

    def decorate(function: Function) -> Function:
        if not HAS_NUMBA:
            return function
        try:
            return numba.njit(cache=True, **options)(function)
        except RuntimeError:  # numba has tried the package's folder and the user's
            _say_uncached()
            return numba.njit(**options)(function)

    return decorate


class Portable:
    """A compiled function that is too slow as plain Python, so the site compiles it to WebAssembly too.

    Calls go to `run`, which the site replaces. The function must allocate nothing, and return a whole number.
    It takes numbers, None, contiguous arrays, their rows, and tuples of these.
    """

    def __init__(self, function: Callable[..., int]) -> None:
        self.function = self.run = function

    @property
    def is_plain_python(self) -> bool:
        return self.run is self.function and not hasattr(self.function, "py_func")

    def __call__(self, *arguments: Any) -> int:
        if not HAS_NUMBA and self.is_plain_python:
            _say_slow()
        return self.run(*arguments)


def before_compiling(function: Callable[..., Any], check: Callable[[], None]) -> None:
    """Have `check` called whenever numba is about to compile `function`."""
    if not HAS_NUMBA:
        return

    class Check(event.Listener):
        def on_start(self, compiling: event.Event) -> None:
            if compiling.data["dispatcher"] is function:
                check()

        def on_end(self, compiling: event.Event) -> None:
            pass

    event.register("numba:compile", Check())


@cache
def _say_slow() -> None:
    logging.getLogger(__name__).warning(
        "Note: numba is not installed, so an analysis takes minutes. To mend that, run: pip install numba"
    )


@cache  # so that it is said once
def _say_uncached() -> None:
    logging.getLogger(__name__).warning(
        "Note: pounding-kit cannot write its cache, so it compiles again at each start, which takes some "
        "seconds. To avoid that, set NUMBA_CACHE_DIR to a folder that you can write in."
    )


# A decorator that leaves a function as it is for Python, and lets compiled code use it too. The stepper
# allocates nothing, so numba's reference counting (_nrt) is off: it would only cost time. "contract" lets
# the processor multiply and add in one go, which loses no digit.
_OPTIONS: Any = {"forceinline": True, "error_model": "numpy", "_nrt": False, "fastmath": {"contract"}}
compilable = register_jitable(**_OPTIONS) if HAS_NUMBA else compiled()
# The same, for a loop that looks for the least of many finite numbers. Free to take them in any order, the
# processor compares several at once.
unordered = register_jitable(**_OPTIONS | {"fastmath": True}) if HAS_NUMBA else compiled()


def law(function: Callable[..., Any]) -> Callable[..., Any]:
    """As `compilable`, for a law written for single numbers. Given arrays, it takes each item in turn."""
    for_each = np.vectorize(function)

    @wraps(function)
    def on_numbers_or_arrays(*values: Any, **named: Any) -> Any:
        if all(isinstance(value, int | float) for value in (*values, *named.values())):
            return function(*values, **named)
        return for_each(
            *(np.asarray(v, float) for v in values), **{k: np.asarray(v, float) for k, v in named.items()}
        )

    if HAS_NUMBA:
        overload(on_numbers_or_arrays, jit_options=_OPTIONS, strict=False)(lambda *_: function)
    return on_numbers_or_arrays
