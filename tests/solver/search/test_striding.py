"""Searching with steps longer than a day, and going back to daily ones where those would mislead."""

from dataclasses import replace

import numpy as np
import pytest

from epidash import recommend, solve
from epidash.solver import tolerances
from epidash.solver.phases import scoring
from epidash.solver.problem import Problem, gradient_at
from epidash.solver.search import refinement
from epidash.solver.search.striding import can_stride, longest_strides
from epidash.solver.simulate.simulator import Simulator
from epidash.solver.simulate.strides import ever_finer_strides
from epidash.solver.solve import simulate
from tests.support import SIR, built_in, outbreak, own

ODD_DAYS = {"start_day": 3, "end_day": 101}
SEASONAL = SIR.replace("beta * (1 - u)", "beta * (1 - u) * (1 - t / 400)")


def weekly(text=SIR, **keys):
    return replace(own(text, decision_interval=7, **keys), follow_up=45)


def strided(scenario):
    problem = Problem(Simulator(scenario), scenario)
    return problem.in_strides(next(ever_finer_strides(problem.changes, scenario.horizon, scenario.last_day)))


def chosen_strides(scenario):
    problem = Problem(Simulator(scenario), scenario)
    plans = problem.plans([problem.compiled.lower, problem.compiled.upper])
    return longest_strides(problem.simulator, scenario, problem.changes, plans, problem.simulator.run(plans))


def test_a_stride_starts_on_every_change_and_at_the_horizon():
    strides = next(ever_finer_strides([3, 40], horizon=45, last_day=62))
    assert strides.dawns.tolist() == [0, 3, 17, 31, 40, 45, 59, 62]
    assert strides.planned == 5
    assert np.diff(strides.grid[:, 1]).tolist() == [2, 6, 6, 4, 3, 6, 2]


@pytest.mark.parametrize(
    "scenario",
    [
        weekly(SEASONAL, controls={"u": ODD_DAYS}),
        outbreak(controls={"masks": {"plan": [[5, 0.5], [53, 0.2]]}, "distancing": ODD_DAYS}),
    ],
    ids=["changing with time", "discounted, with a measure set by hand"],
)
def test_the_objective_is_the_daily_one_and_the_gradient_is_exact(scenario):
    problem, rng = strided(scenario), np.random.default_rng(0)
    point = problem.compiled.upper * rng.uniform(0.2, 0.4, problem.variables)
    objective, _, gradient, _ = gradient_at(problem, point, 1)
    assert objective == pytest.approx(simulate(scenario, problem.plans([point]))[0].objective, rel=1e-3)
    step = 1e-6 * rng.normal(size=problem.variables)
    ahead, behind = (gradient_at(problem, point + sign * step, 1)[0] for sign in (1, -1))
    assert (ahead - behind) / 2 == pytest.approx(gradient @ step, rel=1e-6)


def test_a_faster_disease_gets_shorter_steps():
    steps = [chosen_strides(weekly(parameters={"beta": beta})).grid[-1, 1] for beta in (0.3, 0.9, 2)]
    assert steps[0] < steps[1] < steps[2] == weekly().last_day


@pytest.mark.parametrize("scenario", [built_in(), built_in("discrete-severity"), own(limits={"capacity": {"I": 900}})])
def test_delays_discrete_time_and_capacities_are_followed_daily(scenario):
    assert not can_stride(Simulator(scenario), scenario)


@pytest.mark.parametrize("scenario", [weekly(), weekly(limits={"budget": 20_000}), outbreak()])
def test_the_optimum_is_that_of_a_daily_search(scenario, monkeypatch):
    assert chosen_strides(scenario) is not None
    found = solve(scenario)
    monkeypatch.setattr(tolerances, "SHORTEST_USEFUL_STRIDE", 1000)
    daily = solve(scenario)
    assert found.status == daily.status == "converged"
    assert not np.array_equal(found.plan, daily.plan)
    assert found.objective == pytest.approx(daily.objective, rel=1e-4)


@pytest.mark.parametrize(("module", "answer"), [(refinement, solve), (scoring, recommend)])
def test_strides_that_the_accurate_run_contradicts_leave_no_trace(module, answer, monkeypatch):
    def far_too_long(simulator, scenario, changes, *_):
        strides = next(ever_finer_strides(changes, scenario.horizon, scenario.last_day))
        strides.grid[:, 1] = np.arange(len(strides.grid))
        return strides

    scenario = weekly(parameters={"beta": 0.6}, willingness_to_pay=15, effect="infections")
    monkeypatch.setattr(module, "longest_strides", lambda *_: None)
    daily = answer(scenario).to_dict()
    monkeypatch.setattr(module, "longest_strides", far_too_long)
    assert answer(scenario).to_dict() == daily
