"""`solve` against compiled IPOPT and compiled Fatrop, in CPU time. Build and compile times are left out."""

import itertools
import multiprocessing
import signal
import statistics
import sys
from functools import partial

import numpy as np

from epidash import solve
from epidash.solver.problem import objective_weights
from epidash.solver.simulate.simulator import Simulator
from epidash.solver.solve import simulate
from tests.benchmarks.compiled_shooting import CompiledShooting
from tests.benchmarks.one_descent import one_descent
from tests.benchmarks.report import cpu_seconds, milliseconds, show
from tests.support import PRESETS, built_in

ACCURACY = 1e-4
# Seconds of CPU. Once a set-up has finished, the others get only long enough to beat it.
PATIENCE, REPEATS = 5, 5
SOLVERS = {"ipopt": "IPOPT", "fatrop": "Fatrop"}
SET_UPS = [{"floor": floor, "guess": guess} for floor, guess in itertools.product((-np.inf, -1e-2), (0.5, 1, 0))]


def fewest_steps(solution):
    """The coarsest RK4 grid that gives the objective to `ACCURACY`."""
    simulator, weights = Simulator(solution.scenario), sum(objective_weights(solution.scenario))
    for steps in itertools.count(1):
        objective = weights @ simulator.attempt(solution.plan[None], np.inf, steps=steps).totals[0, -1]
        if abs(objective - solution.objective) <= ACCURACY * abs(solution.objective):
            return steps
    return None


def finished(work, patience):
    """The quickest of some solves, or None. They run in a child process, because Fatrop can loop for ever on a NaN."""

    def repeat():
        shots = []
        while len(shots) < REPEATS and all(shot.success for shot in shots):
            signal.setitimer(signal.ITIMER_PROF, patience + 0.1)
            shots.append(work())
        signal.setitimer(signal.ITIMER_PROF, 0)
        sender.send(min(shots, key=lambda shot: shot.seconds))

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=repeat)
    child.start()
    child.join()
    assert child.exitcode in (0, -signal.SIGPROF), "an error in the solver must not count as running out of time"
    return shot if receiver.poll() and (shot := receiver.recv()).success else None


def fastest(solution, solver):
    """The seconds of the quickest set-up that finishes, and whether it reached the best optimum; or None."""
    problem, best = CompiledShooting(solution.scenario, fewest_steps(solution), solver), None
    for set_up in SET_UPS:
        shot = finished(partial(problem.solve, **set_up), 1.5 * best.seconds if best else PATIENCE)
        best = min(filter(None, (best, shot)), key=lambda each: each.seconds, default=None)
    if best is None:
        return None
    objective = simulate(solution.scenario, best.plan[None])[0].objective
    return best.seconds, objective <= solution.objective + ACCURACY * abs(solution.objective)


def run():
    rows, ratios = [], []
    for model, preset in PRESETS:
        scenario = built_in(model, preset=preset)
        solution, peers, times = solve(scenario), [], []
        for solver in SOLVERS:
            peers.append(fastest(solution, solver))
            times.append(cpu_seconds(partial(solve, scenario), one_descent(scenario), repeats=20))
        ours = np.min(times, axis=0)
        cells = [milliseconds(each[0]) + " †" * (not each[1]) if each else "does not finish" for each in peers]
        ratios += (ratio := [min(filter(None, peers))[0] / ours] if any(peers) else [])
        cells += [f"{each:.0f}" for each in ratio[0]] if ratio else ["left out", ""]
        rows.append([f"{model} {preset}", *map(milliseconds, ours), *cells])
        print(rows[-1], file=sys.stderr, flush=True)
    header = ["Preset", "epidash, ms", "One guess, ms", *(f"{name}, ms" for name in SOLVERS.values())]
    means = [f"**{statistics.geometric_mean(column):.0f}**" for column in zip(*ratios, strict=True)]
    show([*header, "Ratio to the faster", "That of one guess"], [*rows, ["Geometric mean", "", "", "", "", *means]])
