"""Simulating given plans to a stated accuracy."""

from dataclasses import dataclass

import numpy as np

from epidash.model.errors import InputError
from epidash.model.scenario import Scenario
from epidash.solver import diagnosis
from epidash.solver.kernel import kernel_for
from epidash.solver.layout import LANES
from epidash.solver.passes import System, integrate

REPORTED_ERROR = 2e-6
MAX_STEPS_A_DAY = 2048
# Compartments times stages in one pass. The backward pass keeps 64 bytes for each, at half the finest step.
MAX_PASS_SIZE = 12_000_000


@dataclass(frozen=True)
class Trajectories:
    """`states` is shaped (horizon + 1, compartments, lanes) and `totals` (horizon + 1, rows of totals, lanes)."""

    states: np.ndarray
    totals: np.ndarray
    steps: int
    error: float

    def valid_lanes(self) -> np.ndarray:
        """Which lanes are finite and, beyond the integration error, never negative."""
        valid = np.isfinite(self.states[-1]).all(axis=0) & np.isfinite(self.totals[-1]).all(axis=0)
        if self.states.min() >= 0:
            return valid
        peaks = self.states.max(axis=0)
        return valid & (self.states.min(axis=0) >= -1e-6 * peaks - 1e-12 * peaks.max(axis=0)).all(axis=0)


class Simulator:
    """A scenario's compiled model. Extra rows of `parameters` and `initial` are draws; row 0 is the scenario's own."""

    def __init__(self, scenario: Scenario, parameters: np.ndarray | None = None, initial: np.ndarray | None = None):
        self.scenario = scenario
        self.kernel = kernel = kernel_for(scenario.model)
        parameters = _with_own_row(list(scenario.parameters.values()), parameters)
        initial = _with_own_row(list(scenario.initial.values()), initial)
        days = sum(min(int(parameters[:, delay].max()), scenario.horizon) for delay in kernel.delays)
        self.system = System(
            kernel.forward, kernel.backward, kernel.stages, scenario.horizon, len(kernel.delays), days, parameters, initial
        )
        size_at_one_step = (scenario.horizon * initial.shape[1] + days) * kernel.stages
        self.max_steps = min(MAX_STEPS_A_DAY, MAX_PASS_SIZE // size_at_one_step)
        if self.max_steps < 2:
            raise InputError("a model this large cannot be solved over so many days. Shorten the horizon.", "horizon")

    def attempt(self, plans: np.ndarray, tolerance: float = REPORTED_ERROR, draw: int = 0, steps: int = 1) -> Trajectories:
        """Simulate up to `LANES` plans, shaped (plans, horizon, controls). The result may be inaccurate or invalid."""
        if len(plans) < LANES:
            plans = plans[np.minimum(np.arange(LANES), len(plans) - 1)]
        cells = np.ascontiguousarray(plans, dtype=float).reshape(LANES, -1)
        return Trajectories(*integrate(tuple(self.system), draw, cells, steps, self.max_steps, tolerance))

    def run(self, plans: np.ndarray, steps: int = 1) -> Trajectories:
        """As `attempt` with the scenario's own values, but raises an error naming the inputs at fault."""
        result = self.attempt(plans, steps=steps)
        valid = result.valid_lanes()[: len(plans)]
        if result.error > REPORTED_ERROR or not valid.all():
            raise self.explain_failure(plans, result)
        return result

    def explain_failure(self, plans: np.ndarray, result: Trajectories) -> InputError:
        lane = int(np.argmin(result.valid_lanes()[: len(plans)]))
        plan = plans[lane].reshape(self.scenario.horizon, -1)
        return diagnosis.explain(self.scenario, plan, result.states[:, :, lane], result.error <= REPORTED_ERROR)


def _with_own_row(own: list[float], draws: np.ndarray | None) -> np.ndarray:
    row = np.array([own], dtype=float)
    return row if draws is None else np.vstack([row, draws])
