"""Simulating given plans to a stated accuracy."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from epidash.model.errors import InputError
from epidash.model.formula import TIME
from epidash.model.scenario import Scenario, flat_values
from epidash.runtime.time_limit import overdue_flag
from epidash.solver.codegen.derivatives import total_rows
from epidash.solver.codegen.kernel import kernel_for
from epidash.solver.simulate import diagnosis
from epidash.solver.simulate.forward import System
from epidash.solver.simulate.step_doubling import integrate
from epidash.solver.simulate.strides import Strides
from epidash.wording.notices import simulation as notices

REPORTED_ERROR = 2e-6
MAX_STEPS_A_DAY = 2048
# Compartments times stages in one pass. The backward pass keeps a vector of lanes for each, at half the finest step.
MAX_PASS_SIZE = 12_000_000


class Trajectories(NamedTuple):
    """`states` is shaped (plans, last_day + 1, compartments) and `totals` (plans, last_day + 1, rows of totals).

    `valid` says which plans stay finite and never go negative.
    """

    states: np.ndarray
    totals: np.ndarray
    valid: list[bool]
    steps: int
    error: float

    @property
    def sound(self) -> bool:
        return self.error <= REPORTED_ERROR and all(self.valid)


class Simulator:
    """A scenario's compiled model. Draw 0 has the scenario's own values; `draws` varies some for draws 1, 2, …"""

    def __init__(self, scenario: Scenario, draws: Mapping[str, np.ndarray] | None = None) -> None:
        self.scenario = scenario
        self.kernel = kernel = kernel_for(scenario.model)
        draws = draws and flat_values(scenario, draws)
        parameters = _table(scenario.parameters | {TIME: scenario.model_day}, draws)
        initial = _table(scenario.initial, draws)
        longest = parameters.max(axis=0) if draws else parameters[0]
        days = sum(min(int(longest[delay]), scenario.last_day) for delay in kernel.delays)
        self._system = System(
            kernel.forward,
            kernel.backward,
            kernel.stages,
            scenario.horizon,
            scenario.last_day,
            total_rows(scenario.model),
            len(kernel.delays),
            days,
            _daily_grid(scenario.last_day),
            kernel.late,
            parameters,
            initial,
            overdue_flag(),
        )
        size_at_one_step = (scenario.last_day * initial.shape[1] + days) * kernel.stages
        self.max_steps = min(MAX_STEPS_A_DAY, MAX_PASS_SIZE // size_at_one_step)
        if self.max_steps < 2:
            raise InputError(notices.TOO_MANY_DAYS(), "horizon")

    @property
    def system(self) -> System:
        """With the flag of whoever asks, since a simulator can outlive the request that made it."""
        flag = overdue_flag()
        return self._system if self._system.overdue is flag else self._system._replace(overdue=flag)

    def attempt(
        self, plans: np.ndarray, tolerance: float = REPORTED_ERROR, draw: int = 0, steps: int = 1
    ) -> Trajectories:
        """Simulate plans, shaped (plans, horizon, controls). The result may be inaccurate or invalid.

        They share one grid, so the differences between them hold little error.
        """
        return _integrated(self.system, draw, plans, steps, self.max_steps, tolerance)

    def stride(self, plans: np.ndarray, strides: Strides) -> Trajectories:
        """One run, whose error is not known. The plans and the result have a row for each stride, not for each day."""
        return _integrated(strides.applied_to(self.system), 0, plans, steps=1, most_steps=1, tolerance=np.inf)

    def run(self, plans: np.ndarray, steps: int = 1) -> Trajectories:
        """As `attempt` with the scenario's own values, but raises an error naming the inputs at fault."""
        result = self.attempt(plans, steps=steps)
        if not result.sound:
            faulty, accurate = int(np.argmin(result.valid)), result.error <= REPORTED_ERROR
            raise diagnosis.explain(self.scenario, plans[faulty], result.states[faulty], accurate)
        return result


def _integrated(
    system: System, draw: int, plans: np.ndarray, steps: int, most_steps: int, tolerance: float
) -> Trajectories:
    cells = (plans if plans.flags.carray else plans.copy()).reshape(len(plans), -1)
    states, totals, valid, steps, error = integrate(tuple(system), draw, cells, steps, most_steps, tolerance)
    return Trajectories(states, totals, valid.tolist(), steps, error)


@lru_cache(maxsize=16)
def _daily_grid(last_day: int) -> np.ndarray:
    return np.arange(last_day + 1, dtype=np.int64).repeat(2).reshape(-1, 2)


def _table(own: Mapping[str, float], draws: Mapping[str, np.ndarray] | None) -> np.ndarray:
    table = np.array([list(own.values())], dtype=float)
    if draws:
        table = np.repeat(table, 1 + len(next(iter(draws.values()))), axis=0)
        for name in draws.keys() & own.keys():
            table[1:, list(own).index(name)] = draws[name]
    return table
