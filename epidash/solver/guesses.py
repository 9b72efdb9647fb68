"""First guesses. They depend on the problem alone, so a scenario always gives the same answer."""

from dataclasses import dataclass

import numpy as np

from epidash.solver.jit import brief_entry_point
from epidash.solver.problem import Problem


@dataclass
class Candidate:
    """A plan on its way to an optimum, with the prices that it has reached and what the sweep knows of it."""

    point: np.ndarray
    cheapness: float = 1.0
    penalty: float = 0.0
    multipliers: np.ndarray | None = None
    objective: float = np.inf
    size: float = 1.0
    gap: float = np.inf
    violation: float = 0.0
    finished: bool = False
    history: np.ndarray | None = None


# (from, until, level): the first two are shares of the horizon, and the level is a share of each control's range.
_BROAD = np.array(
    [(0, 1, 0), (0, 1, 1), (0, 1, 0.5), (0, 1, 0.15), (0, 1 / 3, 1), (1 / 3, 2 / 3, 1), (0.5, 1, 1), (0, 1, 1)]
)
_WINDOWS = np.array(
    [(0, 0.1, 1), (0.1, 0.3, 1), (0.2, 0.5, 1), (0, 0.6, 1), (0, 0.85, 1), (0.25, 1, 1), (0.6, 0.85, 1), (0.8, 1, 1)]
)
_CHEAP = 1 / 64
_MOST_MIXES = 8


def broad_guesses(problem: Problem) -> list[Candidate]:
    """From no effort to full effort. The last begins with cheap controls, which finds plans that suppress."""
    guesses = _shaped(problem, _BROAD)
    guesses[-1].cheapness = _CHEAP
    return guesses


def limit_guesses(problem: Problem, unlimited: Candidate, worst: float) -> list[Candidate]:
    """The broad guesses and the optimum without limits. `worst` is the size of the objective with no effort.

    Spending is not monotone in effort: easing off can cost more, because the outbreak grows. So one guess starts from
    no effort under a penalty too steep to let it jump the budget.
    """
    guesses = broad_guesses(problem)
    guesses[3] = Candidate(unlimited.point)
    if problem.scenario.budget is not None:
        guesses[0].penalty = 30 * worst
    return guesses


def strict_guesses(problem: Problem, size: float) -> list[Candidate]:
    """The last resort before calling limits impossible: a guess that starts within them stays within them."""
    return [
        Candidate(guess.point, penalty=steepness * size)
        for steepness in (1e3, 1e7)
        for guess in _shaped(problem, _BROAD[:4])
    ]


def window_guesses(problem: Problem) -> list[Candidate]:
    """Full effort for a while. On/off plans have an optimum for each timing."""
    return _shaped(problem, _WINDOWS)


def mix_guesses(problem: Problem) -> list[Candidate]:
    """Each free control alone at full effort, then all but each. On/off plans have an optimum for each mix."""
    goal = problem.goal
    columns = np.unique(goal.columns)
    mixes = [goal.columns == column for column in columns] if len(columns) > 1 else []
    mixes += [~mix for mix in mixes] if len(columns) > 2 else []
    return [Candidate(np.where(mix, goal.upper, goal.lower)) for mix in mixes[:_MOST_MIXES]]


def _shaped(problem: Problem, shapes: np.ndarray) -> list[Candidate]:
    goal = problem.goal
    return [Candidate(point) for point in _draw(shapes, goal.days, goal.lower, goal.upper, problem.scenario.horizon)]


@brief_entry_point
def _draw(shapes: np.ndarray, days: np.ndarray, lower: np.ndarray, upper: np.ndarray, horizon: int) -> np.ndarray:
    points = np.empty((len(shapes), len(days)))
    for row in range(len(shapes)):
        begin, end, level = shapes[row, 0] * horizon, shapes[row, 1] * horizon, shapes[row, 2]
        for i in range(len(days)):
            points[row, i] = lower[i] + ((days[i] >= begin) & (days[i] < end)) * level * (upper[i] - lower[i])
    return points
