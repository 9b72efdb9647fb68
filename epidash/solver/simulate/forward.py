"""Running a model's forward loop from compiled code."""

from typing import NamedTuple

import numpy as np

from epidash.solver.codegen.lanes import LANES
from epidash.solver.codegen.numba_support import aligned, allocating, call_loop, inner


class System(NamedTuple):
    """A compiled model with its values. `parameters` and `initial` have a row for each draw; 0 is the best guess.

    `grid` has the first day of each row of a run, and the steps before it. `horizon` and `last_day` count those rows.
    `late` says, for each control, whether the loops can leave it out until it is first used.
    Every loop ends early once another thread sets `overdue`.
    """

    forward: int
    backward: int
    stages: int
    horizon: int
    last_day: int
    rows: int
    transit_lines: int
    transit_days: int
    grid: np.ndarray
    late: np.ndarray
    parameters: np.ndarray
    initial: np.ndarray
    overdue: np.ndarray


class Run(NamedTuple):
    """The arrays that one forward pass fills."""

    steps: int
    keep: int
    transit: np.ndarray
    stages: np.ndarray
    states: np.ndarray
    totals: np.ndarray


@allocating
def new_run(system: System, steps: int, keep: int) -> Run:
    days, size, stages_a_day = system.last_day + 1, system.initial.shape[1], steps * system.stages
    return Run(
        steps,
        keep,
        aligned((system.transit_days * stages_a_day + system.transit_lines) * LANES),
        aligned((keep * system.grid[-1, 1] * stages_a_day + 1) * size * LANES),
        aligned(days * size * LANES).reshape((days, size, LANES)),
        aligned(days * system.rows * LANES).reshape((days, system.rows, LANES)),
    )


@inner
def first_late_day(system: System, plans: np.ndarray) -> int:
    """The first day on which any plan uses a late control, or the horizon. A plan is a row of (day, control) cells."""
    first, width = system.horizon, len(system.late)
    for column in range(width):
        for row in range(len(plans) * system.late[column]):
            day = 0
            while day < first and plans[row, day * width + column] == 0:
                day += 1
            first = day
    return first


@inner
def run_forward(system: System, draw: int, plans: np.ndarray, late_day: int, run: Run) -> None:
    run_from(system, system.parameters[draw], system.initial[draw], plans, late_day, run)


@inner
def run_from(
    system: System, parameters: np.ndarray, initial: np.ndarray, plans: np.ndarray, late_day: int, run: Run
) -> None:
    arrays = (system.grid, parameters, initial, plans, run.transit, run.stages, run.states, run.totals, system.overdue)
    call_loop(system.forward, (late_day, system.horizon, system.last_day, run.steps, run.keep) + arrays)  # noqa: RUF005
