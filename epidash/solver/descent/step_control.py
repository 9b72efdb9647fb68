"""What one guess does after each pass: accept or shorten its step, change its subproblem, or stop."""

import numpy as np

from epidash.solver import tolerances as tol
from epidash.solver.codegen.numba_support import inner
from epidash.solver.descent import lbfgs
from epidash.solver.descent.lagrangian import Evaluation
from epidash.solver.descent.lbfgs import Descent
from epidash.solver.descent.line_search import passes_test, start_step
from epidash.solver.descent.penalties import limit_errors, update_multipliers
from epidash.solver.descent.records import DROPPED, FINISHED, NONE, RESTART, TRIAL, CompiledProblem


@inner
def _has_done_without(guess: np.void, curvature: np.ndarray, mismatch: float, tolerance: float) -> bool:
    """Whether a guess has settled, so that the control it leaves out can join in.

    On/off controls cross plateaus where the gap is small and a large gain still lies ahead, so they settle fully.
    """
    on_off = False
    for weight in curvature:
        on_off |= weight <= 0
    settled = guess["idle"] > tol.PATIENCE or guess["gap"] <= (tolerance if on_off else tol.ROUGH_GAP)
    return bool((settled and mismatch < tol.ROUGH_EXCESS) or guess["sweeps"] > tol.LONGEST_LEFT_OUT)


@inner
def advance(
    compiled: CompiledProblem,
    multipliers: np.ndarray,
    found: Evaluation,
    descent: Descent,
    guess: np.void,
    lane: int,
    trial: np.ndarray,
    tolerance: float,
) -> None:
    """Take in the pass at `trial`, and put the next point to try there."""
    merit, cheap = found.merit[lane], guess["effort_weight"] < 1
    if guess["left_out"] != NONE:
        for i in range(len(trial)):
            found.gradient[lane, i] *= compiled.columns[i] != guess["left_out"]
    if guess["next"] != TRIAL and not np.isfinite(merit):
        guess["state"], guess["objective"], guess["gap"] = FINISHED, np.inf, np.inf
        return
    if guess["next"] == TRIAL and not passes_test(compiled, found, descent, guess, lane, trial):
        return
    gradient, curvature = found.gradient[lane], found.curvature[lane]
    gap = lbfgs.accept(descent, trial, gradient, curvature, compiled.lower, compiled.upper)
    guess["size"] = found.size[lane] + (0.0 if cheap else abs(merit - found.objective[lane])) + 1e-100
    if guess["next"] == RESTART or merit < guess["mark"] - max(tol.REAL_GAIN, tolerance) * guess["size"]:
        guess["mark"], guess["idle"] = merit, 0
    guess["idle"] += 1
    guess["inner_steps"] += 1
    guess["merit"], guess["objective"], guess["gap"] = merit, found.objective[lane], gap / guess["size"]
    guess["next"], guess["rejections"] = TRIAL, 0
    guess["objective_size"] = size = found.size[lane] + 1e-100
    guess["violation"], mismatch, complementarity = limit_errors(
        found.excess[lane], multipliers, guess["penalty"], size
    )
    guess["kkt_gap"] = (gap + complementarity) / size

    stuck = guess["idle"] > tol.PATIENCE
    crawling = guess["inner_steps"] > guess["round_length"] and guess["gap"] > tol.ROUGH_GAP
    if cheap:
        if stuck or guess["gap"] < tol.ROUGH_GAP or guess["inner_steps"] > tol.STEPS_PER_EFFORT_WEIGHT:
            guess["effort_weight"] = min(1.0, guess["effort_weight"] * tol.EFFORT_WEIGHT_GROWTH)
            guess["next"], guess["pairs"], guess["inner_steps"] = RESTART, 0, 0
            return
    elif guess["left_out"] != NONE and _has_done_without(guess, curvature, mismatch, tolerance):
        guess["next"], guess["pairs"], guess["left_out"] = RESTART, 0, NONE
        if guess["violation"] > tol.ROUGH_EXCESS:
            guess["state"] = DROPPED
        return
    elif mismatch > tol.TARGET_EXCESS or (mismatch > 0 and crawling):
        if (
            stuck
            or guess["gap"] < max(tolerance, tol.INNER_ACCURACY * min(mismatch, tol.WIDE_MISMATCH))
            or guess["inner_steps"] > guess["round_length"]
        ):
            update_multipliers(multipliers, found, guess, lane, mismatch)
            return
    elif stuck and guess["gap"] > tol.ROUGH_GAP and guess["idle"] <= tol.PATIENCE_WHILE_UNSETTLED:
        # In a narrow valley the gap swings widely from step to step, so wait for a point near its floor.
        pass
    elif stuck or guess["gap"] <= tolerance:
        if stuck or guess["purged"] or not lbfgs.drop_traces(descent, curvature, compiled.lower):
            guess["state"] = FINISHED
        else:
            guess["purged"], guess["length"] = 1, 1.0
            lbfgs.project(descent, guess["length"], compiled.lower, compiled.upper, trial)
        return
    longest = tol.LONGEST_MOVE_AT_A_LIMIT if len(multipliers) else tol.LONGEST_MOVE
    start_step(compiled, descent, guess, curvature, longest, trial)
