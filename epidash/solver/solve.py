"""From a scenario to its best plan."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from epidash.model.errors import InputError
from epidash.model.frozen import FrozenMap
from epidash.model.scenario import Scenario
from epidash.solver.guesses import Candidate, first_guesses, limit_guesses
from epidash.solver.outcome import Outcome, outcomes
from epidash.solver.problem import Problem
from epidash.solver.relaxed import relaxed_sweep
from epidash.solver.search import CONVERGED_GAP, LIMIT_SLACK, explore, improve, shortlist, steps_for
from epidash.solver.simulation import REPORTED_ERROR, Simulator, Trajectories
from epidash.solver.solution import Solution, Status

# The objective is flat at an optimum, so an error e in the search grid costs it about e squared. A limit is not flat.
_SEARCH_ERROR = 2e-3
_SEARCH_ERROR_AT_A_LIMIT = 1e-4
_MISLEADING_ERROR = 0.05


def solve(scenario: Scenario) -> Solution:
    """Find the plan that minimises the scenario's objective within its bounds and limits.

    Args:
        scenario: What to solve.
    """
    require_scenario(scenario)
    return optimise(Simulator(scenario))


def require_scenario(scenario: object) -> None:
    if not isinstance(scenario, Scenario):
        raise InputError("this is not a Scenario. Make one with Scenario.from_dict or Scenario.from_file.", "scenario")


def simulate(scenario: Scenario, plans: np.ndarray) -> list[Outcome]:
    """What happens under each of the given plans."""
    return outcomes(scenario, plans.copy(), Simulator(scenario).run(plans))


def optimise(simulator: Simulator, hints: Sequence[np.ndarray] = ()) -> Solution:
    """As `solve`, over the simulator's draws if it has any. `hints` are daily plans to try beside the usual guesses."""
    scenario = simulator.scenario
    problem = Problem(simulator, scenario)
    if not problem.variables:
        fixed = [Candidate(np.empty(0), gap=0.0, finished=True)]
        return _solution(problem, fixed, *_simulate(problem, fixed, 1))

    # Without its limits first: one that the best plan meets anyway then changes nothing.
    free = Problem(simulator, replace(scenario, budget=None, capacity=FrozenMap())) if problem.limited else problem
    hinted = [Candidate(problem.point(plan)) for plan in hints]
    found, plans, run = _search(free, first_guesses(free) + hinted)
    solution = _solution(problem, found, plans, run)
    if _within_limits(solution):
        return solution
    guesses = limit_guesses(problem, found[0], max(abs(solution.doing_nothing.objective), found[0].size))
    return _solution(problem, *_search(problem, guesses + hinted))


def _search(problem: Problem, guesses: list[Candidate]) -> tuple[list[Candidate], np.ndarray, Trajectories]:
    """The shortlist, with its plans and their accurate run."""
    steps, penalty = _survey(problem, guesses)
    allowed = _SEARCH_ERROR_AT_A_LIMIT if problem.limited else _SEARCH_ERROR
    finest = 1 if problem.scenario.model.discrete else min(8 * steps, problem.simulator.max_steps // 2)
    found: list[Candidate] = []
    while True:
        if problem.scenario.method == "relaxed":
            found = [relaxed_sweep(problem, steps)]
        elif found:
            found = shortlist(problem, improve(problem, found, steps, penalty))
        else:
            found = explore(problem, guesses, steps, penalty)
        plans, run = _simulate(problem, found, steps)
        grid_error = run.error * (run.steps / steps) ** 4
        coarse = grid_error > 2 * allowed and steps < run.steps // 2
        near_miss = problem.limited and 3 * allowed < _excess(outcomes(problem.scenario, plans, run)[0]) < 0.02
        if not (coarse or (near_miss and steps < finest)):
            return found, plans, run
        if grid_error > _MISLEADING_ERROR or found[0].violation > LIMIT_SLACK / 2:
            found = []
        steps = max(steps + 1, steps_for(run, allowed)) if coarse else 2 * steps


def _survey(problem: Problem, guesses: list[Candidate]) -> tuple[int, float]:
    """The steps a day that the guesses need, and a first penalty on the scale of their objectives."""
    simulator = problem.simulator
    if problem.scenario.model.discrete and not problem.limited:
        return 1, 1.0
    plans = problem.plans([guess.point for guess in guesses[:4]])
    tolerance = (_SEARCH_ERROR if problem.limited else _MISLEADING_ERROR) / 16
    run = simulator.attempt(plans, tolerance)
    if not np.isfinite(run.error):
        # Some guess is undefined. That ends its own descent only, as long as the gentlest one can be followed.
        run = simulator.run(plans[:1])
    steps = run.steps // 2 or 1
    for draw in range(1, len(simulator.system.parameters)):
        steps = max(steps, simulator.attempt(plans, tolerance, draw).steps // 2)
    if not problem.limited:
        return steps, 1.0
    sizes = np.abs(run.totals[:, -1] @ problem.goal.harm) + np.abs(run.totals[:, -1] @ problem.goal.effort)
    sizes = sizes[sizes > 0]
    return steps, float(sizes.min()) if len(sizes) else 1.0


def _simulate(problem: Problem, found: list[Candidate], steps: int) -> tuple[np.ndarray, Trajectories]:
    """The candidates' plans, then doing nothing. The first and the last must be valid."""
    simulator = problem.simulator
    plans = problem.plans([each.point for each in found], then_nothing=True)
    run = simulator.attempt(plans, steps=steps)
    if run.error > REPORTED_ERROR or not (run.valid[0] and run.valid[-1]):
        plans = plans[[0, -1]]
        run = simulator.run(plans)
    return plans, run


def _excess(outcome: Outcome) -> float:
    return max((use.excess for use in outcome.limit_use), default=0.0)


def _within_limits(outcome: Outcome) -> bool:
    return _excess(outcome) <= LIMIT_SLACK


def _solution(problem: Problem, found: list[Candidate], plans: np.ndarray, run: Trajectories) -> Solution:
    best, *others, nothing = outcomes(problem.scenario, plans, run)
    lead = found[0]
    status: Status = "converged" if lead.gap <= CONVERGED_GAP else "not_converged"
    if not _within_limits(best):
        status = "infeasible" if lead.finished else "not_converged"
    sound = compress(others, run.valid[1:])
    return Solution(
        **vars(best),
        status=status,
        gap=max(float(lead.gap), 0.0),
        history=np.empty((0, 2)) if lead.history is None else lead.history,
        alternatives=tuple(filter(_within_limits, sound)),
        doing_nothing=nothing,
    )
