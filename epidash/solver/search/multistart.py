"""Multistart search: local optima from several guesses, and from more while there are signs of a better one."""

from itertools import pairwise

from epidash.solver import tolerances as tol
from epidash.solver.problem import Problem
from epidash.solver.search.local import improve
from epidash.solver.search.shortlist import shortlist
from epidash.solver.search.starts import Candidate, ended_early, further_guesses, neighbours, strict_guesses


def explore(problem: Problem, guesses: list[Candidate], steps: int, penalty: float) -> list[Candidate]:
    """The shortlist of all that was found."""
    on_off = problem.scenario.goal == "net_benefit"
    # Where the further guesses are sure to be needed, they fill the lanes that the first ones free.
    at_once = on_off and not problem.limited
    ends = improve(problem, guesses + (further_guesses(problem) if at_once else []), steps, penalty)
    found = shortlist(problem, ends)
    if on_off or _levels(ends) > 1 or not found[0].converged:
        if not at_once:
            size = max(penalty, *(guess.penalty for guess in guesses))
            strict = [] if found[0].feasible else strict_guesses(problem, size)
            ends = improve(problem, found + further_guesses(problem) + strict, steps, penalty)
            found = shortlist(problem, ends)
        for _ in range(tol.MOST_HOPS if found[0].feasible and (on_off or _levels(ends) > 2) else 0):
            before = found[0]
            found = shortlist(problem, improve(problem, found + neighbours(problem, before), steps, penalty))
            if found[0].objective > before.objective - tol.DISTINCT_OBJECTIVE * before.size:
                break
    if at_once and (shorter := ended_early(problem, found)):
        # Only a new best counts: a tie would differ in levels that do nothing, and phases would be spent on those.
        ends = improve(problem, [found[0], *shorter], steps, penalty)
        to_beat = found[0].objective - tol.DISTINCT_OBJECTIVE * found[0].size
        found = shortlist(problem, found + [each for each in ends if each.converged and each.objective < to_beat])
    if found[0].stalled and found[0].feasible and not found[0].converged:
        # Forgetting the curvature that it has learnt often frees it.
        found = shortlist(problem, improve(problem, found, steps, penalty))
    return found


def _levels(ends: list[Candidate]) -> int:
    """How many different objectives the guesses ended at."""
    objectives = sorted((each.objective, each.size) for each in ends if each.violation <= tol.ROUGH_EXCESS)
    return 1 + sum(high - low > tol.DIFFERENT_OBJECTIVE * size for (low, size), (high, _) in pairwise(objectives))
