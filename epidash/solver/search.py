"""Running the sweep from several guesses, on a grid that is only as fine as the search needs."""

from dataclasses import replace

import numpy as np

from epidash.model.errors import InputError
from epidash.solver.guesses import Candidate, mix_guesses, strict_guesses, window_guesses
from epidash.solver.lagrangian import Pricing
from epidash.solver.lane import FINISHED, MERGED
from epidash.solver.layout import LANES
from epidash.solver.problem import Problem
from epidash.solver.simulation import Trajectories
from epidash.solver.sweep import descend
from epidash.solver.time_limit import check_time

TARGET_GAP = 1e-8
_TARGET_GAP_AT_A_LIMIT = 1e-6
CONVERGED_GAP = 1e-4
LIMIT_SLACK = 1e-3
MAX_SWEEPS = 2000

# Arithmetic steps for one descent. Counting work, not seconds, keeps the answer the same on a busy machine.
_MAX_WORK = 3e10
_FEWEST_SWEEPS = 30
_SAME_OBJECTIVE = 1e-7
_DISTINCT_PLAN = 0.1
_DISTINCT_OBJECTIVE = 1e-4


def steps_for(run: Trajectories, allowed: float) -> int:
    """The fewest steps a day with an error within `allowed`, by RK4's order; at most the coarser of the run's pair."""
    return max(1, int(min(run.steps // 2, np.ceil(run.steps * (run.error / allowed) ** 0.25))))


def affordable_sweeps(problem: Problem, steps: int) -> int:
    simulator = problem.simulator
    stages = problem.scenario.horizon * steps * simulator.kernel.stages * len(problem.goal.draw_shares)
    sweeps = min(MAX_SWEEPS, int(_MAX_WORK / (stages * simulator.kernel.size)))
    if sweeps < _FEWEST_SWEEPS:
        problem_text = "this would take too long to solve. Shorten the horizon, or lower the fastest rates."
        raise InputError(problem_text, "horizon")
    return sweeps


def improve(problem: Problem, guesses: list[Candidate], steps: int, penalty: float) -> list[Candidate]:
    """Descend from each guess. Those that come to the same plan are returned once."""
    sweeps, found = affordable_sweeps(problem, steps), []
    tolerance = _TARGET_GAP_AT_A_LIMIT if problem.limited else TARGET_GAP
    for first in range(0, len(guesses), LANES):
        check_time()
        batch = guesses[first : first + LANES]
        padded = batch + batch[-1:] * (LANES - len(batch))
        points = np.array([guess.point for guess in padded])
        pricing = Pricing(
            np.array([guess.cheapness for guess in padded]),
            np.array([guess.penalty or penalty for guess in padded]),
            np.zeros((LANES, problem.limit_count)),
        )
        for row, guess in zip(pricing.multipliers, batch, strict=False):
            if guess.multipliers is not None:
                row[:] = guess.multipliers
        system, goal = tuple(problem.simulator.system), tuple(problem.goal)
        lanes, history = descend(system, goal, tuple(pricing), points, len(batch), steps, tolerance, sweeps)
        for index in np.flatnonzero(lanes["state"] != MERGED):
            lane = lanes[index]
            found.append(
                replace(
                    batch[index],
                    point=points[index],
                    cheapness=1.0,
                    penalty=pricing.penalty[index],
                    multipliers=pricing.multipliers[index],
                    objective=lane["objective"],
                    size=lane["size"],
                    gap=lane["gap"] if pricing.cheapness[index] == 1 else np.inf,
                    violation=lane["violation"],
                    finished=lane["state"] == FINISHED,
                    history=np.vstack([batch[index].history, history[: lane["sweeps"], index]]),
                )
            )
    return found


def explore(problem: Problem, guesses: list[Candidate], steps: int, penalty: float) -> list[Candidate]:
    """The shortlist from `guesses`, and from more timings where there are signs of several optima."""
    found = shortlist(problem, improve(problem, guesses, steps, penalty))
    on_off = problem.scenario.goal == "net_benefit"
    if on_off or len(found) > 1 or found[0].gap > CONVERGED_GAP:
        more = window_guesses(problem) + (mix_guesses(problem) if on_off else [])
        found = shortlist(problem, found + improve(problem, more, steps, penalty))
    if found[0].violation > LIMIT_SLACK / 2:
        strict = strict_guesses(problem, max(penalty, *(guess.penalty for guess in guesses)))
        found = shortlist(problem, found + improve(problem, strict, steps, penalty))
    elif found[0].gap > CONVERGED_GAP and found[0].finished:
        # It stalled. Forgetting the curvature that it has learnt often frees it.
        found = shortlist(problem, improve(problem, found, steps, penalty))
    return found


def shortlist(problem: Problem, candidates: list[Candidate]) -> list[Candidate]:
    """The best candidate, then the other distinct local optima. With none within the limits, the closest attempt."""
    usable = [each for each in candidates if np.isfinite(each.objective)] or candidates
    within = sorted((each for each in usable if each.violation <= LIMIT_SLACK / 2), key=lambda each: each.objective)
    if len(within) < 2:
        return within or [min(usable, key=lambda each: each.violation)]
    lead = within[0]
    # Where a measure neither helps nor costs, the plan to show is the one that leaves it alone.
    tied = [each for each in within if each.objective <= lead.objective + _SAME_OBJECTIVE * lead.size]
    best = min(tied, key=lambda each: (each.gap > CONVERGED_GAP, each.point.sum()))
    if best.gap > CONVERGED_GAP:
        close = lead.objective + CONVERGED_GAP * lead.size
        best = next((each for each in within if each.gap <= CONVERGED_GAP and each.objective <= close), best)
    chosen = [best]
    for each in within:
        if each.gap <= CONVERGED_GAP and all(_distinct(problem, each, other) for other in chosen):
            chosen.append(each)
    return chosen[: LANES - 1]


def _distinct(problem: Problem, first: Candidate, second: Candidate) -> bool:
    if abs(first.objective - second.objective) <= _DISTINCT_OBJECTIVE * first.size:
        return False
    effort = (np.maximum(first.point, second.point) - problem.goal.lower).sum()
    return bool(np.abs(first.point - second.point).sum() > _DISTINCT_PLAN * effort)
