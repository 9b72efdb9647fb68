"""Timing, and printing results as Markdown."""

import statistics
import time

from epidash.commands.terminal import markdown
from epidash.figures.tables import Table


def seconds(work, repeats=7):
    """The median, after one run that warms caches and compiles."""
    work()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def milliseconds(duration):
    return f"{1000 * duration:,.0f}" if duration > 0.1 else f"{1000 * duration:.1f}"


def show(header, rows):
    print(markdown(Table(header, [[str(cell) for cell in row] for row in rows])), end="\n\n", flush=True)
