"""Compiling with numba, and keeping the compiled code on disk wherever that can be done."""

import logging
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(**options: Any) -> Callable[[Function], Function]:
    """numba's `njit` with these `options`, cached unless no folder for a cache can be written."""

    def decorate(function: Function) -> Function:
        try:
            return numba.njit(cache=True, **options)(function)
        except RuntimeError:  # numba has tried the package's folder and the user's
            _say_uncached()
            return numba.njit(**options)(function)

    return decorate


@cache  # so that it is said once
def _say_uncached() -> None:
    logging.getLogger(__name__).warning(
        "Note: pounding-kit cannot write its cache, so it compiles again at each start, which takes some "
        "seconds. To avoid that, set NUMBA_CACHE_DIR to a folder that you can write in."
    )
