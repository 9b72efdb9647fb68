"""Results kept between requests. Each depends on its arguments alone, so any process may answer any request."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypeVar

from cachetools import LRUCache
from cachetools.keys import hashkey

from epidash.analysis.dynamics.reproduction import basic_number, leading_rates
from epidash.analysis.dynamics.summary import analyse
from epidash.analysis.economics.comparison import Comparison, compare, comparison_of, search_all
from epidash.analysis.economics.subsets import Controls, strategies_of
from epidash.analysis.policy.limit_worth import limit_worth
from epidash.analysis.policy.mixes import as_planned
from epidash.analysis.policy.plan import Aim, Plan, plan_for
from epidash.analysis.policy.plane import PlanePoint, plane_points
from epidash.analysis.uncertainty.confidence import Confidence, confidence
from epidash.analysis.uncertainty.contest import Contest, contest
from epidash.analysis.uncertainty.psa import Uncertainty, judge
from epidash.analysis.uncertainty.ranges import ranges_of
from epidash.analysis.uncertainty.robust import RobustPlan, robust_plan
from epidash.analysis.uncertainty.trials import ROUGH
from epidash.model.errors import InputError
from epidash.model.scenario import Scenario, preset_scenario
from epidash.runtime.memo import shared
from epidash.solver.results.outcome import Outcome
from epidash.solver.results.solution import Solution
from epidash.solver.solve import SubsetSolver, needs_every_strategy, solve
from epidash.wording.messages import Words

Function = TypeVar("Function", bound=Callable[..., Any])

_CACHE_BYTES = 24_000_000
_OVERHEAD_BYTES = 40_000


def _kept(size: Callable[[Any], int], most: int = _CACHE_BYTES) -> Callable[[Function], Function]:
    """Bounded in bytes. Two requests for the same result wait for one computation."""
    cache: LRUCache[Any, Any] = LRUCache(most, size)
    return shared(cache)


def _solution_bytes(solution: Solution) -> int:
    # `accrued` is a view, and keeps wider rows alive.
    arrays = solution.states.nbytes + solution.plan.nbytes + len(solution.accrued) * solution.accrued.strides[0]
    return _OVERHEAD_BYTES + arrays * (2 + len(solution.alternatives))


def _comparison_bytes(comparison: Comparison) -> int:
    return sum(_solution_bytes(row.solution) for row in comparison.strategies)


def _strategies_bytes(strategies: SubsetSolver) -> int:
    return sum(_solution_bytes(strategies.search(subset)) for subset in strategies_of(strategies.scenario))


def _uncertainty_bytes(result: Uncertainty) -> int:
    return _comparison_bytes(result.comparison) + result.trials.curves.nbytes + 2 * result.trials.totals.nbytes


_searched = _kept(_strategies_bytes)(search_all)


@_kept(_solution_bytes)
def solved(scenario: Scenario) -> Solution:
    """As `solve`. Where that needs every strategy, they are searched on all cores, once for this and `compared`."""
    if needs_every_strategy(scenario):
        # A smaller strategy with no valid plan stops a comparison, but not a solve.
        with suppress(InputError):
            return _searched(scenario).solve(scenario.strategy)
    return solve(scenario)


@_kept(_comparison_bytes)
def compared(scenario: Scenario) -> Comparison:
    return comparison_of(_searched(scenario)) if needs_every_strategy(scenario) else compare(scenario)


@_kept(_uncertainty_bytes)
def judged(scenario: Scenario, draws: int) -> Uncertainty:
    return judge(compared(scenario), draws, scenario.seed)


# One view of a large model holds some twenty plans: the plane's, and those that What if compares.
_PLANS: LRUCache[Any, Plan] = LRUCache(
    4 * _CACHE_BYTES, lambda plan: sum(map(_solution_bytes, (plan.solution, plan.free)))
)


@shared(_PLANS)
def _planned(scenario: Scenario, aim: Aim) -> Plan:
    return plan_for(scenario, aim, solved)


def planned(scenario: Scenario, aim: Aim) -> Plan:
    """The one plan on view. A scenario's name changes nothing, so naming it solves nothing."""
    plan = _planned(replace(scenario, name=""), aim)
    return replace(plan, scenario=scenario) if scenario.name else plan


def is_planned(scenario: Scenario, aim: Aim) -> bool:
    return hashkey(replace(scenario, name=""), aim) in _PLANS


@_kept(lambda points: _OVERHEAD_BYTES * len(points))
def plane_of(scenario: Scenario, aim: Aim) -> tuple[PlanePoint, ...]:
    return tuple(plane_points(planned(scenario, aim), planned, compared))


@_kept(lambda plans: sum(2 * _solution_bytes(plan.solution) for plan in plans.values()), 2 * _CACHE_BYTES)
def mixes_of(scenario: Scenario, aim: Aim) -> dict[Controls, Plan]:
    """Every mix of the measures, from one comparison."""
    plan = planned(scenario, aim)
    rows = compared(plan.free.scenario).strategies
    return {row.controls: plan if row.controls == scenario.strategy else as_planned(plan, row) for row in rows}


def _by_levels(size: int, key: Callable[..., Hashable]) -> Callable[[Function], Function]:
    """For functions of a plan, which has no hash of its own."""
    return shared(LRUCache(size), key)


def _levels(outcome: Outcome) -> Hashable:
    return outcome.scenario, outcome.plan.tobytes()


@_by_levels(64, lambda plan: _levels(plan.outcome))
def confident(plan: Plan) -> Confidence | None:
    return confidence(plan.outcome)


@_by_levels(4, lambda scenario, plan, rivals, draws: (scenario, plan.aim, _levels(plan.solution), draws))
def contested(scenario: Scenario, plan: Plan, rivals: Sequence[tuple[Words, Plan]], draws: int) -> Contest:
    """The rivals follow from the plan."""
    return contest(scenario, plan, rivals, draws)


@_by_levels(4, lambda plan, draws: (_levels(plan.solution), draws))
def robust_of(plan: Plan, draws: int) -> RobustPlan:
    return robust_plan(plan.solution, draws, plan.outcome.scenario, ROUGH)


worth_of = _by_levels(32, lambda solution, use: (_levels(solution), use))(limit_worth)
opened = lru_cache(maxsize=32)(Scenario.from_link)
starting_point = lru_cache(maxsize=32)(preset_scenario)
analysed = lru_cache(maxsize=32)(analyse)
r0_of = lru_cache(maxsize=32)(basic_number)
leading = lru_cache(maxsize=32)(leading_rates)
shown_ranges = lru_cache(maxsize=32)(ranges_of)
