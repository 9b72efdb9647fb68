"""Choosing the strides on which a search's plans still come out right."""

import numpy as np

from epidash.model.outcomes import SPENDING
from epidash.model.scenario import Scenario
from epidash.solver import tolerances as tol
from epidash.solver.problem import objective_values
from epidash.solver.simulate.simulator import Simulator, Trajectories
from epidash.solver.simulate.step_doubling import LEAST_PEAK
from epidash.solver.simulate.strides import Strides, ever_finer_strides


def can_stride(simulator: Simulator, scenario: Scenario) -> bool:
    """A capacity is read on every day, and each draw would need strides of its own."""
    return not (simulator.kernel.daily or scenario.capacity or len(simulator.system.parameters) > 1)


def longest_strides(
    simulator: Simulator, scenario: Scenario, changes: list[int], plans: np.ndarray, exact: Trajectories
) -> Strides | None:
    """On which `plans`, whose levels change on the days of `changes` alone, agree with their `exact` run."""
    every = ever_finer_strides(changes, scenario.horizon, scenario.last_day)
    return next((strides for strides in every if agrees(simulator, scenario, strides, plans, exact)), None)


def agrees(simulator: Simulator, scenario: Scenario, strides: Strides, plans: np.ndarray, exact: Trajectories) -> bool:
    rough = simulator.stride(plans[:, strides.planned_dawns], strides)
    if not all(rough.valid + exact.valid):
        return False
    states = exact.states[:, strides.dawns]
    peaks = states.max(axis=1, keepdims=True)
    if (np.abs(rough.states - states) > tol.STRIDE_CURVE_ERROR * np.maximum(peaks, LEAST_PEAK * peaks.max())).any():
        return False
    objectives = objective_values(scenario, exact.totals)
    errors = np.abs(objective_values(scenario, rough.totals, strides) - objectives)
    if scenario.budget is not None:
        spent, roughly = (run.totals[:, -1, scenario.model.row(SPENDING)] for run in (exact, rough))
        if (np.abs(roughly - spent) > tol.STRIDE_ERROR * np.maximum(spent, scenario.budget)).any():
            return False
    return bool((errors <= tol.STRIDE_ERROR * np.abs(objectives)).all())
