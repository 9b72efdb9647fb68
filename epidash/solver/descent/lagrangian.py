"""One forward and backward pass: each lane's objective, with limits as an augmented Lagrangian, and its gradient.

The penalty is Powell, Hestenes and Rockafellar's for inequalities: https://petsc.org/release/manualpages/Tao/TaoALMMType.
"""

from typing import NamedTuple

import numpy as np

from epidash.solver.codegen.lanes import LANES
from epidash.solver.codegen.numba_support import aligned, allocating, call_loop, copy, inner
from epidash.solver.descent.records import CompiledProblem, Guesses
from epidash.solver.descent.variables import add_up_days, spread_over_days
from epidash.solver.simulate.forward import Run, System, first_late_day, run_forward


class Evaluation(NamedTuple):
    """Per lane. `merit` is the objective plus penalties, and `size` the scale that tolerances refer to."""

    merit: np.ndarray
    objective: np.ndarray
    size: np.ndarray
    excess: np.ndarray
    gradient: np.ndarray
    curvature: np.ndarray


class Scratch(NamedTuple):
    """`weights` holds the plain weights on the rows of totals, then the discounted ones."""

    late_day: int
    plans: np.ndarray
    weights: np.ndarray
    readings: np.ndarray
    slopes: np.ndarray
    seeds: np.ndarray
    direct_gradient: np.ndarray
    gradient: np.ndarray
    curvature: np.ndarray


@allocating
def new_scratch(system: System, compiled: CompiledProblem) -> Scratch:
    days, size = system.last_day + 1 if len(compiled.capped) else 1, system.initial.shape[1]
    seeds = aligned(days * size * LANES)
    seeds.fill(0.0)
    cells, by_day = (LANES, len(compiled.owner)), (days, len(compiled.capped), LANES)
    plans = np.empty(cells)
    for lane in range(LANES):
        copy(compiled.fixed, plans[lane])
    spread_over_days(compiled.owner, compiled.upper, plans[0])
    late_day = first_late_day(system, plans)
    weights, readings, slopes = np.zeros((2, system.rows, LANES)), np.zeros(by_day), np.zeros(by_day)
    by_state = seeds.reshape((days, size, LANES))
    return Scratch(
        late_day, plans, weights, readings, slopes, by_state, np.empty(cells), np.empty(cells), np.empty(cells)
    )


@allocating
def new_evaluation(variables: int, limits: int) -> Evaluation:
    by_variable = (LANES, variables)
    merit, objective, size = np.zeros(LANES), np.zeros(LANES), np.zeros(LANES)
    # A day on which a capacity does not hold keeps this excess, and so never binds.
    excess = np.full((LANES, limits), -1.0)
    return Evaluation(merit, objective, size, excess, np.empty(by_variable), np.empty(by_variable))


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
def _apply_limits(
    compiled: CompiledProblem,
    multipliers: np.ndarray,
    penalty: float,
    run: Run,
    scratch: Scratch,
    out: Evaluation,
    lane: int,
) -> None:
    days, added = len(run.states), 0.0
    if np.isfinite(compiled.ceilings[0]):
        spent = run.totals[-1, compiled.spending_row, lane]
        out.excess[lane, 0], added, slope = _penalise(
            spent, compiled.ceilings[0], compiled.units[0], multipliers[0], penalty
        )
        scratch.weights[0, compiled.spending_row, lane] = slope
    for row in range(len(compiled.capped)):
        ceiling, unit = compiled.ceilings[row + 1], compiled.units[row + 1]
        for day in range(compiled.capped[row, 0], compiled.capped[row, 1]):
            limit, reading = 1 + row * days + day, scratch.readings[day, row, lane]
            out.excess[lane, limit], term, slope = _penalise(reading, ceiling, unit, multipliers[limit], penalty)
            scratch.slopes[day, row, lane] = slope
            added += term
    out.merit[lane] += added


@inner
def _present_value(totals: np.ndarray, row: int, lane: int, discounts: np.ndarray) -> float:
    if discounts[-1] == 1:
        return totals[-1, row, lane]
    value = 0.0
    for day in range(len(discounts)):
        value += discounts[day] * (totals[day + 1, row, lane] - totals[day, row, lane])
    return value


@inner
def evaluate(
    system: System,
    compiled: CompiledProblem,
    guesses: Guesses,
    members: np.ndarray,
    run: Run,
    scratch: Scratch,
    out: Evaluation,
    backward: bool,
) -> None:
    """Each lane takes the guess that `members` names for it, or repeats the last. Only `backward` gives gradients."""
    for lane in range(LANES):
        spread_over_days(compiled.owner, guesses.points[members[min(lane, len(members) - 1)]], scratch.plans[lane])
        out.merit[lane] = out.objective[lane] = out.size[lane] = 0.0
    for draw, share in enumerate(compiled.draw_shares):
        run_forward(system, draw, scratch.plans, scratch.late_day, run)
        if system.overdue[0]:
            return
        seeded = 1 if draw == 0 and len(compiled.capped) else 0
        along = (system.horizon, system.last_day, system.parameters[draw], scratch.plans, run.states)
        if seeded:
            call_loop(compiled.gauge, along + (scratch.readings,))  # noqa: RUF005
        for lane, member in enumerate(members):
            guess, harm, effort = guesses.progress[member], 0.0, 0.0
            scratch.weights[0, compiled.spending_row, lane] = 0.0
            for row in range(system.rows):
                scratch.weights[1, row, lane] = share * (
                    compiled.harm[row] + guess["effort_weight"] * compiled.effort[row]
                )
                if compiled.harm[row] or compiled.effort[row]:
                    total = _present_value(run.totals, row, lane, compiled.discounts)
                    harm += share * compiled.harm[row] * total
                    effort += share * compiled.effort[row] * total
            out.merit[lane] += harm + guess["effort_weight"] * effort
            out.objective[lane] += harm + effort
            out.size[lane] += abs(harm) + guess["effort_weight"] * abs(effort)
            if draw == 0:
                _apply_limits(compiled, guesses.multipliers[member], guess["penalty"], run, scratch, out, lane)
        if not backward:
            continue
        if seeded:
            call_loop(compiled.gauge_adjoint, along + (scratch.slopes, scratch.seeds, scratch.direct_gradient))  # noqa: RUF005
        counts = (scratch.late_day, system.horizon, system.last_day, run.steps, seeded)
        given = (system.grid, system.parameters[draw], scratch.plans, run.transit, run.stages, run.states)
        prices = (scratch.weights, compiled.discounts, scratch.seeds)
        call_loop(system.backward, counts + given + prices + (scratch.gradient, scratch.curvature, system.overdue))
        for lane in range(len(members)):
            add_up_days(compiled.owner, scratch.gradient[lane], out.gradient[lane], draw == 0)
            if seeded:
                add_up_days(compiled.owner, scratch.direct_gradient[lane], out.gradient[lane], False)
            add_up_days(compiled.owner, scratch.curvature[lane], out.curvature[lane], draw == 0)
