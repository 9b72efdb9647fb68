"""The best plan of few phases, on whole weeks, at round levels: cut, optimise the levels, move the edges, round."""

from collections.abc import Callable
from dataclasses import fields, replace
from functools import cache, partial
from itertools import cycle

import numpy as np

from epidash.model.outcomes import INFECTIONS
from epidash.model.scenario import Scenario
from epidash.solver.phases import tuning
from epidash.solver.phases.ladders import FINENESSES
from epidash.solver.phases.local_search import moved, round_schedule, shifted_edge
from epidash.solver.phases.scoring import Attempt, Scorer
from epidash.solver.phases.segmentation import segment
from epidash.solver.results.conflict import Conflict, Relaxation
from epidash.solver.results.outcome import Outcome, outcomes
from epidash.solver.results.solution import Solution
from epidash.solver.search.striding import agrees
from epidash.solver.solve import solve
from epidash.solver.tolerances import LIMIT_SLACK


def announce(free: Solution) -> Solution:
    """`free` with the plan in phases. Its only alternative, if any, is close in value and differs in kind."""
    if not free.scenario.active_controls:
        return free
    *found, nothing = _announced(Scorer(free, striding=True), free)
    best, *others = found or [nothing]
    within = [each for each in others if each.excess <= LIMIT_SLACK and each.objective < nothing.objective]
    status = free.status if best.excess <= LIMIT_SLACK or free.status == "not_converged" else "infeasible"
    return replace(
        free,
        **{field.name: getattr(best, field.name) for field in fields(Outcome)},
        status=status,
        conflict=_conflict(free) if status == "infeasible" else None,
        alternatives=tuple(each for each in within if _worth_showing(each, best))[:1],
        doing_nothing=nothing,
    )


def _announced(scorer: Scorer, free: Solution) -> list[Outcome]:
    """The plans in phases, best first, and then doing nothing."""
    if free.status == "infeasible":
        nearest = segment(scorer.calendar, free.plan, scorer.importance(free.plan))
        attempts = [round_schedule(scorer, nearest, 0, rounds=0)]
    else:
        rivals = [each for each in free.alternatives if _worth_showing(each, free)][:1]
        rivals += [each for each in free.alternatives if _within(tuning.MAY_OVERTAKE, each, free)]
        attempts = [_in_phases(scorer, each) for each in (free, *list(dict.fromkeys(rivals))[: tuning.MOST_RIVALS])]
        attempts = sorted([_least_effort(scorer), *attempts], key=lambda each: each.rank)
    plans = [scorer.calendar.daily(each.schedule) for each in attempts if np.isfinite(each.objective)]
    every = np.array([*plans, free.doing_nothing.plan])
    run = scorer.simulator.run(every)
    if scorer.strides and not agrees(scorer.simulator, scorer.scenario, scorer.strides, every, run):
        return _announced(Scorer(free, striding=False), free)
    return outcomes(free.scenario, every, run)


def _conflict(free: Solution) -> Conflict:
    """An offer counts only once a plan in phases meets it. Where a free plan meets the limits, offers start at them."""
    asked = tuple(Relaxation(use.compartment, use.ceiling, use.ceiling) for use in free.limit_use)
    least = free.conflict.least if free.conflict else asked
    return Conflict(least, partial(_can_be_announced, free.scenario), tuning.OFFER_MARGINS)


def _can_be_announced(scenario: Scenario, relaxation: Relaxation) -> bool:
    return announce(solve(relaxation.applied_to(scenario))).status == "converged"


def holds_down(outcome: Outcome, other: Outcome) -> bool:
    counted = INFECTIONS if INFECTIONS in outcome.scenario.model.effects else outcome.scenario.effect
    return outcome.totals[counted] < tuning.HOLDS_DOWN * other.totals[counted]


def _worth_showing(rival: Outcome, best: Outcome) -> bool:
    return _within(tuning.CLOSE_IN_VALUE, rival, best) and (holds_down(rival, best) or holds_down(best, rival))


def _within(share: float, rival: Outcome, best: Outcome) -> bool:
    return rival.objective - best.objective <= share * abs(best.objective)


