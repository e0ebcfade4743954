"""Shortens a first run: a second process compiles some kernels into the cache, while this one compiles others.

Numba compiles on one thread of a process. Whatever goes wrong with the helper, its kernels are compiled here instead.
"""

import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from exactvote.runtime.jit import cache_of

_PATIENCE = 30  # seconds; compiling takes a few
# The first run waits for the helper, which therefore neither collects garbage nor tidies up at its end.
_PROGRAM = """
import gc, os, sys
gc.disable()
module, name, *sys.path = sys.argv[1:]
getattr(__import__(module, fromlist=[name]), name)()
os._exit(0)
"""


def compile_aside(kernels: Sequence[Callable[..., Any]], exercise: Callable[[], object]) -> None:
    """Unless these kernels are cached, start a process for `exercise`, a module's function that calls each of them."""
    caches = [cache for cache in map(cache_of, kernels) if cache and cache.is_wanting()]
    # In an application that embeds Python, `sys.executable` is that application.
    if not caches or not Path(sys.executable or "").name.lower().startswith("python"):
        return
    line = [sys.executable, "-P", "-c", _PROGRAM, exercise.__module__, exercise.__name__, *map(str, sys.path)]
    with suppress(OSError):
        helper = subprocess.Popen(line, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        for cache in caches:
            cache.before_loading = lambda: _wait(helper)


def _wait(helper: subprocess.Popen[bytes]) -> None:
    try:
        helper.wait(_PATIENCE)
    except subprocess.TimeoutExpired:
        helper.kill()
        helper.wait()
