"""Work on other processes gives the same answers, even if one of them dies."""

import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor

import pytest
from distributed import Client, LocalCluster

import exactvote as ev


@pytest.fixture
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster,
        Client(cluster) as found,
    ):
        yield found


@pytest.mark.slow
def test_a_large_search_on_a_process_pool(eu):
    parts = []
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        best = ev.optimal_quota(eu, resources=ev.Resources(executor=pool, progress=lambda *now: parts.append(now)))
    assert best.winning == 22_068_090
    assert parts[-1][0] > 1


@pytest.mark.slow
def test_a_study_survives_the_death_of_a_worker(eu, client):
    workers, killed = list(client.run(os.getpid).values()), []

    def kill_one_midway(done, total):
        if done == 3 < total:
            os.kill(workers[0], signal.SIGKILL)
            killed.append(workers[0])

    resources = ev.Resources(executor=client.get_executor(pure=False), progress=kill_one_midway)
    study = ev.rounding_study(eu, member_quotas=(0, 14, 15), resources=resources)
    assert killed
    assert study.to_dict() == ev.rounding_study(eu, member_quotas=(0, 14, 15)).to_dict()


@pytest.mark.slow
def test_a_new_worker_chooses_the_same_method_as_an_old_one(eu):
    """At 6 digits the split form is quicker only in a process that has loaded Numba, as the exact roots must."""
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        study = ev.rounding_study(eu, digits=[6], resources=ev.Resources(executor=pool))
    assert [optimum.method for optimum in study.optima] == ["split", "split"]


@pytest.mark.slow
def test_the_scheduler_option(cli, client):
    outcome = cli("study", "kurth-example-2", "--scheduler", client.scheduler.address, "--format", "json")
    assert outcome.json["best"][0]["digits"] == 3
    assert client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks) >= 13


def test_a_process_pool_that_breaks():
    with (
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), os._exit, (1,)) as pool,
        pytest.raises(ev.ExactVoteError, match="a worker process died"),
    ):
        ev.rounding_study([9, 4, 1], resources=ev.Resources(executor=pool))


def test_a_dask_client_serves_as_an_executor():
    expected = ev.rounding_study([9, 5, 3, 2], digits=[1, 2]).to_dict()
    with Client(processes=False, n_workers=1, dashboard_address=None, set_as_default=False) as client:
        resources = ev.Resources(executor=client)
        assert ev.rounding_study([9, 5, 3, 2], digits=[1, 2], resources=resources).to_dict() == expected
    with pytest.raises(ev.InputError, match="Executor or a Dask Client"):
        ev.Resources(executor=4)
