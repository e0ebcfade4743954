"""With an empty cache, a second process compiles some of the search's kernels."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
import sys
import exactvote as ev
from exactvote.engines.search import branch_kernels
from exactvote.runtime import jit
sys.executable = {executable}
best = ev.optimal_quota(ev.load("eu27-2007"), digits=7, resources=ev.Resources(jobs={jobs}))
here = [name for name in ("outlook", "sweep_from") if jit._COMPILED[getattr(branch_kernels, name)].stats.cache_misses]
print(float(best.quota), *here)
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("executable", "jobs", "compiled_here"),
    [
        ("sys.executable", 2, []),
        ("sys.executable", 1, ["outlook", "sweep_from"]),
        ("'/missing/python'", 2, ["outlook", "sweep_from"]),
    ],
    ids=["shared", "one job", "no helper"],
)
def test_who_compiles(tmp_path, executable, jobs, compiled_here):
    line = [sys.executable, "-W", "error::ResourceWarning", "-c", SCRIPT.format(executable=executable, jobs=jobs)]
    done = subprocess.run(line, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, capture_output=True, text=True)
    assert done.stdout.split() == ["0.6149671", *compiled_here]  # Kurth's optimum at 7 digits
    assert "Warning" not in done.stderr


def test_an_application_that_embeds_python_is_not_started(monkeypatch):
    from exactvote.runtime import compiling

    class Empty:
        def is_wanting(self):
            return True

    started = []
    monkeypatch.setattr(compiling, "cache_of", lambda _: Empty())
    monkeypatch.setattr(subprocess, "Popen", lambda line, **_: started.append(line[0]))
    for executable in ("/opt/maps/qgis", None, "/usr/bin/python3"):
        monkeypatch.setattr(sys, "executable", executable)
        compiling.compile_aside([print], os.getcwd)
    assert started == ["/usr/bin/python3"]
