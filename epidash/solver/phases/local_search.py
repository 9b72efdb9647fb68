"""Round levels and whole weeks, by steepest-descent local search over one change at a time, and over pairs.

Pairs matter because levels trade against each other: within a budget, one can rise only if another falls.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple, TypeVar

import numpy as np

from epidash.solver.phases.ladders import ladder
from epidash.solver.phases.schedule import Calendar, Schedule, Schedules
from epidash.solver.phases.scoring import Attempt, Scorer, Scores
from epidash.solver.phases.tuning import MOST_PHASES, MOST_ROUNDS, PAIRS_TRIED, PRICE_OF_DETAIL, SLOWEST_REPAIR, WEEK

Rows = TypeVar("Rows", Schedules, Scores)


class Move(NamedTuple):
    """Sets one control's level in some spans, or with no `column`, the day of the edge in `places`."""

    places: tuple[int, ...]
    column: int | None
    value: float


def round_schedule(scorer: Scorer, schedule: Schedule, fineness: int, rounds: int = MOST_ROUNDS) -> Attempt:
    calendar = scorer.calendar
    ladders = [ladder(*bounds, fineness) for bounds in zip(calendar.lower, calendar.upper, strict=True)]
    levels = schedule.levels.copy()
    for column, rungs in enumerate(ladders):
        levels[:, column] = rungs[np.abs(levels[:, column, None] - rungs).argmin(axis=1)]
    usable = calendar.usable(schedule.edges[:-1], schedule.edges[1:])
    current = Schedule(schedule.edges, np.where(usable & schedule.levels.any(axis=1, keepdims=True), levels, 0.0))
    if not rounds:
        return scorer.attempt(current)
    for _ in range(rounds):
        options, scores = _options(scorer, current, ladders)
        chosen = int(np.lexsort((scores.objective + _prices(scorer, options), scores.violation))[0])
        current = options.one(chosen)
        if not chosen or scores.violation[chosen] > SLOWEST_REPAIR * scores.violation[0]:
            break
    return Attempt(current, float(scores.objective[chosen]), float(scores.violation[chosen]))


def _options(scorer: Scorer, current: Schedule, ladders: list[np.ndarray]) -> tuple[Schedules, Scores]:
    """The schedule itself, its neighbours, and the most promising combinations of their moves."""
    calendar = scorer.calendar
    moves = list(_moves(calendar, current, ladders))
    neighbours, allowed = moved(calendar, current, [[move] for move in moves])
    singles = _joined(current.repeated(1), neighbours)
    scores = scorer.scores(singles)
    combinations = _combinations(list(compress(moves, allowed)), scores, _prices(scorer, singles))
    extra, allowed = moved(calendar, current, list(combinations))
    return (_joined(singles, extra), _joined(scores, scorer.scores(extra))) if allowed.any() else (singles, scores)


def _prices(scorer: Scorer, schedules: Schedules) -> np.ndarray:
    return np.asarray(PRICE_OF_DETAIL * scorer.stake * schedules.detail)


def _joined(first: Rows, second: Rows) -> Rows:
    return type(first)(*map(np.concatenate, zip(first, second, strict=True)))


def _moves(calendar: Calendar, schedule: Schedule, ladders: list[np.ndarray]) -> Iterator[Move]:
    usable = calendar.usable(schedule.edges[:-1], schedule.edges[1:])
    for column, levels in enumerate(schedule.levels.T.tolist()):
        spans, rungs = np.flatnonzero(usable[:, column]).tolist(), ladders[column].tolist()
        for span in spans:
            rung = bisect_left(rungs, levels[span])
            beside = [levels[other] for other in (span - 1, span + 1) if other in spans]
            for value in sorted({rungs[0], *rungs[max(rung - 1, 0) : rung + 2], *beside} - {levels[span]}):
                yield Move((span,), column, value)
        if sum(levels[span] > rungs[0] for span in spans) > 1:
            yield Move(tuple(spans), column, rungs[0])
    for place in range(1, len(schedule.levels)):
        for weeks in (-1, 1):
            yield shifted_edge(schedule, place, weeks)


def shifted_edge(schedule: Schedule, place: int, weeks: int) -> Move:
    return Move((place,), None, min(schedule.edges[place] + WEEK * weeks, schedule.edges[-1]))


def moved(calendar: Calendar, schedule: Schedule, moves: list[list[Move]]) -> tuple[Schedules, np.ndarray]:
    """The schedule after each list of moves that keeps to the rules of announcing, and which lists do."""
    after = schedule.repeated(len(moves))
    for row, some in enumerate(moves):
        for places, column, value in some:
            for place in places:
                if column is None:
                    after.edges[row, place] = value
                else:
                    after.levels[row, place, column] = value
    same_edges = (after.edges == schedule.edges).all(axis=1)
    allowed = (same_edges | calendar.allows(after)) & (after.phase_counts <= MOST_PHASES)
    return after.rows(allowed), allowed


def _combinations(moves: list[Move], scores: Scores, prices: np.ndarray) -> Iterator[list[Move]]:
    """Judged as if the moves' effects added up: the best pairs, and ever longer runs of the moves that gain."""
    with np.errstate(invalid="ignore"):
        costs = np.nan_to_num((scores.objective + prices)[1:] - (scores.objective + prices)[0], nan=np.inf)
        near = scores.excess[:, scores.excess.max(axis=0) > -0.5]
        changes = np.nan_to_num(near[1:] - near[0], nan=np.inf)
        violations = np.zeros((len(moves), len(moves)))
        for row, change in enumerate(changes if near.size else ()):
            violations[row] = (near[0] + change + changes).max(axis=1, initial=0.0)
        first, second = np.triu_indices(len(moves), 1)
        totals = costs[first] + costs[second]
    if not len(totals):
        return
    pairs = ([moves[first[at]], moves[second[at]]] for at in np.lexsort((totals, violations[first, second])))
    compatible = (pair for pair in pairs if not _clash(*pair))
    yield from (pair for _, pair in zip(range(PAIRS_TRIED), compatible, strict=False))
    run: list[Move] = []
    for at in np.argsort(costs, kind="stable")[: (costs < 0).sum()]:
        if not any(_clash(moves[at], other) for other in run):
            run = [*run, moves[at]]
            if len(run) in (3, 4, 6, 9):
                yield run


def _clash(first: Move, second: Move) -> bool:
    return first.column == second.column and not set(first.places).isdisjoint(second.places)
