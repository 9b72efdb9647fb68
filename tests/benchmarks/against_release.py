"""Against an earlier release: `solve` in CPU time, and a start by the clock.

EPIDASH_RELEASE names that release's folder, as `git archive` unpacks it.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from tests.benchmarks.report import milliseconds, show
from tests.browser.driver import chromium
from tests.servers import running
from tests.support import PRESETS, ROOT

RELEASE = Path(folder) if (folder := os.environ.get("EPIDASH_RELEASE")) else None
NO_RELEASE = "Skipped: set EPIDASH_RELEASE to the folder of the release to compare with.\n"
ROUNDS, STARTS = 12, 3
_TIMER = """
import sys, time, timeit, epidash
for line in sys.stdin:
    scenario = epidash.Scenario.from_dict(dict(zip(("model", "preset"), line.split())))
    print(min(timeit.repeat(lambda: epidash.solve(scenario), timer=time.process_time, repeat=5, number=1)), flush=True)
"""


def solves():
    """The two take turns, so that they share any slow spell."""
    with ExitStack() as stack:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        command = [sys.executable, "-c", _TIMER]
        timers = [stack.enter_context(subprocess.Popen(command, cwd=root, **pipes)) for root in (ROOT, RELEASE)]

        def timed(timer, name):
            print(name, file=timer.stdin, flush=True)
            return float(timer.stdout.readline())

        names = [" ".join(each) for each in PRESETS]
        rounds = {name: [[timed(timer, name) for timer in timers] for _ in range(ROUNDS)] for name in names}
    least = {name: [min(column) for column in zip(*times, strict=True)] for name, times in rounds.items()}
    rows = [
        [name, *(f"{1000 * each:.2f}" for each in (now, was)), f"{now / was:.2f}"] for name, (now, was) in least.items()
    ]
    mean = statistics.geometric_mean(now / was for now, was in least.values())
    show(
        ["Preset", "Now, ms", "The release, ms", "Time, ratio"], [*rows, ["Geometric mean", "", "", f"**{mean:.2f}**"]]
    )


def to_first_plot(browser, root, cache):
    """Seconds from the command until its default page has a plot."""
    started = time.perf_counter()
    with running(root=root, EPIDASH_CACHE=cache) as server:
        page = browser.new_page()
        page.goto(server.url, timeout=600_000)
        page.wait_for_function(
            "document.querySelector('#chart-outbreak .js-plotly-plot')?.data?.length", timeout=600_000
        )
        seconds = time.perf_counter() - started
        page.close()
    return seconds


def first_and_second_start(browser):
    with tempfile.TemporaryDirectory() as cache:
        return [[to_first_plot(browser, root, cache) for root in (ROOT, RELEASE)] for _ in range(2)]


def starts():
    with chromium() as browser:
        times = np.median([first_and_second_start(browser) for _ in range(STARTS)], axis=0)
    rows = [
        [name, *map(milliseconds, (now, was)), f"{now / was:.2f}"]
        for name, (now, was) in zip(("First, with nothing compiled", "Second"), times, strict=True)
    ]
    show(["Start, to the first plot", "Now, ms", "The release, ms", "Time, ratio"], rows)


def run():
    if RELEASE is None:
        print(NO_RELEASE)
        return
    solves()
    starts()
