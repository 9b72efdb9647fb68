"""Searching on a grid that is only as fine as the search needs, and running the result on an accurate one."""

import numpy as np

from epidash.solver import tolerances as tol
from epidash.solver.problem import Problem
from epidash.solver.results.outcome import outcomes
from epidash.solver.search.ceilings import find_in_days
from epidash.solver.search.feasibility import restore_on_finer_grid, within_limits
from epidash.solver.search.finding import (
    Finding,
    Survey,
    attempted,
    harm_and_effort,
    made_sound,
    search_on_grid,
    survey,
)
from epidash.solver.search.local import improve
from epidash.solver.search.multistart import explore
from epidash.solver.search.shortlist import shortlist
from epidash.solver.search.starts import Candidate
from epidash.solver.search.striding import agrees, can_stride, longest_strides
from epidash.solver.simulate.simulator import Trajectories
from epidash.solver.simulate.strides import Strides


def find(problem: Problem, guesses: list[Candidate]) -> Finding:
    if not problem.variables:
        return made_sound(problem, attempted(problem, [Candidate(np.empty(0), gap=0.0)], 1))
    return (find_in_days if problem.scenario.model.discrete else _find_in_continuous_time)(problem, guesses)


def strides_to_search_on(problem: Problem, surveyed: Survey) -> Strides | None:
    simulator, scenario = problem.simulator, problem.scenario
    seldom = problem.variables * tol.SHORTEST_USEFUL_STRIDE <= len(problem.free_controls) * scenario.horizon
    if not (seldom and surveyed.steps == 1 and scenario.method != "relaxed" and can_stride(simulator, scenario)):
        return None
    return longest_strides(simulator, scenario, problem.changes, surveyed.plans, surveyed.run)


def _find_in_strides(problem: Problem, guesses: list[Candidate], surveyed: Survey) -> Finding | None:
    """None unless it converges, and the accurate run bears out every plan that it found."""
    if not (strides := strides_to_search_on(problem, surveyed)):
        return None
    found = explore(problem.in_strides(strides), guesses, 1, surveyed.penalty)
    if not found[0].converged:
        return None
    _, plans, run, _ = finding = attempted(problem, found, 1)
    return finding if run.sound and agrees(problem.simulator, problem.scenario, strides, plans, run) else None


def _find_in_continuous_time(problem: Problem, guesses: list[Candidate]) -> Finding:
    steps, penalty, _, _ = surveyed = survey(problem, guesses)
    if finding := _find_in_strides(problem, guesses, surveyed):
        return finding
    allowed = tol.SEARCH_ERROR_AT_A_LIMIT if problem.limited else tol.SEARCH_ERROR
    finest = min(tol.MOST_REFINEMENT * steps, problem.simulator.max_steps // 2)
    found: list[Candidate] = []
    while True:
        found = _refined(problem, found, steps, penalty) if found else search_on_grid(problem, guesses, steps, penalty)
        finding = made_sound(problem, attempted(problem, found, steps))
        if steps < finest and _chased_a_blow_up(problem, finding):
            found, steps = [], 2 * steps
            continue
        run = finding.run
        grid_error = run.error * (run.steps / steps) ** 4
        coarse = grid_error > 2 * allowed and steps < run.steps // 2
        if not (coarse or (steps < finest and _misjudged_a_limit(problem, finding))):
            return finding
        if grid_error > tol.MISLEADING_ERROR or problem.scenario.method == "relaxed":
            found = []
        steps = max(steps + 1, _steps_for(run, allowed)) if coarse else 2 * steps


def _refined(problem: Problem, found: list[Candidate], steps: int, penalty: float) -> list[Candidate]:
    """What was found on a coarser grid, taken on to this one."""
    if not found[0].feasible:
        return restore_on_finer_grid(problem, found, steps, penalty)
    return within_limits(problem, shortlist(problem, improve(problem, found, steps, penalty)), steps, penalty)


def _misjudged_a_limit(problem: Problem, finding: Finding) -> bool:
    """Whether the plan is near a limit, and the search's grid had it elsewhere."""
    if not problem.limited:
        return False
    lead, excess = finding.found[0], max(outcomes(problem.scenario, finding.plans, finding.run)[0].excess, 0.0)
    misplaced = abs(excess - lead.violation) > 2 * tol.SEARCH_ERROR_AT_A_LIMIT
    return excess < tol.NEAR_MISS and (misplaced or lead.feasible != (excess <= tol.LIMIT_SLACK))


def _chased_a_blow_up(problem: Problem, finding: Finding) -> bool:
    """Whether the search followed an objective that only its grid gives. Such a search never converges."""
    lead = finding.found[0]
    if lead.gap <= tol.CONVERGED_GAP or len(problem.compiled.draw_shares) > 1:
        return False
    harm, effort = harm_and_effort(problem, finding.run)[:, 0]
    return bool(abs(lead.objective - harm - effort) > abs(harm) + abs(effort))


def _steps_for(run: Trajectories, allowed: float) -> int:
    """The fewest steps a day with an error within `allowed`, by RK4's order; at most the coarser of the run's pair."""
    return max(1, int(min(run.steps // 2, np.ceil(run.steps * (run.error / allowed) ** 0.25))))
