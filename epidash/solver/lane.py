"""What one first guess does after each pass: accept or shorten its step, reprice its limits, or stop."""

import numpy as np

from epidash.solver import quasi_newton
from epidash.solver.jit import inner
from epidash.solver.lagrangian import Evaluation, Goal, Pricing
from epidash.solver.quasi_newton import MEMORY, Descent

RUNNING, FINISHED, MERGED = 0, 1, 2
# How the next pass is taken: as a trial step, as the start of a changed problem, or as a return to the last good point.
TRIAL, RESTART, RETURN = 0, 1, 2

# `gap` is relative to `size`. `violation` is the largest relative excess over a limit, and `mismatch` also counts slack
# on a limit that is being paid for. `spell` counts steps since the prices changed, `idle` since `mark` was improved on.
LANE = np.dtype(
    [(name, np.int64) for name in ("state", "next", "sweeps", "pairs", "rejections", "idle", "rounds", "spell")]
    + [("tidied", np.int64)]
    + [(name, np.float64) for name in ("merit", "objective", "size", "gap", "violation", "mismatch")]
    + [(name, np.float64) for name in ("stride", "length", "mark")],
    align=True,
)

_LIMIT_TOLERANCE = 1e-4
_STEEPNESS_FADING = 0.7
_SUFFICIENT_DECREASE = 1e-4
_PROGRESS = 1e-7
_PATIENCE = 20
_MAX_REJECTIONS = 20

_COST_GROWTH = 8.0
_ROUGH_GAP = 1e-4
_CHEAP_SPELL = 4

_PENALTY_GROWTH = 4.0
_PENALTY_SPELL = 50
_MAX_PENALTY = 1e7
_MAX_ROUNDS = 60


@inner
def _limit_errors(pricing: Pricing, excess: np.ndarray, index: int) -> tuple[float, float]:
    violation = mismatch = 0.0
    for limit in range(len(excess)):
        violation = max(violation, excess[limit])
        mismatch = max(mismatch, abs(max(excess[limit], -pricing.multipliers[index, limit] / pricing.penalty[index])))
    return violation, mismatch


@inner
def _reprice_limits(pricing: Pricing, found: Evaluation, lane: np.void, index: int, mismatch: float) -> None:
    hopeless = pricing.penalty[index] > _MAX_PENALTY * found.size[index] and lane["rounds"] > 10
    if hopeless or lane["rounds"] > _MAX_ROUNDS:
        lane["state"] = FINISHED
        return
    multipliers, excess = pricing.multipliers[index], found.excess[index]
    for limit in range(len(excess)):
        multipliers[limit] = max(0.0, multipliers[limit] + pricing.penalty[index] * excess[limit])
    if lane["spell"] > _PENALTY_SPELL and lane["violation"] < 10 * _LIMIT_TOLERANCE:
        # Within the limits but crawling along them: the penalty is steeper than it needs to be.
        pricing.penalty[index] /= _PENALTY_GROWTH
    elif mismatch > lane["mismatch"] / 2 and lane["violation"] > _LIMIT_TOLERANCE:
        pricing.penalty[index] *= _PENALTY_GROWTH
    lane["mismatch"], lane["next"], lane["spell"] = mismatch, RESTART, 0
    lane["rounds"] += 1


@inner
def _retreat(goal: Goal, descent: Descent, lane: np.void, trial: np.ndarray, rise: float, slope: float) -> None:
    """Shorten a rejected step, by a parabola through what is known; after several, try without the memory."""
    lane["rejections"] += 1
    shrink = -slope / (2 * (rise - slope)) if np.isfinite(rise) and slope < 0 else 0.1
    lane["length"] *= min(max(shrink, 0.1), 0.5)
    if lane["rejections"] == 6 and lane["pairs"]:
        lane["pairs"], lane["length"] = 0, 1.0
        quasi_newton.choose_direction(descent, goal.lower, goal.upper, lane["pairs"], lane["stride"])
    quasi_newton.project(descent, lane["length"], goal.lower, goal.upper, trial)


