"""A fit: its estimates and intervals, how good it is, and how well it foresees the next two weeks."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from epidash.analysis.counts import Counts, cumulative_by_day, variance
from epidash.analysis.fit_problem import FitProblem
from epidash.analysis.fit_search import NUDGE, STARTS, Summit, climb, nudged
from epidash.model.errors import InputError
from epidash.rounding import figure, percent

FORECAST_DAYS = 14
_POOR_ERROR = 0.3
_PATTERNED = 0.5
_ENTANGLED = 0.98
_LOOSE = 1.0
_SAME_SUMMIT = 0.1


class Estimate(NamedTuple):
    """`low` and `high` are the 95% interval. `determined` is False when the data say little about the value."""

    name: str
    label: str
    value: float
    low: float
    high: float
    determined: bool


@dataclass(frozen=True)
class SeriesFit:
    counts: Counts
    mean: np.ndarray
    slopes: np.ndarray
    dispersion: float

    @property
    def residuals(self) -> np.ndarray:
        """In standard deviations of a count."""
        return np.asarray((self.counts.values - self.mean) / np.sqrt(variance(self.mean, self.dispersion)))

    @property
    def persistence(self) -> float:
        """The correlation of neighbouring residuals, where it is too large to be chance; otherwise 0."""
        residuals = self.residuals
        correlation = residuals[1:] @ residuals[:-1] / max(residuals @ residuals, 1e-300)
        return min(float(correlation), 0.95) if correlation > 2 / np.sqrt(len(residuals)) else 0.0

    @property
    def weekly_error(self) -> float:
        """The misses in the weekly totals, as a share of all counts."""
        weeks = (self.counts.edges[-1] - np.array(self.counts.edges[1:])) // 7
        return float(np.abs(np.bincount(weeks, self.counts.values - self.mean)).sum() / sum(self.counts.values))

    def band(self) -> np.ndarray:
        """Where 95% of counts should fall, shaped (2, counts)."""
        from scipy.stats import nbinom  # Slow to import, and the first view does not need it.

        size = self.dispersion
        return np.asarray(nbinom.ppf([[0.025], [0.975]], size, size / (size + np.maximum(self.mean, 1e-6))))


class Forecast(NamedTuple):
    """Counts in each of the two weeks after the window."""

    kind: str
    observed: np.ndarray
    predicted: np.ndarray
    last_week: float

    @property
    def errors(self) -> tuple[float, float]:
        """Of the model, and of repeating the last week: the weekly misses as a share of the counts."""
        misses = (
            np.abs(guess - self.observed).sum() / self.observed.sum() for guess in (self.predicted, self.last_week)
        )
        return float(next(misses)), float(next(misses))


@dataclass(frozen=True)
class Fit:
    problem: FitProblem
    summit: Summit
    agreeing_starts: int
    series: list[SeriesFit]
    forecasts: list[Forecast]

    @cached_property
    def covariance(self) -> np.ndarray:
        """The inverse Fisher information, widened for small samples and for residuals that run in streaks."""
        information = np.eye(len(self.summit.point)) * 1e-4
        for each in self.series:
            weights = (1 - each.persistence) / (1 + each.persistence) / variance(each.mean, each.dispersion)
            information += (each.slopes * weights) @ each.slopes.T
        counts = sum(len(each.mean) for each in self.series)
        spare = counts - len(information)
        widening = counts / spare * (special.stdtrit(spare, 0.975) / special.ndtri(0.975)) ** 2
        return np.asarray(np.linalg.pinv(information, rcond=1e-15, hermitian=True) * widening)

    @cached_property
    def estimates(self) -> list[Estimate]:
        errors, found = np.sqrt(np.diag(self.covariance)), []
        for unknown, position, error, ends in zip(
            self.problem.unknowns, self.summit.point, errors, self.problem.bounds.T, strict=True
        ):
            interval = np.clip(position + special.ndtri([0.5, 0.025, 0.975]) * error, *ends)
            value, low, high = unknown.value(interval).tolist()
            determined = error < _LOOSE and np.abs(position - ends).min() > 1e-3
            found.append(Estimate(unknown.name, unknown.label, value, low, high, bool(determined)))
        return found

    @property
    def problems(self) -> list[str]:
        """Why the fit is poor; empty when it is not."""
        found = []
        for each in self.series:
            kind = each.counts.kind
            if each.weekly_error > _POOR_ERROR:
                found.append(f"The model misses the weekly {kind} by {percent(each.weekly_error)} of their total.")
            if each.persistence > _PATTERNED:
                found.append(f"The model runs above or below the {kind} for long stretches: it has the wrong shape.")
        return found

    @property
    def notes(self) -> list[str]:
        return list(self._notes())

    def _notes(self) -> Iterator[str]:
        errors = np.sqrt(np.diag(self.covariance))
        for (i, first), (j, second) in combinations(enumerate(self.estimates), 2):
            if abs(self.covariance[i, j]) > _ENTANGLED * errors[i] * errors[j] and max(errors[[i, j]]) > _LOOSE / 4:
                yield f"The data cannot tell apart {first.label} and {second.label}. Fix one of them."
        for estimate in self.estimates:
            if not estimate.determined:
                yield f"The data do not pin down {estimate.label}: do not rely on {figure(estimate.value)}."
        if self.agreeing_starts == 1:
            yield f"Only 1 of {STARTS} starts reached this fit, so a better one may exist."
        for each in self.series:
            if each.counts.corrections:
                yield f"The {each.counts.kind} were corrected downward; the days concerned are pooled."
        scenario = self.problem.scenario
        if any(flow.delay and scenario.parameters[flow.delay] for flow in scenario.model.flows):
            yield "A plan from the last day leaves out the people who are then in transit."
        for forecast in self.forecasts:
            if forecast.errors[0] > forecast.errors[1]:
                yield f"Repeating the last week foresees the next two weeks' {forecast.kind} better than this fit does."

    def to_dict(self) -> dict[str, Any]:
        scenario = self.problem.scenario
        return {
            "first_day": str(scenario.start_date),
            "days": scenario.horizon,
            "estimates": {each.name: each._asdict() for each in self.estimates},
            "log_likelihood": self.summit.log_likelihood,
            "dispersion": {each.counts.kind: each.dispersion for each in self.series},
            "weekly_error": {each.counts.kind: each.weekly_error for each in self.series},
            "forecast_error": {
                each.kind: dict(zip(("model", "last_week"), each.errors, strict=True)) for each in self.forecasts
            },
            "poor": bool(self.problems),
            "notes": self.problems + self.notes,
        }


def best_fit(problem: FitProblem, cases: pd.DataFrame) -> Fit:
    """The best of all starts. `cases` supplies the two weeks after the window, if it has them."""
    summits = [climb(problem, start) for start in range(STARTS)]
    best = max(summits, key=lambda summit: summit.log_likelihood)
    means = problem.means(nudged(best.point))
    if not all(np.isfinite(each).all() for each in means):
        raise InputError(
            "the model could not be simulated from any start. Move its values nearer the data.", "estimate"
        )
    series = [
        SeriesFit(counts, mean[0], (mean[1:] - mean[0]) / NUDGE, dispersion)
        for counts, mean, dispersion in zip(problem.counts, means, best.dispersions, strict=True)
    ]
    agreeing = sum(summit.log_likelihood > best.log_likelihood - _SAME_SUMMIT for summit in summits)
    return Fit(problem, best, agreeing, series, list(_forecasts(problem, best, cases)))


def _forecasts(problem: FitProblem, summit: Summit, cases: pd.DataFrame) -> Iterator[Forecast]:
    last, day_zero = problem.scenario.horizon, problem.scenario.start_date
    assert day_zero is not None
    weeks = [last - 7, last, last + 7, last + FORECAST_DAYS]
    reported = problem.reported(summit.point[None], last + FORECAST_DAYS)
    for kind in (counts.kind for counts in problem.counts):
        known = cumulative_by_day(cases, kind, day_zero)
        if known.index[0] <= weeks[0] and known.index[-1] >= weeks[-1] and np.isfinite(reported[kind]).all():
            observed = np.diff(np.interp(weeks, known.index, known))
            if observed[1:].sum() > 0:
                yield Forecast(kind, observed[1:], np.diff(reported[kind][0, weeks[1:]]), float(observed[0]))
