"""A plan as a few spans of whole weeks, each with one level for each measure."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epidash.model.frozen import FrozenMap
from epidash.model.scenario import Scenario
from epidash.model.spans import span_starts
from epidash.solver.phases.tuning import WEEK
from epidash.solver.problem import Problem, Timing
from epidash.solver.results.outcome import Outcome
from epidash.solver.simulate.simulator import Simulator


class Phase(NamedTuple):
    """`to_day` is not included. `levels` has every control of the strategy, those at 0 too."""

    from_day: int
    to_day: int
    levels: dict[str, float]


def phases_of(outcome: Outcome) -> tuple[Phase, ...]:
    """The spans of unchanged levels in which something is done."""
    plan, scenario = outcome.plan, outcome.scenario
    starts = span_starts(plan)
    return tuple(
        Phase(first, end, {name: float(outcome.levels(name)[first]) for name in scenario.active_controls})
        for first, end in zip(starts, [*starts[1:], len(plan)], strict=True)
        if plan[first].any()
    )


class Schedule(NamedTuple):
    """`levels` has a row for each span between two `edges`, which run from 0 to the horizon, and a column a control."""

    edges: np.ndarray
    levels: np.ndarray

    def repeated(self, times: int) -> "Schedules":
        return Schedules(self.edges[None].repeat(times, axis=0), self.levels[None].repeat(times, axis=0))


class Schedules(NamedTuple):
    """Several with as many spans, a row each, since a search weighs hundreds. A span may be empty."""

    edges: np.ndarray
    levels: np.ndarray

    def rows(self, chosen: np.ndarray | slice) -> "Schedules":
        return Schedules(self.edges[chosen], self.levels[chosen])

    def one(self, row: int) -> Schedule:
        return Schedule(np.unique(self.edges[row]), self.levels[row, np.diff(self.edges[row]) > 0])

    def levels_on(self, days: np.ndarray) -> np.ndarray:
        """Shaped (schedules, days, controls). `days` serves all, or has a row for each."""
        spans = (self.edges[:, 1:-1, None] <= days[..., None, :]).sum(axis=1)
        return np.asarray(self.levels[np.arange(len(spans))[:, None], spans])

    @property
    def phase_counts(self) -> np.ndarray:
        return self._announcements()[0]

    @property
    def detail(self) -> np.ndarray:
        """How much there is to announce: the phases, and each level that is new in one."""
        return np.add(*self._announcements())

    def _announcements(self) -> tuple[np.ndarray, np.ndarray]:
        # An empty span takes the levels that are in force on its day, and so changes nothing.
        levels = self.levels_on(np.minimum(self.edges[:, :-1], self.edges[:, -1:] - 1))
        changed = np.diff(levels, axis=1, prepend=0.0) != 0
        return (changed.any(axis=2) & levels.any(axis=2)).sum(axis=1), (changed & (levels > 0)).sum(axis=(1, 2))


class Calendar:
    """When, in whole weeks, each control may be used, and within which bounds. Hand-set ones keep their own days."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, horizon = scenario, scenario.horizon
        measures = scenario.controls.values()
        chosen = [name in scenario.active_controls and each.plan is None for name, each in scenario.controls.items()]
        self.lower = np.array([each.min for each in measures]) * chosen
        self.upper = np.array([each.max for each in measures]) * chosen
        self.first = np.array([min(-(-each.start_day // WEEK) * WEEK, horizon) for each in measures], dtype=int)
        ends = [horizon if each.end_day is None else each.end_day for each in measures]
        self.end = np.array([horizon if day >= horizon else day // WEEK * WEEK for day in ends], dtype=int)
        fixed = Problem(Simulator(scenario), scenario).compiled.fixed.reshape(horizon, len(chosen))
        self.by_hand = np.where(chosen, 0.0, fixed)

    def usable(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """Whether each control may be used throughout each span, shaped (..., spans, controls)."""
        return np.asarray((self.first <= starts[..., None]) & (ends[..., None] <= self.end) & (self.upper > 0))

    def cuts_a_floor(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """For each span, whether a control with a minimum is due on some of its days and not on others."""
        overlaps = (np.maximum(self.first, starts[..., None]) < np.minimum(self.end, ends[..., None])) & (
            self.lower > 0
        )
        return np.asarray((overlaps & ~self.usable(starts, ends)).any(axis=-1))

    def allows(self, schedules: Schedules) -> np.ndarray:
        """For each, whether its edges are in order and its levels within their bounds."""
        starts, ends, levels = schedules.edges[:, :-1], schedules.edges[:, 1:], schedules.levels
        out_of_bounds = np.where(self.usable(starts, ends), levels < self.lower, levels > 0).any(axis=2)
        faulty = (out_of_bounds | self.cuts_a_floor(starts, ends)) & (starts < ends)
        return np.asarray(~(faulty | (starts > ends)).any(axis=1))

    def daily(self, schedule: Schedule) -> np.ndarray:
        return np.asarray(self.by_hand + schedule.levels.repeat(schedule.edges[1:] - schedule.edges[:-1], axis=0))

    def problem(self, simulator: Simulator, schedule: Schedule, resting: np.ndarray) -> Problem:
        """That of choosing the schedule's levels, in the spans that are not `resting`."""
        edges, measures = schedule.edges, dict(self.scenario.controls)
        for column, (name, measure) in enumerate(measures.items()):
            if measure.plan is None:
                first, end = edges[edges >= self.first[column]][0], edges[edges <= self.end[column]][-1]
                measures[name] = replace(measure, start_day=int(first), end_day=int(end))
        timing = Timing(np.isin(np.arange(edges[-1]), edges), np.repeat(resting, np.diff(edges)))
        return Problem(simulator, replace(self.scenario, controls=FrozenMap(measures)), timing)