@inner
def _passes_test(goal: Goal, found: Evaluation, descent: Descent, lane: np.void, index: int, trial: np.ndarray) -> bool:
    """Whether a trial step gained enough. If not, `trial` becomes the next point to try."""
    slope, rise = quasi_newton.predicted_change(descent, trial), found.merit[index] - lane["merit"]
    if np.isfinite(rise) and rise <= _SUFFICIENT_DECREASE * min(slope, 0.0) + 1e-14 * lane["size"]:
        quasi_newton.remember(descent, lane["pairs"] % MEMORY, trial, found.gradient[index])
        lane["pairs"] += 1
        return True
    if lane["rejections"] < _MAX_REJECTIONS:
        _retreat(goal, descent, lane, trial, rise, slope)
    else:
        quasi_newton.project(descent, 0.0, goal.lower, goal.upper, trial)
        lane["next"], lane["idle"] = RETURN, _PATIENCE
    return False


@inner
def _step(goal: Goal, descent: Descent, lane: np.void, trial: np.ndarray) -> None:
    lane["stride"] = quasi_newton.choose_direction(descent, goal.lower, goal.upper, lane["pairs"], lane["stride"])
    lane["length"] = 1.0
    quasi_newton.project(descent, lane["length"], goal.lower, goal.upper, trial)
    # Projection can turn a step uphill, which takes no pass to see.
    for _ in range(8):
        if quasi_newton.predicted_change(descent, trial) < 0:
            break
        _retreat(goal, descent, lane, trial, np.inf, 0.0)


@inner
def advance(
    goal: Goal,
    pricing: Pricing,
    found: Evaluation,
    descent: Descent,
    lane: np.void,
    index: int,
    trial: np.ndarray,
    tolerance: float,
) -> None:
    """Take in the pass at `trial`, and put the next point to try there."""
    merit, cheap = found.merit[index], pricing.cheapness[index] < 1
    if lane["next"] != TRIAL and not np.isfinite(merit):
        lane["state"], lane["objective"], lane["gap"] = FINISHED, np.inf, np.inf
        return
    if lane["next"] == TRIAL and not _passes_test(goal, found, descent, lane, index, trial):
        return
    gradient, curvature = found.gradient[index], found.curvature[index]
    gap = quasi_newton.accept(descent, trial, gradient, curvature, goal.lower, goal.upper, _STEEPNESS_FADING)
    lane["size"] = found.size[index] + (0.0 if cheap else abs(merit - found.objective[index])) + 1e-100
    if lane["next"] == RESTART or merit < lane["mark"] - max(_PROGRESS, tolerance) * lane["size"]:
        lane["mark"], lane["idle"] = merit, 0
    lane["idle"] += 1
    lane["spell"] += 1
    lane["merit"], lane["objective"], lane["gap"] = merit, found.objective[index], gap / lane["size"]
    lane["next"], lane["rejections"] = TRIAL, 0
    lane["violation"], mismatch = _limit_errors(pricing, found.excess[index], index)

    stuck = lane["idle"] > _PATIENCE
    if cheap:
        if stuck or lane["gap"] < _ROUGH_GAP or lane["spell"] > _CHEAP_SPELL:
            pricing.cheapness[index] = min(1.0, pricing.cheapness[index] * _COST_GROWTH)
            lane["next"], lane["pairs"], lane["spell"] = RESTART, 0, 0
            return
    elif mismatch > _LIMIT_TOLERANCE or (mismatch > 0 and lane["spell"] > _PENALTY_SPELL and lane["gap"] > _ROUGH_GAP):
        if stuck or lane["gap"] < max(tolerance, min(mismatch, 0.1) / 100) or lane["spell"] > _PENALTY_SPELL:
            _reprice_limits(pricing, found, lane, index, mismatch)
            return
    elif stuck or lane["gap"] <= tolerance:
        if stuck or lane["tidied"] or not quasi_newton.drop_traces(descent, curvature, goal.lower):
            lane["state"] = FINISHED
        else:
            lane["tidied"], lane["length"] = 1, 1.0
            quasi_newton.project(descent, lane["length"], goal.lower, goal.upper, trial)
        return
    _step(goal, descent, lane, trial)
