"""Results kept between requests. Each depends on its arguments alone, so any process may answer any request."""

import threading
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

from cachetools import LRUCache, cached

from epidash.analysis.comparison import Comparison, compare
from epidash.analysis.draws import leading_rates, ranges_of
from epidash.analysis.probabilistic import Uncertainty, judge
from epidash.analysis.reproduction import basic_number
from epidash.analysis.thresholds import analyse
from epidash.model.scenario import Scenario, preset_scenario
from epidash.solver.solution import Solution
from epidash.solver.solve import solve

Function = TypeVar("Function", bound=Callable[..., Any])

_CACHE_BYTES = 24_000_000
_OVERHEAD_BYTES = 40_000


def _kept(size: Callable[[Any], int]) -> Callable[[Function], Function]:
    """Bounded in bytes. Two requests for the same result wait for one computation."""
    cache: LRUCache[Any, Any] = LRUCache(_CACHE_BYTES, size)
    return cast(Callable[[Function], Function], cached(cache, condition=threading.Condition()))


def _solution_bytes(solution: Solution) -> int:
    # `accrued` is a view, and keeps wider rows alive.
    arrays = solution.states.nbytes + solution.plan.nbytes + len(solution.accrued) * solution.accrued.strides[0]
    return _OVERHEAD_BYTES + arrays * (2 + len(solution.alternatives))


def _comparison_bytes(comparison: Comparison) -> int:
    return sum(_solution_bytes(row.solution) for row in comparison.strategies)


def _uncertainty_bytes(result: Uncertainty) -> int:
    return _comparison_bytes(result.comparison) + result.trials.curves.nbytes + 2 * result.trials.totals.nbytes


solved = _kept(_solution_bytes)(solve)
compared = _kept(_comparison_bytes)(compare)


@_kept(_uncertainty_bytes)
def judged(scenario: Scenario, draws: int) -> Uncertainty:
    return judge(compared(scenario), draws, scenario.seed)


opened = lru_cache(maxsize=32)(Scenario.from_link)
starting_point = lru_cache(maxsize=32)(preset_scenario)
analysed = lru_cache(maxsize=32)(analyse)
r0_of = lru_cache(maxsize=32)(basic_number)
leading = lru_cache(maxsize=32)(leading_rates)
shown_ranges = lru_cache(maxsize=32)(ranges_of)
