"""A scenario as an optimisation problem: variables, objective and limits."""

import copy
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from epidash.model.frozen import FrozenMap
from epidash.model.outcomes import SPENDING
from epidash.model.scenario import Scenario
from epidash.model.spans import span_starts
from epidash.solver.codegen.derivatives import FINAL, IDLE, RUNNING, total_rows
from epidash.solver.codegen.kernel import gauges_for, kernel_for
from epidash.solver.descent.loop import evaluate_all
from epidash.solver.descent.records import CompiledProblem, plain_guesses
from epidash.solver.descent.variables import daily_plans, lay_out, stacked
from epidash.solver.simulate.quantities import capacity_days
from epidash.solver.simulate.simulator import Simulator
from epidash.solver.simulate.strides import Strides
from epidash.solver.tolerances import UNIT_OF_ZERO_LIMIT

DAYS_A_YEAR = 365


class Timing(NamedTuple):
    """For each day of a plan: whether levels may change on it, and whether every free control rests at its minimum."""

    deciding: np.ndarray
    resting: np.ndarray


def regular_timing(scenario: Scenario) -> Timing:
    return Timing(np.arange(scenario.horizon) % scenario.decision_interval == 0, np.zeros(scenario.horizon, bool))


class Problem:
    """`compiled` is what the compiled search reads. Without a `timing`, levels change at the scenario's interval.

    With `strides`, its passes run on those, and their `steps` multiply the strides' own.
    """

    strides: Strides | None = None

    def __init__(self, simulator: Simulator, scenario: Scenario, timing: Timing | None = None) -> None:
        self.simulator, self.scenario, self.timing = simulator, scenario, timing
        draws = len(simulator.system.parameters) - 1
        ceilings = [np.inf if scenario.budget is None else scenario.budget, *scenario.capacity.values()]
        self.limited = scenario.budget is not None or bool(scenario.capacity)
        self.limit_count = 1 + (scenario.last_day + 1) * len(scenario.capacity) if self.limited else 0
        self._gauges = gauges = gauges_for(scenario.model, tuple(scenario.capacity)) if scenario.capacity else None
        spans = [capacity_days(scenario, name) for name in scenario.capacity]
        self.compiled = CompiledProblem(
            *objective_weights(scenario),
            np.array([0.0, *[1 / draws] * draws] if draws else [1.0]),
            discount_factors(scenario) if scenario.goal == "net_benefit" else np.ones(scenario.last_day),
            scenario.model.row(SPENDING),
            gauges.forward if gauges else 0,
            gauges.backward if gauges else 0,
            np.array([(span.start, span.stop) for span in spans], dtype=np.int64).reshape(-1, 2),
            np.array(ceilings, dtype=float),
            np.array([ceiling or UNIT_OF_ZERO_LIMIT for ceiling in ceilings], dtype=float),
            *_variables(scenario, timing),
        )
        self.free_controls: list[int] = np.flatnonzero(np.bincount(self.compiled.columns)).tolist()

    @property
    def variables(self) -> int:
        return len(self.compiled.days)

    @property
    def changes(self) -> list[int]:
        """The days on which a level may be new."""
        cells = (self.compiled.owner, self.compiled.fixed)
        return span_starts(np.hstack([each.reshape(self.scenario.horizon, -1) for each in cells]))

    def in_strides(self, strides: Strides | None) -> "Problem":
        """One of them must start on each day of `changes`."""
        other = copy.copy(self)
        other.strides = strides
        return other

    def pass_inputs(self, compiled: CompiledProblem | None = None) -> tuple[tuple, tuple]:
        """The system, and this or a like problem, as the compiled passes take them."""
        system, compiled = self.simulator.system, compiled or self.compiled
        if strides := self.strides:
            owner, fixed = (
                each.reshape(system.horizon, -1)[strides.planned_dawns].ravel()
                for each in (compiled.owner, compiled.fixed)
            )
            compiled = compiled._replace(owner=owner, fixed=fixed, discounts=strides.means(compiled.discounts))
            system = strides.applied_to(system)
        return tuple(system), tuple(compiled)

    def work_of_a_pass(self, steps: int) -> int:
        """Arithmetic steps forward and backward, for one draw."""
        own = int(self.strides.grid[-1, 1]) if self.strides else self.scenario.last_day
        return own * steps * self.simulator.kernel.stages * self.simulator.kernel.size

    def with_limits(self, budget: float | None, capacity: FrozenMap[float]) -> "Problem":
        """The same variables and objective under other limits."""
        other = Problem(self.simulator, replace(self.scenario, budget=budget, capacity=capacity), self.timing)
        other.compiled.upper[:] = self.compiled.upper
        return other.in_strides(self.strides)

    def lower_ceilings(self, ceilings: Mapping[str, float]) -> None:
        for name, ceiling in ceilings.items():
            self.compiled.upper[self.compiled.columns == list(self.scenario.controls).index(name)] = ceiling

    def plans(self, points: Sequence[np.ndarray], then_nothing: bool = False) -> np.ndarray:
        """Daily levels, shaped (plans, horizon, controls), for rows of variables."""
        cells = daily_plans(self.compiled.owner, self.compiled.fixed, stacked(points), int(then_nothing))
        return cells.reshape(len(cells), self.scenario.horizon, len(self.scenario.controls))

    def point(self, plan: np.ndarray) -> np.ndarray:
        """The allowed variables nearest to a daily plan."""
        return np.clip(plan[self.compiled.days, self.compiled.columns], self.compiled.lower, self.compiled.upper)


