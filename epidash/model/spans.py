"""Where a plan's levels change."""

import numpy as np


def span_starts(daily: np.ndarray) -> list[int]:
    """Day 0, and each day whose level, or row of levels, differs from that of the day before."""
    rows = daily.reshape(len(daily), -1)
    return [0, *(np.flatnonzero((rows[1:] != rows[:-1]).any(axis=1)) + 1).tolist()]
