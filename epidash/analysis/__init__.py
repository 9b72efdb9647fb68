"""Questions answered from solutions: comparison, thresholds, uncertainty, fitting."""
