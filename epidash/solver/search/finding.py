"""A search on one grid, and its plans run on an accurate one."""

from typing import NamedTuple

import numpy as np

from epidash.model.frozen import FrozenMap
from epidash.solver import tolerances as tol
from epidash.solver.problem import Problem
from epidash.solver.search.feasibility import within_limits
from epidash.solver.search.multistart import explore
from epidash.solver.search.relaxed import relaxed_sweep
from epidash.solver.search.starts import Candidate
from epidash.solver.simulate.simulator import REPORTED_ERROR, Trajectories

# The coarser of two RK4 grids has this many times the error of the finer.
_ERROR_RATIO = 16
_SURVEYED = 4
_NONE: FrozenMap[float] = FrozenMap()


class Finding(NamedTuple):
    """The shortlist; its plans, then doing nothing; and their accurate run.

    When no plan meets the limits, the list holds the closest attempt and those of the feasibility phase.
    """

    found: list[Candidate]
    plans: np.ndarray
    run: Trajectories
    lowered_ceilings: FrozenMap[float] = FrozenMap()


class Survey(NamedTuple):
    """The steps a day that the guesses need; a first penalty on the scale of their objectives; and some, as run."""

    steps: int
    penalty: float
    plans: np.ndarray
    run: Trajectories


def search_on_grid(problem: Problem, guesses: list[Candidate], steps: int, penalty: float) -> list[Candidate]:
    if problem.scenario.method == "relaxed":
        return [relaxed_sweep(problem, steps)]
    return within_limits(problem, explore(problem, guesses, steps, penalty), steps, penalty)


def survey(problem: Problem, guesses: list[Candidate]) -> Survey:
    simulator = problem.simulator
    plans = problem.plans([guess.point for guess in guesses[:_SURVEYED]])
    tolerance = (tol.SEARCH_ERROR if problem.limited else tol.MISLEADING_ERROR) / _ERROR_RATIO
    run = simulator.attempt(plans, tolerance)
    if not np.isfinite(run.error):
        # Some guess is undefined. That ends its own descent only, as long as the gentlest one can be followed.
        run = simulator.run(plans[:1])
    steps = run.steps // 2 or 1
    for draw in range(1, len(simulator.system.parameters)):
        steps = max(steps, simulator.attempt(plans, tolerance, draw).steps // 2)
    if not problem.limited:
        return Survey(steps, 1.0, plans[: len(run.valid)], run)
    sizes = np.abs(harm_and_effort(problem, run)).sum(axis=0)
    sizes = sizes[sizes > 0]
    return Survey(steps, float(sizes.min()) if len(sizes) else 1.0, plans[: len(run.valid)], run)


def harm_and_effort(problem: Problem, run: Trajectories) -> np.ndarray:
    """Two rows, with a column for each plan. They are not discounted, so they give only the objective's scale."""
    parts = (problem.compiled.harm, problem.compiled.effort)
    return np.array([(run.totals[:, -1] * part).sum(axis=1) for part in parts])


def attempted(problem: Problem, found: list[Candidate], steps: int, lowered: FrozenMap[float] = _NONE) -> Finding:
    plans = problem.plans([each.point for each in found], then_nothing=True)
    return Finding(found, plans, problem.simulator.attempt(plans, steps=steps), lowered)


def made_sound(problem: Problem, finding: Finding) -> Finding:
    """The best plan and doing nothing must be valid; if they are not, the error names the inputs."""
    _, plans, run, _ = finding
    if run.error <= REPORTED_ERROR and run.valid[0] and run.valid[-1]:
        return finding
    return finding._replace(plans=plans[[0, -1]], run=problem.simulator.run(plans[[0, -1]]))
