"""A grid for searching, on which a step may be longer than a day. A *stride* is a run of days with unchanged levels.

Totals are far more accurate than the curves behind them, so the steps can be nearly as long as RK4 is stable.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from epidash.solver.simulate.forward import System
from epidash.solver.tolerances import LONGEST_STRIDE, STEPS_IN_LONGEST_STRIDE


class Strides(NamedTuple):
    """`grid` is that of `System`, and its first `planned` rows lie within the horizon."""

    grid: np.ndarray
    planned: int

    @property
    def dawns(self) -> np.ndarray:
        """The first day of each, and then the last day."""
        return self.grid[:, 0]

    @property
    def planned_dawns(self) -> np.ndarray:
        return self.grid[: self.planned, 0]

    def applied_to(self, system: System) -> System:
        return system._replace(grid=self.grid, horizon=self.planned, last_day=len(self.grid) - 1)

    def means(self, daily: np.ndarray) -> np.ndarray:
        return np.asarray(np.add.reduceat(daily, self.dawns[:-1]) / np.diff(self.dawns))


def ever_finer_strides(changes: list[int], horizon: int, last_day: int) -> Iterator[Strides]:
    """Those that start on each day of `changes`, with the longest steps first."""
    marks = sorted({0, *changes, horizon})
    ends = [*marks[1:], last_day]
    starts = [day for first, end in zip(marks, ends, strict=True) for day in range(first, end, LONGEST_STRIDE)]
    dawns = np.array([*starts, last_day], np.int64)
    for steps in STEPS_IN_LONGEST_STRIDE:
        counts = -(-np.diff(dawns, prepend=0) * steps // LONGEST_STRIDE)
        yield Strides(np.column_stack([dawns, counts.cumsum()]), int(np.searchsorted(dawns, horizon)))
