"""The round levels at which a measure may be announced."""

import math
from functools import lru_cache

import numpy as np

FINENESSES = 3
# The coarsest ladder has at least this many steps. For a share that can reach 100% they are 5% each.
_FEWEST_STEPS = 10
_SMALLEST_SHARE = 1e-3


@lru_cache(maxsize=64)
def ladder(lower: float, upper: float, fineness: int) -> np.ndarray:
    """Ascending, within the bounds. Each fineness adds to the last, and no level has more than two digits."""
    if lower == upper:
        return np.array([lower])
    decades = range(math.floor(math.log10(upper * _SMALLEST_SHARE)), math.floor(math.log10(upper)) + 1)
    levels = np.array([0.0, *(float(f"{digits}e{decade - 1}") for decade in decades for digits in range(10, 100))])
    levels = levels[(lower <= levels) & (levels <= upper)]
    if not len(levels):
        return np.array([lower, upper])
    if fineness == FINENESSES - 1:
        return levels
    multiples = levels / _step(upper, fineness)
    chosen = np.abs(multiples - multiples.round()) < 1e-9
    chosen[[0, -1]] = True
    return levels[chosen]


def _step(upper: float, fineness: int) -> float:
    decade = 10.0 ** math.floor(math.log10(upper / _FEWEST_STEPS))
    steps = [each * decade for each in (5, 1, 0.5, 0.1) if each * decade < upper / _FEWEST_STEPS * (1 + 1e-9)]
    return steps[fineness + (upper == 1)]
