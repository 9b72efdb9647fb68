"""Backtracking along the projected step until Armijo's condition holds, one trial for each pass.

The condition is stated at https://itk.org/Doxygen52/html/classitk_1_1LBFGS2Optimizerv4Enums.html.
"""

import numpy as np

from epidash.solver import tolerances as tol
from epidash.solver.codegen.numba_support import inner
from epidash.solver.descent import lbfgs
from epidash.solver.descent.lagrangian import Evaluation
from epidash.solver.descent.lbfgs import Descent
from epidash.solver.descent.records import RETURN, CompiledProblem

# Enough to reach the rejection that clears the memory, after which the step is downhill.
_FREE_RETREATS = tol.REJECTIONS_BEFORE_FORGETTING + 2


@inner
def _retreat(
    compiled: CompiledProblem, descent: Descent, guess: np.void, trial: np.ndarray, rise: float, slope: float
) -> None:
    """Shorten a rejected step, by a parabola through what is known; after several, try without the memory."""
    guess["rejections"] += 1
    shrink = -slope / (2 * (rise - slope)) if np.isfinite(rise) and slope < 0 else 0.0
    guess["length"] *= min(max(shrink, tol.LEAST_SHRINK), tol.MOST_SHRINK)
    if guess["rejections"] == tol.REJECTIONS_BEFORE_FORGETTING and guess["pairs"]:
        guess["pairs"], guess["length"] = 0, 1.0
        lbfgs.choose_direction(descent, compiled.lower, compiled.upper, guess["pairs"], guess["scaling"])
    lbfgs.project(descent, guess["length"], compiled.lower, compiled.upper, trial)


@inner
def passes_test(
    compiled: CompiledProblem, found: Evaluation, descent: Descent, guess: np.void, lane: int, trial: np.ndarray
) -> bool:
    """Whether a trial step gained enough. If not, `trial` becomes the next point to try."""
    slope, rise = lbfgs.predicted_change(descent, trial), found.merit[lane] - guess["merit"]
    if np.isfinite(rise) and rise <= tol.SUFFICIENT_DECREASE * min(slope, 0.0) + tol.ROUNDING * guess["size"]:
        lbfgs.remember(descent, guess["pairs"], trial, found.gradient[lane])
        guess["pairs"] += 1
        return True
    if guess["rejections"] < tol.MAX_REJECTIONS:
        _retreat(compiled, descent, guess, trial, rise, slope)
    else:
        lbfgs.project(descent, 0.0, compiled.lower, compiled.upper, trial)
        guess["next"], guess["idle"] = RETURN, tol.PATIENCE_WHILE_UNSETTLED
    return False


@inner
def start_step(
    compiled: CompiledProblem,
    descent: Descent,
    guess: np.void,
    curvature: np.ndarray,
    longest: float,
    trial: np.ndarray,
) -> None:
    guess["scaling"] = lbfgs.choose_direction(descent, compiled.lower, compiled.upper, guess["pairs"], guess["scaling"])
    guess["length"] = 1.0
    lbfgs.project(descent, guess["length"], compiled.lower, compiled.upper, trial)
    move = lbfgs.largest_weighted_move(descent, curvature, compiled.lower, compiled.upper, trial)
    if move > longest:
        guess["length"] = longest / move
        lbfgs.project(descent, guess["length"], compiled.lower, compiled.upper, trial)
    # Projection can turn a step uphill, which takes no pass to see.
    for _ in range(_FREE_RETREATS):
        if lbfgs.predicted_change(descent, trial) < 0:
            break
        _retreat(compiled, descent, guess, trial, np.inf, 0.0)
