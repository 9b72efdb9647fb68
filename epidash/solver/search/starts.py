"""First guesses. They depend on the problem alone, so a scenario always gives the same answer."""

from dataclasses import dataclass

import numpy as np

from epidash.solver import tolerances as tol
from epidash.solver.descent.records import NONE
from epidash.solver.descent.variables import block_plans, without_control
from epidash.solver.problem import Problem


@dataclass
class Candidate:
    """A plan on its way to an optimum, with the prices that it has reached and what the search knows of it.

    `gap` counts stationarity and complementarity, and `violation` is the largest excess over a limit. `allowance` is
    the part of that which no plan can avoid. `finished_on` is the steps a day at which the finish took it, or 0.
    """

    point: np.ndarray
    effort_weight: float = 1.0
    left_out: int = NONE
    penalty: float = 0.0
    multipliers: np.ndarray | None = None
    objective: float = np.inf
    size: float = 1.0
    gap: float = np.inf
    violation: float = 0.0
    stalled: bool = False
    allowance: float = 0.0
    finished_on: int = 0
    history: np.ndarray | None = None

    @property
    def feasible(self) -> bool:
        return self.violation <= self.allowance + tol.ACCEPTED_EXCESS

    @property
    def converged(self) -> bool:
        return self.feasible and self.gap <= tol.CONVERGED_GAP


# (from, until, level): the first two are shares of the horizon, and the level is a share of each control's range.
_NO_EFFORT, _FULL_EFFORT = (0, 1, 0), (0, 1, 1)
_STEADY = np.array([_NO_EFFORT, _FULL_EFFORT, (0, 1, 0.5), (0, 1, 0.15)])
_FIRST = np.array(
    [_NO_EFFORT, _FULL_EFFORT, (0, 1 / 3, 1), (0.6, 0.85, 1), (0, 1, 0.15), _FULL_EFFORT, (0, 1, 0.5), (0.5, 1, 1)]
)
_WINDOWS = np.array([(0, 0.1, 1), (0.1, 0.3, 1), (0.2, 0.5, 1), (1 / 3, 2 / 3, 1), (0, 0.85, 1), (0.8, 1, 1)])
# So many of _FIRST are always tried. The rest fill the lanes that guesses with a control left out do not need.
_ALWAYS = 4


def first_guesses(problem: Problem) -> list[Candidate]:
    """No effort; full effort with cheap controls, which finds plans that suppress; timings; and all but each control.

    Those last find the best plan of each smaller strategy first, so that adding a measure does not lose it.
    """
    shaped, without = _shaped(problem, _FIRST), _all_but_each(problem, problem.compiled.upper)
    shaped[1].effort_weight = tol.FIRST_EFFORT_WEIGHT
    return shaped[: max(_ALWAYS, len(_FIRST) - len(without))] + without


def further_guesses(problem: Problem) -> list[Candidate]:
    """For a problem with several optima: other levels, other timings, and each control alone."""
    compiled, controls = problem.compiled, problem.free_controls
    unused = _shaped(problem, _FIRST)[max(_ALWAYS, len(_FIRST) - len(controls)) :] if len(controls) > 1 else []
    alone = [
        np.where(compiled.columns == column, compiled.upper, compiled.lower) for column in controls[: tol.MOST_LEFT_OUT]
    ]
    timed = _shaped(problem, _WINDOWS) + _holding_out(problem)
    return unused + timed + [Candidate(point) for point in alone if len(controls) > 2]


def _holding_out(problem: Problem) -> list[Candidate]:
    """Full and half effort until the last control can start, as a plan that waits for a vaccine has."""
    compiled = problem.compiled
    starts = [compiled.days[compiled.columns == column].min() for column in problem.free_controls]
    if len(set(starts)) < 2:
        return []
    until = max(starts) / problem.scenario.horizon
    return _shaped(problem, np.array([(0, until, 1), (0, until, 0.5)]))


def neighbours(problem: Problem, best: Candidate) -> list[Candidate]:
    """The best plan so far with each control left out, and with each at full effort."""
    compiled = problem.compiled
    raised = [np.where(compiled.columns == column, compiled.upper, best.point) for column in problem.free_controls]
    return _all_but_each(problem, best.point) + [Candidate(point) for point in raised[: tol.MOST_LEFT_OUT]]


def ended_early(problem: Problem, found: list[Candidate]) -> list[Candidate]:
    """Each plan, with a control that starts late and is still on at its end stopped half-way.

    Once a vaccine has reached all who accept it, its later levels change almost nothing, so no descent lowers them.
    """
    compiled, guesses = problem.compiled, []
    halfway = (compiled.lower + compiled.upper) / 2
    for column in problem.free_controls[: tol.MOST_LEFT_OUT]:
        own = np.flatnonzero(compiled.columns == column)
        if compiled.days[own[0]] == compiled.days.min():
            continue
        late = own[len(own) // 2 :]
        for each in found:
            if each.point[own[-1]] > halfway[own[-1]]:
                guesses.append(Candidate(each.point.copy()))
                guesses[-1].point[late] = compiled.lower[late]
    return guesses


def limit_guesses(problem: Problem, unlimited: Candidate, hints: list[Candidate], worst: float) -> list[Candidate]:
    """The first guesses, the optimum without limits, and the hints. `worst` is the objective's size with no effort.

    Spending is not monotone in effort: easing off can cost more, because the outbreak grows. So no effort, and a copy
    of each hint, start under a penalty too steep to let them jump a limit.
    """
    guesses = [*first_guesses(problem), Candidate(unlimited.point), *hints]
    if problem.scenario.budget is not None:
        guesses[0].penalty = tol.PENALTY_ON_NO_EFFORT * worst
    return guesses + [Candidate(hint.point, penalty=tol.PENALTY_ON_HINT * worst) for hint in hints]


def strict_guesses(problem: Problem, size: float) -> list[Candidate]:
    """The last resort before calling limits impossible: a guess that starts within them stays within them."""
    steady = _shaped(problem, _STEADY)
    return [Candidate(guess.point, penalty=factor * size) for factor in tol.STRICT_PENALTIES for guess in steady]


def _all_but_each(problem: Problem, point: np.ndarray) -> list[Candidate]:
    controls, compiled = problem.free_controls, problem.compiled
    if len(controls) < 2:
        return []
    return [
        Candidate(without_control(point, compiled.lower, compiled.columns, column), left_out=column)
        for column in controls[: tol.MOST_LEFT_OUT]
    ]


def _shaped(problem: Problem, shapes: np.ndarray) -> list[Candidate]:
    compiled = problem.compiled
    return [
        Candidate(point)
        for point in block_plans(shapes, compiled.days, compiled.lower, compiled.upper, problem.scenario.horizon)
    ]