def _least_effort(scorer: Scorer) -> Attempt:
    """Doing nothing, or where measures have a minimum, only that."""
    calendar, days = scorer.calendar, np.arange(scorer.scenario.horizon)
    floors = calendar.usable(days, days + 1) * calendar.lower
    return round_schedule(scorer, segment(calendar, floors, np.ones(floors.shape)), 0, rounds=0)


def _in_phases(scorer: Scorer, free: Outcome) -> Attempt:
    calendar, plan = scorer.calendar, free.plan - scorer.calendar.by_hand
    work = scorer.work * (tuning.WORK_AT_A_LIMIT if free.excess > -LIMIT_SLACK and free.limit_use else 1)
    trials = min(tuning.MOST_EDGE_TRIALS, int(tuning.EDGE_TRIAL_WORK / work))
    allowed = tuning.CLOSE_ENOUGH_IF_SMALL if work <= tuning.SMALL_WORK else tuning.CLOSE_ENOUGH
    attainable = cache(partial(scorer.attainable, free, allowed))

    def close_enough(attempt: Attempt) -> bool:
        return attempt.rank <= (0.0, free.objective + allowed * scorer.stake) or attempt.rank <= (0.0, attainable())

    best = scorer.with_best_levels(segment(calendar, plan, scorer.importance(free.plan)))
    if not close_enough(best):
        by_range = np.broadcast_to(1 / np.where(calendar.upper > 0, calendar.upper, np.inf) ** 2, plan.shape)
        best = min(best, scorer.with_best_levels(segment(calendar, plan, by_range)), key=lambda each: each.rank)
    return _at_round_levels(scorer, _with_better_edges(scorer, best, trials, close_enough))


def _with_better_edges(scorer: Scorer, best: Attempt, trials: int, close_enough: Callable[[Attempt], bool]) -> Attempt:
    """Pattern search over the edges, doubling a shift while it gains. A large gain does not use up a trial."""
    places = range(1, len(best.schedule.levels))
    shifts = cycle([(place, weeks) for size in tuning.EDGE_SHIFTS for place in places for weeks in (size, -size)])
    untried = every = 2 * len(places) * len(tuning.EDGE_SHIFTS)
    while untried and trials and not close_enough(best):
        (place, weeks), untried = next(shifts), untried - 1
        while trials and place < len(best.schedule.levels):
            shifted, allowed = moved(scorer.calendar, best.schedule, [[shifted_edge(best.schedule, place, weeks)]])
            if not allowed[0]:
                break
            tried = scorer.with_best_levels(shifted.one(0))
            trials -= not _gains(tried, best, tuning.CLOSE_ENOUGH * scorer.stake)
            if not _gains(tried, best, tuning.PRICE_OF_DETAIL * scorer.stake):
                break
            best, weeks, untried = tried, 2 * weeks, every
    return best


def _at_round_levels(scorer: Scorer, unrounded: Attempt) -> Attempt:
    worthwhile = tuning.PRICE_OF_FINER_LEVELS * scorer.stake
    inside = cache(partial(scorer.with_best_levels, unrounded.schedule))

    def rounded(fineness: int) -> Attempt:
        attempt = round_schedule(scorer, unrounded.schedule, fineness)
        for margin in tuning.ROUNDING_MARGINS:
            if attempt.violation and not unrounded.rank[0]:
                again = round_schedule(scorer, inside(margin).schedule, fineness)
                attempt = min(attempt, again, key=lambda each: (each.violation, each.objective))
        return attempt

    best = rounded(0)
    highest = unrounded.schedule.levels.max(axis=0)
    slight = ((highest > 0) & (highest < tuning.SLIGHT_USE * scorer.calendar.upper)).any()
    for fineness in range(1, FINENESSES):
        if best.rank[0] or (_gains(unrounded, best, worthwhile) and (slight or fineness < FINENESSES - 1)):
            finer = rounded(fineness)
            best = finer if _gains(finer, best, worthwhile / 2) else best
    return best


def _gains(attempt: Attempt, over: Attempt, margin: float) -> bool:
    return (attempt.rank[0], attempt.objective + margin) < over.rank
