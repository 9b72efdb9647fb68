"""Spreading solves over the cores. The compiled loops release the GIL, so threads are enough."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

from epidash.model.errors import require_whole

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_USEFUL = 8


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item], workers: int | None = None) -> list[Result]:
    """Results in the order of `items`. The first error in that order is raised, and ends the rest."""
    workers = min(core_count(), _MOST_USEFUL) if workers is None else require_whole(workers, "workers", 1, 1024)
    if workers == 1:
        return [work(item) for item in items]
    context = copy_context()  # Carries the time limit.
    with ThreadPoolExecutor(workers) as pool:
        return list(pool.map(lambda item: context.copy().run(work, item), items))
