"""A scenario as an optimisation problem: variables, objective and limits."""

from collections.abc import Iterable

import numpy as np

from epidash.model.scenario import Scenario
from epidash.solver.lagrangian import Goal
from epidash.solver.layout import FINAL, IDLE, RUNNING, SPENDING, TOTAL_ROWS, TOTALS
from epidash.solver.simulation import Simulator


class Problem:
    """One variable for each decision interval of each control that is free to move, in order of day."""

    def __init__(self, simulator: Simulator, scenario: Scenario) -> None:
        self.simulator, self.scenario = simulator, scenario
        horizon, width = scenario.horizon, len(scenario.controls)
        fixed, first_free_day = np.zeros((horizon, width)), np.full(width, horizon)
        for column, (name, measure) in enumerate(scenario.controls.items()):
            if name not in scenario.strategy:
                continue
            if measure.plan is not None:
                fixed[measure.start_day :, column] = daily_levels(measure.plan, horizon)[measure.start_day :]
            elif measure.min == measure.max:
                fixed[measure.start_day :, column] = measure.min
            else:
                first_free_day[column] = measure.start_day
        days = np.arange(horizon)[:, None]
        free = days >= first_free_day
        opens = free & ((days % scenario.decision_interval == 0) | (days == first_free_day))
        numbered = np.where(opens, np.cumsum(opens).reshape(horizon, width) - 1, -1)
        self.days, self.columns = np.nonzero(opens)
        bounds = np.array([(measure.min, measure.max) for measure in scenario.controls.values()]).reshape(-1, 2)

        draws = len(simulator.system.parameters) - 1
        ceilings = np.array([np.inf if scenario.budget is None else scenario.budget, *scenario.capacity.values()])
        self.limited = scenario.budget is not None or bool(scenario.capacity)
        self.limit_count = 1 + horizon * len(scenario.capacity) if self.limited else 0
        self.goal = Goal(
            *objective_weights(scenario),
            draw_shares=np.array([0.0, *[1 / draws] * draws] if draws else [1.0]),
            owner=np.maximum.accumulate(numbered, axis=0).ravel(),
            fixed=fixed.ravel(),
            lower=bounds[self.columns, 0],
            upper=bounds[self.columns, 1],
            capped=np.array([list(scenario.initial).index(name) for name in scenario.capacity], dtype=np.int64),
            ceilings=ceilings,
            # A limit of 0 has no size of its own to measure an excess against.
            units=np.where(ceilings > 0, ceilings, 1e-3),
        )

    @property
    def variables(self) -> int:
        return len(self.days)

    def plans(self, points: np.ndarray) -> np.ndarray:
        """Daily levels, shaped (plans, horizon, controls), for rows of variables."""
        goal = self.goal
        if self.variables == len(goal.owner):
            cells = points.copy()
        elif self.variables:
            cells = np.where(goal.owner >= 0, points.take(goal.owner, axis=1), goal.fixed)
        else:
            cells = np.tile(goal.fixed, (len(points), 1))
        return cells.reshape(len(points), self.scenario.horizon, len(self.scenario.controls))

    def point(self, plan: np.ndarray) -> np.ndarray:
        """The allowed variables nearest to a daily plan."""
        return np.clip(plan[self.days, self.columns], self.goal.lower, self.goal.upper)


def objective_weights(scenario: Scenario) -> tuple[np.ndarray, np.ndarray]:
    """The weights on the rows of totals that give the harm and the effort; their sum is the objective."""
    harm, effort = np.zeros(TOTAL_ROWS), np.zeros(TOTAL_ROWS)
    if scenario.goal == "net_benefit":
        harm[TOTALS[scenario.effect]], effort[SPENDING] = scenario.willingness_to_pay, 1
    else:
        harm[IDLE] = harm[FINAL] = effort[RUNNING] = 1
        effort[IDLE] = -1
    return harm, effort


def daily_levels(steps: Iterable[tuple[int, float]], horizon: int) -> np.ndarray:
    """A level for each day, from (from day, level) steps in order of day; 0 before the first."""
    levels = np.zeros(horizon)
    for day, level in steps:
        levels[day:] = level
    return levels
