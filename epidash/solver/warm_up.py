"""Getting the solver ready ahead of the first question. On a first start, two cores share the compiling."""

import atexit
import subprocess
import sys
import threading
from functools import cache

from epidash import catalogue
from epidash.model.scenario import Scenario
from epidash.runtime.threads import core_count
from epidash.solver.codegen import cache as kernel_cache
from epidash.solver.descent.loop import descend
from epidash.solver.problem import Problem, gradient_at
from epidash.solver.search.local import improve
from epidash.solver.search.starts import Candidate, first_guesses
from epidash.solver.simulate.simulator import Simulator
from epidash.version import PACKAGE_FOLDER

# It is too short-lived to collect its garbage, and lays out its one problem sooner than it would compile that step.
_HELPER = f"""
import gc, os, sys
gc.disable()
sys.path.insert(0, sys.argv[1])
import {__name__} as warm_up
from epidash.solver import problem
problem.lay_out = problem.lay_out.py_func
warm_up.compile_descent()
os._exit(0)
"""
_SMALLEST_MODEL = "sir-lockdown"


def compile_descent() -> None:
    """Over half of all the compiling."""
    scenario = Scenario.from_dict({"model": _SMALLEST_MODEL, "model_text": catalogue.read_text(_SMALLEST_MODEL)})
    problem = Problem(Simulator(scenario), scenario)
    improve(problem, [Candidate(problem.compiled.lower.copy())], 1, 1.0)


@cache
def start_helper() -> subprocess.Popen[bytes] | None:
    """On a first start, another process compiles the descent. It takes the longest, so call this as early as can be."""
    if kernel_cache.solver_folder().exists() or not kernel_cache.can_be_written() or core_count() == 1:
        return None
    command, nowhere = [sys.executable, "-P", "-c", _HELPER, str(PACKAGE_FOLDER.parent)], subprocess.DEVNULL
    helper = subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere)
    atexit.register(helper.kill)
    return helper


def warm_up() -> None:
    """For Your outbreak, which a visitor sees first.

    A search waits for the helper, and then finds the descent on disk. If that fails, it compiles its own.
    """
    helper, done = start_helper(), threading.Event()
    if helper:
        kernel_cache.HELD_BACK[descend.__name__] = done
    try:
        _prepare_all_but_the_descent()
        if helper:
            helper.wait()
    finally:
        done.set()
    compile_descent()


def _prepare_all_but_the_descent() -> None:
    scenario = Scenario.from_dict({"format": 2, "model": catalogue.OUTBREAK_ID})
    problem = Problem(Simulator(scenario), scenario)
    problem.simulator.attempt(problem.plans([first_guesses(problem)[0].point]))
    gradient_at(problem, problem.compiled.lower, 1)
