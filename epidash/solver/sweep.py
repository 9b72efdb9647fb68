"""The forward-backward sweep: eight first guesses descend side by side, one pass serving them all."""

import numpy as np

from epidash.solver import quasi_newton
from epidash.solver.jit import entry_point, inner
from epidash.solver.lagrangian import Goal, Pricing, evaluate, new_evaluation, new_scratch
from epidash.solver.lane import LANE, MERGED, RESTART, RUNNING, advance
from epidash.solver.layout import LANES
from epidash.solver.passes import System, new_run
from epidash.solver.quasi_newton import MEMORY

_SAME_PLAN = 0.02
_SAME_MERIT = 0.01


@inner
def _distance(goal: Goal, first: np.ndarray, second: np.ndarray) -> float:
    """The difference between two plans, as a share of the effort in them."""
    apart = effort = 1e-300
    for i in range(len(first)):
        apart += abs(first[i] - second[i])
        effort += max(first[i], second[i]) - goal.lower[i]
    return apart / effort


@inner
def _merge_twins(goal: Goal, pricing: Pricing, lanes: np.ndarray, memory: np.ndarray) -> None:
    """Stop a lane that has come to the same plan as a better one."""
    for index in range(LANES):
        lane = lanes[index]
        for other in range(LANES):
            rival = lanes[other]
            if (
                lane["state"] == RUNNING
                and other != index
                and rival["state"] != MERGED
                and np.isfinite(rival["objective"])
                and pricing.cheapness[index] == pricing.cheapness[other] == 1
                and 0 <= lane["merit"] - rival["merit"] < _SAME_MERIT * lane["size"]
                and _distance(goal, memory[index, 0], memory[other, 0]) < _SAME_PLAN
            ):
                lane["state"] = MERGED


@entry_point
def descend(
    values: tuple, aims: tuple, prices: tuple, points: np.ndarray, used: int, steps: int, tolerance: float, sweeps: int
) -> tuple[np.ndarray, np.ndarray]:
    """Improve the first `used` rows of `points` and `prices` in place, in at most `sweeps` passes.

    Returns a `LANE` record for each, and the history of (objective, gap) by sweep and lane.
    """
    system, goal, pricing = System(*values), Goal(*aims), Pricing(*prices)
    variables = points.shape[1]
    run, scratch = new_run(system, steps, np.int64(1)), new_scratch(system, goal)
    found = new_evaluation(variables, pricing.multipliers.shape[1])
    memory = np.empty((LANES, 6 + 2 * MEMORY, variables))
    lanes, active = np.zeros(LANES, LANE), np.ones(LANES)
    history = np.empty((sweeps, LANES, 2))
    for index in range(LANES):
        memory[index, :6].fill(0.0)
        lane = lanes[index]
        lane["state"] = RUNNING if index < used else MERGED
        lane["next"], lane["stride"], lane["mismatch"] = RESTART, 1.0, np.inf

    for sweep in range(sweeps):
        evaluate(system, goal, pricing, points, active, run, scratch, found)
        for index in range(LANES):
            lane = lanes[index]
            if lane["state"] == RUNNING:
                descent = quasi_newton.lane_descent(memory[index])
                advance(goal, pricing, found, descent, lane, index, points[index], tolerance)
                lane["sweeps"] += 1
                history[sweep, index, 0], history[sweep, index, 1] = lane["objective"], lane["gap"]
        if sweep % 2:
            _merge_twins(goal, pricing, lanes, memory)
        running = 0
        for index in range(LANES):
            active[index] = lanes[index]["state"] == RUNNING
            running += lanes[index]["state"] == RUNNING
        if not running:
            break

    for index in range(used):
        if np.isfinite(lanes[index]["objective"]):
            quasi_newton.project(quasi_newton.lane_descent(memory[index]), 0.0, goal.lower, goal.upper, points[index])
    return lanes, history


@entry_point
def differentiate(values: tuple, aims: tuple, prices: tuple, points: np.ndarray, steps: int) -> tuple[np.ndarray, ...]:
    """One pass at `points`. Returns each lane's merit, size, gradient and curvature."""
    system, goal, pricing = System(*values), Goal(*aims), Pricing(*prices)
    found = new_evaluation(points.shape[1], pricing.multipliers.shape[1])
    run = new_run(system, steps, np.int64(1))
    evaluate(system, goal, pricing, points, np.ones(LANES), run, new_scratch(system, goal), found)
    return found.merit, found.size, found.gradient, found.curvature
