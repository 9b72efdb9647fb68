"""A wall-clock limit on the solves of one request. Passing it raises an error, so it never changes an answer."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from epidash.model.errors import InputError

_limit: ContextVar[tuple[float, float]] = ContextVar("limit", default=(math.inf, math.inf))


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    token = _limit.set((time.monotonic() + seconds, seconds))
    try:
        yield
    finally:
        _limit.reset(token)


def check_time() -> None:
    deadline, seconds = _limit.get()
    if time.monotonic() > deadline:
        raise InputError(
            f"this needs more than the {seconds:g} seconds that the dashboard allows. Shorten the horizon or switch "
            "off some measures, or save the scenario and use the command line, which has no limit."
        )
