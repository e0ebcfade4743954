"""Time and peak memory, each measured in a process of its own."""

import json
import multiprocessing
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import NamedTuple

PEER_MEMORY = 8 * 10**9

# Linux starts a child's peak memory at its parent's, so a command is started by a small process and not by this one.
LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[2:], stdout=open(sys.argv[1], "w"))
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)
"""


class Timing(NamedTuple):
    seconds: float | None  # None if there is no answer; `answer` then says why
    megabytes: float
    answer: object


def fastest(work, budget=1.0):
    """The least time of repeated calls, and the answer. A first call, which loads kernels, is not counted."""
    work()
    times = []
    while len(times) < 2 or sum(times) < budget:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return min(times), answer


def _child(pipe, function, arguments, is_peer):
    try:
        if is_peer:
            resource.setrlimit(resource.RLIMIT_AS, (PEER_MEMORY, PEER_MEMORY))
            warnings.simplefilter("ignore")
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        start = time.perf_counter()
        answer = function(*arguments)
        seconds = time.perf_counter() - start
        if seconds < 2 or not is_peer:  # a slow peer is called once
            seconds, answer = fastest(lambda: function(*arguments))
        peak = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])
        pipe.send(Timing(seconds, peak * 1024 / 1e6, answer))
    except Exception as error:
        pipe.send(Timing(None, 0, type(error).__name__))


def call(function, *arguments, cap=None):
    """A library call. With a cap it is a peer's, which is stopped after so many seconds."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(sender, function, arguments, cap is not None))
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(cap) else Timing(None, 0, f"over {cap:g} s")
    except EOFError:
        return Timing(None, 0, "crashed")
    finally:
        process.kill()
        process.join()


def command(*arguments, repeats=9, form="json", **variables):
    """A whole command: the least time of several, so that one may compile, and its JSON or other text."""
    runs, environment = [], os.environ | variables
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    for _ in range(repeats):
        line = [sys.executable, "-m", "exactvote", *arguments, "--format", form]
        with tempfile.NamedTemporaryFile() as output:
            done = subprocess.run(
                [sys.executable, "-c", LAUNCHER, output.name, *line], stdout=subprocess.PIPE, env=environment
            )
            if done.returncode:
                raise SystemExit(f"exactvote {' '.join(arguments)} failed")
            seconds, kibibytes = map(float, done.stdout.split())
            answer = json.load(output) if form == "json" else output.read().decode()
            runs.append(Timing(seconds, kibibytes * 1024 / 1e6, answer))
    return min(runs, key=lambda run: run.seconds)


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def header(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))
