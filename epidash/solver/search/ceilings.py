"""The search in discrete time, where a measure's level can empty a compartment below zero in one day."""

from dataclasses import replace
from itertools import compress

import numpy as np

from epidash.model.frozen import FrozenMap
from epidash.solver.problem import Problem
from epidash.solver.search.finding import Finding, attempted, made_sound, search_on_grid, survey
from epidash.solver.search.starts import Candidate
from epidash.solver.simulate.overdrafts import safe_ceilings
from epidash.solver.tolerances import MOST_LOWERINGS


def find_in_days(problem: Problem, guesses: list[Candidate]) -> Finding:
    """Where the best plan overdraws a compartment, the search is repeated under ceilings that prevent it.

    A valid optimum that an earlier search came across is kept, if it is better.
    """
    penalty = survey(problem, guesses).penalty if problem.limited else 1.0
    lowered: FrozenMap[float] = FrozenMap()
    valid: list[tuple[list[Candidate], FrozenMap[float]]] = []
    for _ in range(MOST_LOWERINGS):
        found, plans, run, _ = finding = attempted(problem, search_on_grid(problem, guesses, 1, penalty), 1, lowered)
        # Where limits conflict, every plan is behind a number that is offered.
        relied_on = range(1 if found[0].feasible else len(found))
        row = next((row for row in relied_on if not run.valid[row]), None)
        if row is None or not (
            lower := safe_ceilings(problem.scenario, plans[row], run.states[row], problem.free_controls)
        ):
            break
        if others := [each for each in compress(found, run.valid) if each.feasible]:
            valid.append((others, lowered))
        problem.lower_ceilings(lower)
        lowered |= lower
        guesses = [replace(guess, point=np.minimum(guess.point, problem.compiled.upper)) for guess in guesses]
    for others, ceilings in valid:
        lead = finding.found[0]
        if not finding.run.valid[0] or not lead.feasible or others[0].objective < lead.objective:
            finding = attempted(problem, others, 1, ceilings)
    return made_sound(problem, finding)
