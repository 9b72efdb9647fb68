"""From a scenario to its best plan."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from epidash.model.errors import InputError
from epidash.model.frozen import FrozenMap
from epidash.model.scenario import Scenario
from epidash.solver.grid import Finding, find
from epidash.solver.guesses import Candidate, first_guesses, limit_guesses
from epidash.solver.outcome import Outcome, outcomes
from epidash.solver.problem import Problem
from epidash.solver.search import CONVERGED_GAP, LIMIT_SLACK
from epidash.solver.simulation import Simulator
from epidash.solver.solution import Solution, Status
from epidash.solver.time_limit import check_time

_MANY_ALTERNATIVES = 2
_MOST_MEASURES_TO_CHECK = 6


def solve(scenario: Scenario) -> Solution:
    """Find the plan that minimises the scenario's objective within its bounds and limits.

    Args:
        scenario: What to solve.
    """
    require_scenario(scenario)
    return solve_strategy(scenario, {})


def solve_strategy(scenario: Scenario, solved: dict[tuple[str, ...], Solution]) -> Solution:
    """As `solve`. `solved` keeps the results by strategy, for calls whose scenarios differ in nothing else.

    Among many optima the search can miss the best, so there it is held to beat each strategy with one measure fewer.
    """
    if scenario.strategy not in solved:
        solution = optimise(Simulator(scenario))
        if len(solution.alternatives) >= _MANY_ALTERNATIVES and len(scenario.strategy) <= _MOST_MEASURES_TO_CHECK:
            better = [each.plan for each in _with_one_fewer(scenario, solved) if each.beats(solution)]
            solution = optimise(Simulator(scenario), better) if better else solution
        solved[scenario.strategy] = solution
    return solved[scenario.strategy]


def _with_one_fewer(scenario: Scenario, solved: dict[tuple[str, ...], Solution]) -> Iterator[Solution]:
    for left_out in scenario.strategy:
        if scenario.controls[left_out].optional:
            fewer = replace(scenario, strategy=tuple(name for name in scenario.strategy if name != left_out))
            try:
                yield solve_strategy(fewer, solved)
            except InputError:
                # A smaller strategy with no valid plan is no rival, but the time limit still holds.
                check_time()


def require_scenario(scenario: object) -> None:
    if not isinstance(scenario, Scenario):
        raise InputError("this is not a Scenario. Make one with Scenario.from_dict or Scenario.from_file.", "scenario")


def simulate(scenario: Scenario, plans: np.ndarray) -> list[Outcome]:
    """What happens under each of the given plans."""
    return outcomes(scenario, plans.copy(), Simulator(scenario).run(plans))


def optimise(simulator: Simulator, hints: Sequence[np.ndarray] = ()) -> Solution:
    """As `solve`, over the simulator's draws if it has any. `hints` are daily plans to try beside the usual guesses."""
    scenario = simulator.scenario
    free = problem = Problem(simulator, scenario)
    if problem.limited and problem.variables:
        # Without its limits first: one that the best plan meets anyway then changes nothing.
        free = Problem(simulator, replace(scenario, budget=None, capacity=FrozenMap()))
    hinted = [Candidate(free.point(plan)) for plan in hints]
    finding = find(free, first_guesses(free) + hinted)
    solution = _solution(free, finding)
    if free is problem or _within_limits(solution):
        return solution
    unlimited = finding.found[0]
    guesses = limit_guesses(problem, unlimited, hinted, max(abs(solution.doing_nothing.objective), unlimited.size))
    return _solution(problem, find(problem, guesses))


def _within_limits(outcome: Outcome) -> bool:
    return outcome.excess <= LIMIT_SLACK


def _solution(problem: Problem, finding: Finding) -> Solution:
    lead, plans, run = finding.found[0], finding.plans, finding.run
    best, *others, nothing = outcomes(problem.simulator.scenario, plans, run)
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
        lowered_ceilings=finding.lowered_ceilings,
    )
