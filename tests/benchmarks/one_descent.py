"""The least that any search of ours could cost: one compiled descent from half effort, with nothing around it."""

from functools import partial

from epidash.solver.problem import Problem
from epidash.solver.search.finding import survey
from epidash.solver.search.local import improve
from epidash.solver.search.refinement import strides_to_search_on
from epidash.solver.search.starts import Candidate, first_guesses
from epidash.solver.simulate.simulator import Simulator


def one_descent(scenario):
    """The work to time, on the grid that `solve` starts with."""
    problem = Problem(Simulator(scenario), scenario)
    steps, penalty, _, _ = surveyed = survey(problem, first_guesses(problem))
    problem = problem.in_strides(strides_to_search_on(problem, surveyed))
    return partial(improve, problem, [Candidate((problem.compiled.lower + problem.compiled.upper) / 2)], steps, penalty)
