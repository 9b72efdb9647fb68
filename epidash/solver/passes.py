"""Running a model's forward loop from compiled code, with the step chosen from an error estimate."""

from typing import NamedTuple

import numpy as np

from epidash.solver.jit import aligned, call_loop, entry_point, inner
from epidash.solver.layout import FINAL, LANES, TOTAL_ROWS


class System(NamedTuple):
    """A compiled model with its values. `parameters` and `initial` have a row for each draw; 0 is the best guess."""

    forward: int
    backward: int
    stages: int
    horizon: int
    transit_lines: int
    transit_days: int
    parameters: np.ndarray
    initial: np.ndarray


class Run(NamedTuple):
    """The arrays that one forward pass fills."""

    steps: int
    keep: int
    transit: np.ndarray
    stages: np.ndarray
    states: np.ndarray
    totals: np.ndarray


@inner
def new_run(system: System, steps: int, keep: int) -> Run:
    days, size, stages_a_day = system.horizon + 1, system.initial.shape[1], steps * system.stages
    return Run(
        steps,
        keep,
        aligned((system.transit_days * stages_a_day + system.transit_lines) * LANES),
        aligned((keep * system.horizon * stages_a_day + 1) * size * LANES),
        aligned(days * size * LANES).reshape((days, size, LANES)),
        aligned(days * TOTAL_ROWS * LANES).reshape((days, TOTAL_ROWS, LANES)),
    )


@inner
def run_forward(system: System, draw: int, plans: np.ndarray, run: Run) -> None:
    values = (system.parameters[draw], system.initial[draw], plans, run.transit, run.stages, run.states, run.totals)
    call_loop(system.forward, (system.horizon, run.steps, run.keep) + values)  # noqa: RUF005


@inner
def _disagreement(coarse: Run, fine: Run) -> float:
    """The largest gap between two runs, relative to each compartment's peak and each total's size."""
    rough, exact = coarse.states.reshape((len(fine.states), -1)), fine.states.reshape((len(fine.states), -1))
    gaps, peaks = np.zeros(exact.shape[1]), np.zeros(exact.shape[1])
    for day in range(exact.shape[0]):
        for column in range(exact.shape[1]):
            gaps[column] = max(gaps[column], abs(rough[day, column] - exact[day, column]))
            peaks[column] = max(peaks[column], abs(exact[day, column]))
    worst = 0.0
    for lane in range(LANES):
        crowd = 1e-300
        for column in range(lane, len(peaks), LANES):
            crowd = max(crowd, peaks[column])
            if not np.isfinite(rough[-1, column] - exact[-1, column]):
                return np.inf
        for column in range(lane, len(peaks), LANES):
            worst = max(worst, gaps[column] / max(peaks[column], 1e-9 * crowd))
        for row in range(FINAL):
            gap, size = abs(coarse.totals[-1, row, lane] - fine.totals[-1, row, lane]), 1e-300
            if not np.isfinite(gap):
                return np.inf
            for day in range(len(fine.totals) - 1, 0, -8):
                size = max(size, abs(fine.totals[day, row, lane]))
            worst = max(worst, gap / size)
    return worst


@entry_point
def integrate(
    values: tuple, draw: int, plans: np.ndarray, steps: int, max_steps: int, tolerance: float
) -> tuple[np.ndarray, np.ndarray, int, float]:
    """Double the steps a day until the error is within `tolerance`. Returns states, totals, steps and that error."""
    system = System(*values)
    run = new_run(system, steps, np.int64(0))
    run_forward(system, draw, plans, run)
    error = 0.0 if system.stages == 1 else np.inf
    while error > tolerance and 2 * run.steps <= max_steps:
        coarse, run = run, new_run(system, 2 * run.steps, np.int64(0))
        run_forward(system, draw, plans, run)
        # Richardson: halving a fourth-order step leaves 1/15 of the difference. That needs a small difference.
        difference = _disagreement(coarse, run)
        error = difference / 15 if difference < 0.1 else np.inf
    return run.states, run.totals, run.steps, error
