"""Timing, and printing results as Markdown."""

import statistics
import time

from epidash.commands.terminal import markdown
from epidash.figures.tables import Table


def seconds(work, repeats=7):
    return seconds_in_turn([work], repeats)[0]


def seconds_in_turn(works, repeats):
    """Each one's median, after a run that warms caches and compiles. Taking turns, they share any slow spell."""
    times = [[] for _ in works]
    for _ in range(1 + repeats):
        for work, own in zip(works, times, strict=True):
            started = time.perf_counter()
            work()
            own.append(time.perf_counter() - started)
    return [statistics.median(own[1:]) for own in times]


def milliseconds(duration):
    return f"{1000 * duration:,.0f}" if duration > 0.1 else f"{1000 * duration:.1f}"


def show(header, rows):
    print(markdown(Table(header, [[str(cell) for cell in row] for row in rows])), end="\n\n", flush=True)