def gradient_at(problem: Problem, point: np.ndarray, steps: int) -> tuple[float, float, np.ndarray, np.ndarray]:
    """The objective, its size, its gradient and the controls' weights. Any limits add a penalty of weight 1."""
    starts = plain_guesses(stacked([np.ascontiguousarray(point)]), np.zeros((1, problem.limit_count)), 1.0)
    merit, size, _, gradient, curvature = evaluate_all(*problem.pass_inputs(), tuple(starts), steps, True)
    return float(merit[0]), float(size[0]) + 1e-100, gradient[0], curvature[0]


def _variables(scenario: Scenario, timing: Timing | None) -> tuple[np.ndarray, ...]:
    horizon, width, active = scenario.horizon, len(scenario.controls), scenario.active_controls
    measures = [
        (measure.start_day, horizon if measure.end_day is None else measure.end_day, measure.min, measure.max)
        if name in active and measure.plan is None
        else (0, 0, 0, 0)
        for name, measure in scenario.controls.items()
    ]
    deciding, resting = timing or regular_timing(scenario)
    owner, fixed, *variables = lay_out(np.array(measures, float).reshape(width, 4), deciding, resting)
    for column, (name, measure) in enumerate(scenario.controls.items()):
        if measure.plan is not None and name in active:
            in_force = slice(measure.start_day, measure.end_day)
            fixed[column::width][in_force] = daily_levels(measure.plan, horizon)[in_force]
    return owner, fixed, *variables


def objective_weights(scenario: Scenario) -> tuple[np.ndarray, np.ndarray]:
    """The weights on the rows of totals that give the harm and the effort; their sum is the objective.

    Money counts as effort where the measures alone cause it, and as harm where the outbreak does.
    """
    model = scenario.model
    harm, effort = np.zeros((2, total_rows(model)))
    if scenario.goal == "net_benefit":
        for row in model.money_rows:
            (effort if row in kernel_for(model).effort_rows else harm)[row] = 1
        harm[model.row(scenario.effect)] += scenario.willingness_to_pay
    else:
        harm[IDLE] = harm[FINAL] = effort[RUNNING] = 1
        effort[IDLE] = -1
    return harm, effort


def objective_values(scenario: Scenario, totals: np.ndarray, strides: Strides | None = None) -> np.ndarray:
    """From running totals shaped (..., days or strides, rows of totals)."""
    harm, effort = objective_weights(scenario)
    counted = present_values(scenario, totals, strides) if scenario.goal == "net_benefit" else totals[..., -1, :]
    return np.asarray((counted * (harm + effort)).sum(axis=-1))


def discount_factors(scenario: Scenario) -> np.ndarray:
    """For each day: at its middle in continuous time, which is within 1e-5 of the integral at any usual rate."""
    return _discount_factors(scenario.discount, scenario.last_day, 0.0 if scenario.model.discrete else 0.5).copy()


@lru_cache(maxsize=16)
def _discount_factors(rate: float, days: int, offset: float) -> np.ndarray:
    # NumPy's exp, like its matrix product, has last digits that depend on the processor.
    return np.array([math.exp(-rate * (day + offset) / DAYS_A_YEAR) for day in range(days)])


def present_values(scenario: Scenario, totals: np.ndarray, strides: Strides | None = None) -> np.ndarray:
    """The discounted sums, shaped (..., rows), of running totals shaped (..., days, rows)."""
    if not scenario.discount:
        return totals[..., -1, :]
    factors = strides.means(discount_factors(scenario)) if strides else discount_factors(scenario)
    return np.asarray((factors[:, None] * np.diff(totals, axis=-2)).sum(axis=-2))


def daily_levels(steps: Iterable[tuple[int, float]], horizon: int) -> np.ndarray:
    """A level for each day, from (from day, level) steps in order of day; 0 before the first."""
    levels = np.zeros(horizon)
    for day, level in steps:
        levels[day:] = level
    return levels
