"""The values and derivatives that the finish needs, from the same compiled passes that the descent makes."""

from typing import NamedTuple

import numpy as np

from epidash.solver import tolerances as tol
from epidash.solver.descent.loop import evaluate_all
from epidash.solver.descent.records import CompiledProblem, plain_guesses
from epidash.solver.problem import Problem

# With next to no penalty, the augmented Lagrangian is the Lagrangian.
_NO_PENALTY = 1e-100
# Plans in one call, which bounds the memory.
_BATCH = 128
# A pass takes about as long for each step of its model as the factorisation does for this many of its own.
_PASS_COST = 4


class Values(NamedTuple):
    """`excess` has an entry for each constraint: the budget, then each capacity on each day."""

    shares: np.ndarray
    objective: float
    size: float
    excess: np.ndarray


class Passes:
    """Works in shares: each variable runs from 0 at its lower bound to 1 at its upper.

    Without its objective, a problem's size is 1, so that prices are in units of excess.
    """

    def __init__(self, problem: Problem, steps: int, with_objective: bool = True) -> None:
        self.problem, self.steps, self.work = problem, steps, 0.0
        compiled, nothing = problem.compiled, np.zeros_like(problem.compiled.harm)
        # Limits apply to draw 0 alone, so the other draws go too.
        self._limits_alone = compiled._replace(harm=nothing, effort=nothing, draw_shares=np.ones(1))
        self._compiled, self._least_size = (compiled, 1e-100) if with_objective else (self._limits_alone, 1.0)
        self._span = compiled.upper - compiled.lower
        self.limits = len(compiled.ceilings)
        self.limit_of = np.append(0, np.repeat(np.arange(1, self.limits), problem.scenario.last_day + 1))
        self._firsts = np.searchsorted(self.limit_of, np.arange(self.limits))

    def worst(self, excess: np.ndarray) -> np.ndarray:
        """Each limit's largest excess, or 0."""
        return np.asarray(np.maximum(np.maximum.reduceat(excess, self._firsts), 0))

    def by_limit(self, multipliers: np.ndarray) -> np.ndarray:
        return np.add.reduceat(multipliers, self._firsts)

    def shares_of(self, point: np.ndarray) -> np.ndarray:
        return np.asarray((point - self._compiled.lower) / np.where(self._span > 0, self._span, 1))

    def point_at(self, shares: np.ndarray) -> np.ndarray:
        return np.where(shares < 1, self._compiled.lower + shares * self._span, self._compiled.upper)

    def values(self, shares: np.ndarray) -> Values:
        objective, size, excess, _, _ = self._run(self._compiled, shares[None], None)
        return Values(shares, float(objective[0]), float(size[0]) + self._least_size, excess[0])

    def lagrangian(self, shares: np.ndarray, multipliers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Its gradient, and the weight on each variable."""
        *_, gradient, curvature = self._run(self._compiled, shares[None], multipliers[None])
        return gradient[0] * self._span, np.maximum(curvature[0], 0) * self._span * self._span

    def jacobian(self, at: Values, rows: np.ndarray) -> np.ndarray:
        """By an adjoint pass for each row or a forward difference for each variable, whichever is less work."""
        count = len(at.shares)
        jacobian = np.empty((len(rows), count))
        if tol.ADJOINT_COST * len(rows) <= count:
            for first in range(0, len(rows), _BATCH):
                units = np.equal.outer(rows[first : first + _BATCH], np.arange(len(at.excess))).astype(float)
                gradients = self._run(self._limits_alone, np.tile(at.shares, (len(units), 1)), units)[3]
                jacobian[first : first + _BATCH] = gradients * self._span
            return jacobian
        nudges = np.where(at.shares < 0.5, tol.DIFFERENCE_STEP, -tol.DIFFERENCE_STEP)
        for first in range(0, count, _BATCH):
            nudged = at.shares + nudges * np.eye(min(_BATCH, count - first), count, first)
            changes = self._run(self._limits_alone, nudged, None)[2][:, rows] - at.excess[rows]
            jacobian[:, first : first + _BATCH] = changes.T
        return np.asarray(jacobian / nudges)

    def _run(
        self, compiled: CompiledProblem, shares: np.ndarray, multipliers: np.ndarray | None
    ) -> tuple[np.ndarray, ...]:
        backward = multipliers is not None
        prices = np.zeros((len(shares), len(self.limit_of))) if multipliers is None else multipliers
        starts = plain_guesses(self.point_at(shares), prices, _NO_PENALTY)
        # As if with four lanes, whatever their number, since the work decides when a search stops.
        passes = -(-len(shares) // 4) * len(compiled.draw_shares) * (1 if backward else 1 / tol.ADJOINT_COST)
        self.work += _PASS_COST * passes * self.problem.work_of_a_pass(self.steps)
        given = *self.problem.pass_inputs(compiled), tuple(starts)
        found: tuple[np.ndarray, ...] = evaluate_all(*given, self.steps, backward)
        return found
