"""The least that any search of ours could cost: one compiled descent from half effort, with nothing around it."""

from functools import partial

from epidash.solver.problem import Problem
from epidash.solver.search.finding import survey
from epidash.solver.search.local import improve
from epidash.solver.search.starts import Candidate, first_guesses
from epidash.solver.search.striding import can_stride, longest_strides
from epidash.solver.simulate.simulator import Simulator


def one_descent(scenario):
    """The work to time, on the grid that `solve` starts with."""
    problem = Problem(simulator := Simulator(scenario), scenario)
    steps, penalty, plans, run = survey(problem, first_guesses(problem))
    if scenario.decision_interval > 1 and steps == 1 and can_stride(simulator, scenario):
        problem = problem.in_strides(longest_strides(simulator, scenario, problem.changes, plans, run))
    return partial(improve, problem, [Candidate((problem.compiled.lower + problem.compiled.upper) / 2)], steps, penalty)
