"""Independent tasks on threads or on the caller's executor, with results in task order."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from typing import TypeVar

Task = TypeVar("Task")
Answer = TypeVar("Answer")


def run_all(
    function: Callable[[Task], Answer],
    tasks: Sequence[Task],
    threads: int,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[Answer]:
    """`function` of every task. An error or Ctrl-C cancels the tasks that have not begun."""
    progress(0, len(tasks))
    if executor is None and min(threads, len(tasks)) <= 1:
        answers = []
        for task in tasks:
            answers.append(function(task))
            progress(len(answers), len(tasks))
        return answers
    pool = executor or ThreadPoolExecutor(threads)
    futures: list[Future[Answer]] = []
    try:
        futures.extend(pool.submit(function, task) for task in tasks)
        for done, future in enumerate(as_completed(futures), 1):
            future.result()
            progress(done, len(tasks))
        return [future.result() for future in futures]
    finally:
        for future in futures:
            future.cancel()
        if executor is None:
            pool.shutdown(wait=False)
