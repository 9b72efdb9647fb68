"""From guesses to local optima: the compiled descent, and with limits, the finish."""

import numpy as np

from epidash.model.errors import InputError
from epidash.solver import tolerances as tol
from epidash.solver.descent.loop import descend
from epidash.solver.descent.records import DROPPED, FIELDS, FINISHED, NONE, PROGRESS, Guesses
from epidash.solver.descent.variables import stacked
from epidash.solver.problem import Problem
from epidash.solver.search.finishing import finish_the_best
from epidash.solver.search.starts import Candidate
from epidash.wording.messages import message


def improve(problem: Problem, guesses: list[Candidate], steps: int, penalty: float) -> list[Candidate]:
    """Descend from each guess. Those that come to the same plan are returned once."""
    if not problem.limited:
        return _descend(problem, guesses, steps, penalty)
    # The descent could only spoil a plan that has been finished.
    finished, fresh = ([each for each in guesses if bool(each.finished_on) == wanted] for wanted in (True, False))
    return finish_the_best(problem, finished + (_descend(problem, fresh, steps, penalty) if fresh else []), steps)


def affordable_sweeps(problem: Problem, steps: int) -> int:
    work = problem.work_of_a_pass(steps) * len(problem.compiled.draw_shares)
    sweeps = min(tol.MAX_SWEEPS, int(tol.MAX_WORK / work))
    if sweeps < tol.FEWEST_SWEEPS:
        fault = message("this would take too long to solve. Shorten the horizon, or lower the fastest rates.")
        raise InputError(fault, "horizon")
    rough = min(max(int(tol.ROUGH_WORK / work), tol.FEWEST_ROUGH_SWEEPS), tol.MOST_ROUGH_SWEEPS)
    return min(sweeps, rough) if problem.limited else sweeps


def starts_from(problem: Problem, guesses: list[Candidate], penalty: float) -> Guesses:
    progress = np.frombuffer(bytearray(len(guesses) * PROGRESS.itemsize), PROGRESS)
    multipliers = np.zeros((len(guesses), problem.limit_count))
    progress["effort_weight"] = [guess.effort_weight for guess in guesses]
    progress["penalty"] = [guess.penalty or penalty for guess in guesses]
    progress["left_out"] = [guess.left_out for guess in guesses]
    for row, guess in enumerate(guesses):
        if guess.multipliers is not None:
            multipliers[row] = guess.multipliers
    return Guesses(progress, stacked([guess.point for guess in guesses]), multipliers)


def _descend(problem: Problem, guesses: list[Candidate], steps: int, penalty: float) -> list[Candidate]:
    tolerance = tol.TARGET_GAP_AT_A_LIMIT if problem.limited else tol.TARGET_GAP
    progress, points, multipliers = starts = starts_from(problem, guesses, penalty)
    most_sweeps = affordable_sweeps(problem, steps)
    progress["round_length"] = max(round(tol.ROUND_SHARE * most_sweeps), tol.SHORTEST_ROUND)
    history = descend(*problem.pass_inputs(), tuple(starts), steps, tolerance, most_sweeps)
    found = []
    for row, state in enumerate(progress["state"].tolist()):
        if state != DROPPED:
            reached, earlier = dict(zip(FIELDS, progress.item(row), strict=True)), guesses[row].history
            sweeps = history[row, : reached["sweeps"]]
            whole = reached["effort_weight"] == 1 and reached["left_out"] == NONE and reached["objective"] < np.inf
            found.append(
                Candidate(
                    points[row],
                    penalty=reached["penalty"],
                    multipliers=multipliers[row],
                    objective=reached["objective"],
                    size=reached["objective_size"],
                    gap=reached["kkt_gap"] if whole else np.inf,
                    violation=reached["violation"],
                    stalled=state == FINISHED,
                    history=sweeps.copy() if earlier is None else np.vstack([earlier, sweeps]),
                )
            )
    return found
