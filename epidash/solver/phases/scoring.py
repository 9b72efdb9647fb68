"""Schedules simulated in batches on one grid, and their levels optimised."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epidash.model.frozen import FrozenMap
from epidash.model.outcomes import SPENDING
from epidash.model.spans import span_starts
from epidash.solver.phases.schedule import Calendar, Schedule, Schedules
from epidash.solver.phases.tuning import GRID_ERROR, GRID_ERROR_AT_A_LIMIT, WEEK
from epidash.solver.problem import Problem, gradient_at, objective_values
from epidash.solver.results.outcome import Outcome
from epidash.solver.results.solution import Solution
from epidash.solver.search.local import improve
from epidash.solver.search.shortlist import shortlist
from epidash.solver.search.starts import Candidate
from epidash.solver.search.striding import can_stride, longest_strides
from epidash.solver.simulate.quantities import capacity_days, daily_quantity
from epidash.solver.simulate.simulator import Simulator
from epidash.solver.simulate.strides import Strides
from epidash.solver.tolerances import LIMIT_SLACK

_BATCH = 32


class Scores(NamedTuple):
    """A row for each schedule. `excess` has a column for the budget and for each day of each capacity."""

    objective: np.ndarray
    excess: np.ndarray

    @property
    def violation(self) -> np.ndarray:
        return np.asarray(self.excess.max(axis=1, initial=0.0))


class Attempt(NamedTuple):
    schedule: Schedule
    objective: float
    violation: float

    @property
    def rank(self) -> tuple[float, float]:
        """Within the limits first, and then by objective."""
        return (self.violation if self.violation > LIMIT_SLACK / 2 else 0.0), self.objective


class Scorer:
    """For the scenario of a free solution. `stake` is the scale on which losses are judged."""

    def __init__(self, free: Solution, striding: bool) -> None:
        lowered = {name: replace(free.scenario.controls[name], max=top) for name, top in free.lowered_ceilings.items()}
        self.scenario = scenario = replace(free.scenario, controls=free.scenario.controls | lowered)
        self.simulator, self.calendar = Simulator(scenario), Calendar(scenario)
        self.strides = self._weekly_strides(free.plan) if striding and can_stride(self.simulator, scenario) else None
        self.steps = 1 if self.strides else self._steps_a_day(free)
        gain, size = abs(free.doing_nothing.objective - free.objective), abs(free.objective)
        self.stake = min(gain, size) or max(gain, size) or 1.0
        self._size, self._doing_nothing = size or self.stake, free.doing_nothing.objective

    def _weekly_strides(self, plan: np.ndarray) -> Strides | None:
        """Judged on a plan like the free one, and on the least and the most effort."""
        scenario, calendar = self.scenario, self.calendar
        changes = np.unique([*range(0, scenario.horizon, WEEK), *span_starts(calendar.by_hand)])
        ends, by_hand = np.append(changes[1:], scenario.horizon), calendar.by_hand[changes]
        levels = [plan[changes], by_hand, by_hand + calendar.usable(changes, ends) * calendar.upper]
        plans = np.repeat(levels, ends - changes, axis=1)
        exact = self.simulator.attempt(plans, np.inf, steps=2)
        return longest_strides(self.simulator, scenario, changes.tolist(), plans, exact)

    def _steps_a_day(self, free: Solution) -> int:
        error = GRID_ERROR_AT_A_LIMIT if free.limit_use else GRID_ERROR
        # The coarser of two grids has 16 times the error of the finer.
        return self.simulator.attempt(np.array([free.plan, free.doing_nothing.plan]), error / 16).steps // 2 or 1

    @property
    def work(self) -> int:
        """Arithmetic steps in one pass."""
        return self.scenario.last_day * self.steps * self.simulator.kernel.stages * self.simulator.kernel.size

    def attempt(self, schedule: Schedule) -> Attempt:
        scores = self.scores(schedule.repeated(1))
        return Attempt(schedule, float(scores.objective[0]), float(scores.violation[0]))

    def scores(self, schedules: Schedules) -> Scores:
        firsts = range(0, len(schedules.edges), _BATCH)
        batches = [self._score_batch(schedules.rows(slice(first, first + _BATCH))) for first in firsts]
        return Scores(*map(np.concatenate, zip(*batches, strict=True)))

    def _score_batch(self, schedules: Schedules) -> Scores:
        scenario, simulator, strides = self.scenario, self.simulator, self.strides
        dawns = strides.planned_dawns if strides else np.arange(scenario.horizon)
        plans = self.calendar.by_hand[dawns] + schedules.levels_on(dawns)
        run = simulator.stride(plans, strides) if strides else simulator.attempt(plans, np.inf, steps=self.steps)
        used = [(run.totals[:, -1:, scenario.model.row(SPENDING)], scenario.budget)] * (scenario.budget is not None)
        for name, ceiling in scenario.capacity.items():
            days = capacity_days(scenario, name)
            daily = [daily_quantity(scenario, name, *pair) for pair in zip(plans, run.states, strict=True)]
            used.append((np.array(daily)[:, days.start : days.stop], ceiling))
        with np.errstate(all="ignore"):
            excess = np.hstack([np.empty((len(plans), 0)), *((use - top) / (top or 1e-3) for use, top in used)])
            objective = objective_values(scenario, run.totals, self.strides)
        invalid = ~np.array(run.valid)
        objective[invalid], excess[invalid] = np.inf, np.inf
        return Scores(objective, excess)

    def importance(self, plan: np.ndarray) -> np.ndarray:
        """How much each day's level moves the harm and the effort, over its control's range."""
        daily = replace(self.scenario, budget=None, capacity=FrozenMap(), decision_interval=1)
        weights = np.zeros(plan.shape)
        for part in ("harm", "effort"):
            problem = Problem(self.simulator, daily)
            compiled = problem.compiled
            getattr(compiled, part).fill(0.0)
            # Half-way up, since a cost that grows as a square is flat at 0.
            point = problem.point(plan) if part == "effort" else (compiled.lower + compiled.upper) / 2
            slopes = gradient_at(problem, point, self.steps)[2] if problem.variables else 0
            weights[compiled.days, compiled.columns] += np.abs(slopes) / (compiled.upper - compiled.lower)
        return np.nan_to_num(weights, posinf=0.0)

    def attainable(self, free: Outcome, share: float) -> float:
        """The objective of a curve like `free` on whole weeks, plus that share of what is then at stake.

        A vaccine due mid-week waits for the next, and no search among phases can win those days back.
        """
        calendar, days = self.calendar, np.arange(self.scenario.horizon)
        plan = free.plan - calendar.by_hand
        if free.limit_use or not plan[~calendar.usable(days, days + 1)].any():
            return free.objective
        edges = np.append(days[::WEEK], len(days))
        weekly = self.with_best_levels(Schedule(edges, plan[::WEEK] * calendar.usable(edges[:-1], edges[1:])))
        gain = self._doing_nothing - weekly.objective
        return weekly.objective + share * min(self.stake, gain) if gain > 0 else free.objective

    def with_best_levels(self, schedule: Schedule, margin: float = 0.0) -> Attempt:
        """Within limits tightened by `margin`. A span in which nothing is done stays so."""
        problem = self.calendar.problem(self.simulator, schedule, schedule.levels.max(axis=1) == 0)
        problem = problem.in_strides(self.strides)
        if margin:
            budget, capacity = self.scenario.budget, self.scenario.capacity
            tighter = FrozenMap((name, most * (1 - margin)) for name, most in capacity.items())
            problem = problem.with_limits(budget and budget * (1 - margin), tighter)
        if problem.variables:
            point = problem.point(self.calendar.daily(schedule))
            # The steep penalty keeps a start that is within the limits from jumping out of them.
            guesses = [Candidate(point), *[Candidate(point, penalty=100 * self._size)] * problem.limited]
            found = shortlist(problem, improve(problem, guesses, self.steps, self._size))[0]
            daily = problem.plans([found.point])[0] - self.calendar.by_hand
            schedule = Schedule(schedule.edges, daily[schedule.edges[:-1]])
        return self.attempt(schedule)
