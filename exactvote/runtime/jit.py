"""Compiles hot loops with Numba. Import this, and any module of kernels, only at the point of use."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])


class _Announcer(event.Listener):  # type: ignore[misc]
    """Says once that our kernels are being compiled; loading them from the cache fires no event."""

    said = False

    def on_start(self, happening: Any) -> None:
        if not self.said and happening.data["dispatcher"].py_func.__module__.startswith("exactvote."):
            self.said = True
            logging.getLogger("exactvote").warning("compiling kernels; later runs load them from a cache")

    def on_end(self, happening: Any) -> None:
        """Numba requires this hook; there is nothing to say when compiling ends."""


event.register("numba:compile", _Announcer())


def kernel(function: Function) -> Function:
    """Compile so that sums may be reordered and nothing else: the kernels' error bounds hold for any order."""
    options = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc"}}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no writable folder for the cache
        return cast(Function, numba.njit(**options)(function))
