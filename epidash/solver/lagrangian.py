"""One forward and backward pass: each lane's objective, with limits as an augmented Lagrangian, and its gradient."""

from typing import NamedTuple

import numpy as np

from epidash.solver.jit import aligned, call_loop, inner
from epidash.solver.layout import LANES, SPENDING, TOTAL_ROWS
from epidash.solver.passes import Run, System, run_forward


class Goal(NamedTuple):
    """What is minimised, over which variables, within which limits.

    The objective is `harm` + `effort`, each a weighting of the rows of totals, averaged over draws by `draw_shares`.
    `owner` gives the variable behind each (day, control), or -1 where `fixed` gives the level. Limits apply to draw 0.
    The budget is limit 0, and infinite when there is none; the capacities follow, a row of days each.
    """

    harm: np.ndarray
    effort: np.ndarray
    draw_shares: np.ndarray
    owner: np.ndarray
    fixed: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    capped: np.ndarray
    ceilings: np.ndarray
    units: np.ndarray


class Pricing(NamedTuple):
    """Per lane: the factor on effort, the penalty on breaking a limit, and each limit's multiplier."""

    cheapness: np.ndarray
    penalty: np.ndarray
    multipliers: np.ndarray


class Evaluation(NamedTuple):
    """Per lane. `merit` is the objective plus penalties, and `size` the scale that tolerances refer to."""

    merit: np.ndarray
    objective: np.ndarray
    size: np.ndarray
    excess: np.ndarray
    gradient: np.ndarray
    curvature: np.ndarray


class Scratch(NamedTuple):
    plans: np.ndarray
    weights: np.ndarray
    seeds: np.ndarray
    gradient: np.ndarray
    curvature: np.ndarray


@inner
def new_scratch(system: System, goal: Goal) -> Scratch:
    days, size = system.horizon + 1 if len(goal.capped) else 1, system.initial.shape[1]
    seeds = aligned(days * size * LANES)
    seeds.fill(0.0)
    cells = (LANES, len(goal.owner))
    plans = np.empty(cells)
    for lane in range(LANES):
        for cell in range(len(goal.owner)):
            plans[lane, cell] = goal.fixed[cell]
    weights = np.empty((TOTAL_ROWS, LANES))
    return Scratch(plans, weights, seeds.reshape((days, size, LANES)), np.empty(cells), np.empty(cells))


@inner
def new_evaluation(variables: int, limits: int) -> Evaluation:
    by_variable = (LANES, variables)
    merit, objective, size = np.zeros(LANES), np.zeros(LANES), np.zeros(LANES)
    return Evaluation(merit, objective, size, np.zeros((LANES, limits)), np.empty(by_variable), np.empty(by_variable))


@inner
def _penalise(amount: float, ceiling: float, unit: float, multiplier: float, penalty: float) -> tuple[float, ...]:
    """A limit's excess, its term of the augmented Lagrangian, and that term's slope by `amount`."""
    excess, slope = (amount - ceiling) / unit, 1 / unit
    if excess > 0:
        # Outbreaks grow exponentially, so the logarithm is the nearly linear measure of being far over.
        excess, slope = np.log1p(excess), slope / (1 + excess)
    pressure = multiplier + penalty * excess
    if pressure <= 0:
        return excess, -(multiplier**2) / (2 * penalty), 0.0
    return excess, excess * (multiplier + penalty * excess / 2), pressure * slope


@inner
def _apply_limits(goal: Goal, pricing: Pricing, run: Run, scratch: Scratch, out: Evaluation, lane: int) -> None:
    multipliers, penalty, horizon = pricing.multipliers[lane], pricing.penalty[lane], len(run.states) - 1
    added = 0.0
    if np.isfinite(goal.ceilings[0]):
        spent = run.totals[horizon, SPENDING, lane]
        out.excess[lane, 0], added, slope = _penalise(spent, goal.ceilings[0], goal.units[0], multipliers[0], penalty)
        scratch.weights[SPENDING, lane] += slope
    for row, compartment in enumerate(goal.capped):
        ceiling, unit = goal.ceilings[row + 1], goal.units[row + 1]
        for day in range(1, horizon + 1):
            limit, people = row * horizon + day, run.states[day, compartment, lane]
            out.excess[lane, limit], term, slope = _penalise(people, ceiling, unit, multipliers[limit], penalty)
            scratch.seeds[day, compartment, lane] = slope
            added += term
    out.merit[lane] += added


@inner
def _spread_over_days(owner: np.ndarray, variables: np.ndarray, plan: np.ndarray) -> None:
    if len(variables) == len(owner):
        for cell in range(len(owner)):
            plan[cell] = variables[cell]
    else:
        for cell in range(len(owner)):
            if owner[cell] >= 0:
                plan[cell] = variables[np.uint64(owner[cell])]


@inner
def _add_up_days(owner: np.ndarray, daily: np.ndarray, sums: np.ndarray) -> None:
    if len(sums) == len(owner):
        for cell in range(len(owner)):
            sums[cell] += daily[cell]
    else:
        for cell in range(len(owner)):
            if owner[cell] >= 0:
                sums[np.uint64(owner[cell])] += daily[cell]


@inner
def evaluate(
    system: System,
    goal: Goal,
    pricing: Pricing,
    points: np.ndarray,
    active: np.ndarray,
    run: Run,
    scratch: Scratch,
    out: Evaluation,
) -> None:
    for lane in range(LANES):
        if active[lane]:
            _spread_over_days(goal.owner, points[lane], scratch.plans[lane])
            out.merit[lane] = out.objective[lane] = out.size[lane] = 0.0
            out.gradient[lane].fill(0.0)
            out.curvature[lane].fill(0.0)
    for draw, share in enumerate(goal.draw_shares):
        run_forward(system, draw, scratch.plans, run)
        for lane in range(LANES):
            harm = effort = 0.0
            for row in range(TOTAL_ROWS):
                scratch.weights[row, lane] = share * (goal.harm[row] + pricing.cheapness[lane] * goal.effort[row])
                harm += share * goal.harm[row] * run.totals[-1, row, lane]
                effort += share * goal.effort[row] * run.totals[-1, row, lane]
            if active[lane]:
                out.merit[lane] += harm + pricing.cheapness[lane] * effort
                out.objective[lane] += harm + effort
                out.size[lane] += abs(harm) + pricing.cheapness[lane] * abs(effort)
                if draw == 0:
                    _apply_limits(goal, pricing, run, scratch, out, lane)
        seeded = 1 if draw == 0 and len(goal.capped) else 0
        given = (system.parameters[draw], scratch.plans, run.transit, run.stages, run.states, scratch.weights)
        filled = (scratch.seeds, scratch.gradient, scratch.curvature)
        call_loop(system.backward, (system.horizon, run.steps, seeded) + given + filled)  # noqa: RUF005
        for lane in range(LANES):
            if active[lane]:
                _add_up_days(goal.owner, scratch.gradient[lane], out.gradient[lane])
                _add_up_days(goal.owner, scratch.curvature[lane], out.curvature[lane])
