"""Simulating given plans to a stated accuracy."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from epidash.model.errors import InputError
from epidash.model.formula import TIME
from epidash.model.scenario import Scenario
from epidash.solver import diagnosis
from epidash.solver.kernel import kernel_for
from epidash.solver.layout import LANES
from epidash.solver.passes import System, integrate
from epidash.solver.time_limit import check_time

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

    @property
    def sound(self) -> bool:
        return self.error <= REPORTED_ERROR and bool(self.valid_lanes().all())

    def valid_lanes(self) -> np.ndarray:
        """Which lanes are finite and, beyond the integration error, never negative."""
        valid = np.isfinite(self.states[-1]).all(axis=0) & np.isfinite(self.totals[-1]).all(axis=0)
        if self.states.min() >= 0:
            return valid
        peaks = self.states.max(axis=0)
        return valid & (self.states.min(axis=0) >= -1e-6 * peaks - 1e-12 * peaks.max(axis=0)).all(axis=0)


class Simulator:
    """A scenario's compiled model. Draw 0 has the scenario's own values; `draws` varies some for draws 1, 2, …"""

    def __init__(self, scenario: Scenario, draws: Mapping[str, np.ndarray] | None = None) -> None:
        self.scenario = scenario
        self.kernel = kernel = kernel_for(scenario.model)
        parameters = _table({**scenario.parameters, TIME: scenario.model_day}, draws or {})
        initial = _table(scenario.initial, draws or {})
        days = sum(min(int(parameters[:, delay].max()), scenario.horizon) for delay in kernel.delays)
        self.system = System(
            kernel.forward,
            kernel.backward,
            kernel.stages,
            scenario.horizon,
            len(kernel.delays),
            days,
            parameters,
            initial,
        )
        size_at_one_step = (scenario.horizon * initial.shape[1] + days) * kernel.stages
        self.max_steps = min(MAX_STEPS_A_DAY, MAX_PASS_SIZE // size_at_one_step)
        if self.max_steps < 2:
            raise InputError("a model this large cannot be solved over so many days. Shorten the horizon.", "horizon")

    def attempt(
        self, plans: np.ndarray, tolerance: float = REPORTED_ERROR, draw: int = 0, steps: int = 1
    ) -> Trajectories:
        """Simulate up to `LANES` plans, shaped (plans, horizon, controls). The result may be inaccurate or invalid."""
        check_time()
        if len(plans) < LANES:
            plans = plans[np.minimum(np.arange(LANES), len(plans) - 1)]
        cells = np.ascontiguousarray(plans, dtype=float).reshape(LANES, -1)
        return Trajectories(*integrate(tuple(self.system), draw, cells, steps, self.max_steps, tolerance))

    def attempt_all(self, plans: np.ndarray, draw: int = 0, steps: int = 1) -> Trajectories:
        """Any number of plans, a lane each, on one grid: the differences between them then hold little error."""
        batches = [plans[first : first + LANES] for first in range(0, len(plans), LANES)]
        runs = [self.attempt(batch, draw=draw, steps=steps) for batch in batches]
        finest = max(run.steps for run in runs)
        for index, batch in enumerate(batches):
            if runs[index].steps < finest:
                runs[index] = self.attempt(batch, draw=draw, steps=finest // 2)
        states = np.concatenate([run.states for run in runs], axis=2)[:, :, : len(plans)]
        totals = np.concatenate([run.totals for run in runs], axis=2)[:, :, : len(plans)]
        return Trajectories(states, totals, finest, max(run.error for run in runs))

    def run(self, plans: np.ndarray, steps: int = 1) -> Trajectories:
        """As `attempt_all` with the scenario's own values, but raises an error naming the inputs at fault."""
        result = self.attempt_all(plans, steps=steps)
        if not result.sound:
            lane = int(np.argmin(result.valid_lanes()))
            accurate = result.error <= REPORTED_ERROR
            raise diagnosis.explain(self.scenario, plans[lane], result.states[:, :, lane], accurate)
        return result


def _table(own: Mapping[str, float], draws: Mapping[str, np.ndarray]) -> np.ndarray:
    table = np.empty((1 + len(next(iter(draws.values()), ())), len(own)))
    table[:] = list(own.values())
    for name in draws.keys() & own.keys():
        table[1:, list(own).index(name)] = draws[name]
    return table
