import tomllib

import numpy as np
import pytest
import tomli_w
from scipy.optimize import minimize

from epidash import catalogue, solve
from epidash.solver.codegen import emitter, kernel
from epidash.solver.problem import Problem, gradient_at
from epidash.solver.simulate import simulator
from epidash.solver.simulate.simulator import Simulator
from epidash.solver.solve import simulate
from tests.plain_numpy import SciPyModel
from tests.support import PRESETS, SIR, built_in, own, sir_with

DELAYS = {"tau1": 3, "tau2": 10, "tau3": 1, "tau4": 7}
EVERY_FUNCTION = sir_with(
    terms={"N": "(S + I + R) * (1.5 + sin(t / 9) * cos(I / 900) / 4) + sqrt(I) + log(1 + R) + min(I, 50)**1.5"},
    objective={"running": "I * exp(-t / 90) + 500 * u**2 + max(0, I - 20) + 2**u", "final": "I**2"},
)


def with_a_vaccine(start_day):
    data = tomllib.loads(SIR)
    data["controls"]["v"] = {"max": 0.5, "spending": "v * S", "start_day": start_day}
    data["flows"].append({"from": "S", "to": "R", "rate": "0.1 * v * S"})
    return tomli_w.dumps(data)


CASES = {model: built_in(model) for model in catalogue.MODEL_IDS} | {
    "delays": built_in(parameters=DELAYS),
    "protocol": built_in("congo-three-forms", preset="protocol", horizon=120),
    "steps and money": built_in(goal="net_benefit", decision_interval=7, controls={"u": {"start_day": 10}}),
    "a late control": own(with_a_vaccine(20), follow_up=30),
    "a late control, brought forward": own(with_a_vaccine(20), controls={"v": {"start_day": 3}}),
    "every function": own(EVERY_FUNCTION),
}


def some_plan(scenario):
    ceilings = [measure.max for measure in scenario.controls.values()]
    return np.random.default_rng(0).uniform(0, 0.6, (scenario.horizon, len(ceilings))) * ceilings


@pytest.mark.parametrize("scenario", CASES.values(), ids=CASES)
def test_the_adjoint_gradient_matches_finite_differences(scenario):
    problem = Problem(Simulator(scenario), scenario)
    point = problem.point(some_plan(scenario))
    gradient = gradient_at(problem, point, 2)[2]
    for direction in np.random.default_rng(1).normal(size=(4, len(point))) * problem.compiled.upper:
        up, down = (gradient_at(problem, point + nudge * direction, 2)[0] for nudge in (1e-6, -1e-6))
        assert gradient @ direction == pytest.approx((up - down) / 2e-6, rel=1e-5)


@pytest.mark.parametrize("name", ["brazil-delays", "delays", "vaccination-quarantine", "burkina-reporting"])
def test_the_integrator_is_of_fourth_order(name):
    simulator, plan = Simulator(CASES[name]), some_plan(CASES[name])[None]
    coarse, fine, exact = (simulator.attempt(plan, np.inf, steps=steps).states for steps in (4, 8, 128))
    order = np.log2(np.abs(coarse - exact).max() / np.abs(fine - exact).max())
    assert order == pytest.approx(4, abs=0.25)


@pytest.mark.parametrize("name", [*catalogue.MODEL_IDS, "protocol"])
def test_a_simulation_agrees_with_scipy(name):
    scenario, plan = CASES[name], some_plan(CASES[name])
    (outcome,) = simulate(scenario, plan[None])
    final, totals = SciPyModel(scenario).run(plan)
    np.testing.assert_allclose(outcome.states[-1], final, atol=1e-5 * final.max())
    assert outcome.totals == pytest.approx({total: totals[total] for total in outcome.totals}, rel=1e-5)


def with_tallies(model_id):
    """The model with compartments that count who is born, who leaves, and who is in transit."""
    data = tomllib.loads(catalogue.read_text(model_id))
    data["compartments"] |= {name: {"initial": 0} for name in ("born", "gone", "sent", "arrived")}
    for flow in list(data["flows"]):
        flow.setdefault("to", "gone")
        counted = {"rate": flow["rate"]}
        if "from" not in flow:
            data["flows"].append(counted | {"to": "born"})
        if "delay" in flow:
            data["flows"] += [counted | {"to": "sent"}, counted | {"to": "arrived", "delay": flow["delay"]}]
    return tomli_w.dumps(data)


@pytest.mark.parametrize(("model", "preset"), PRESETS)
def test_people_are_conserved_and_never_negative(model, preset):
    scenario = own(with_tallies(model), preset=preset, parameters=DELAYS if model == "brazil-delays" else {})
    run = Simulator(scenario).run(some_plan(scenario)[None])
    *people, born, gone, sent, arrived = run.states[0].T
    np.testing.assert_allclose(sum(people) + gone - born + sent - arrived, sum(scenario.initial.values()), rtol=1e-11)
    assert run.states.min() >= 0
    assert (sent > arrived).any() == (model == "brazil-delays")


def test_a_delayed_flow_arrives_exactly_that_many_days_later():
    frame = solve(own(with_tallies("brazil-delays"), parameters=dict.fromkeys(DELAYS, 5))).states_frame()
    np.testing.assert_allclose(frame["arrived"], frame["sent"].shift(5, fill_value=0), rtol=1e-12)


def test_scipys_optimiser_finds_the_same_optimum_from_the_same_gradient():
    scenario = built_in("discrete-severity")
    problem, ours = Problem(Simulator(scenario), scenario), solve(scenario).objective
    bounds = list(zip(problem.compiled.lower, problem.compiled.upper, strict=True))
    found = minimize(lambda point: gradient_at(problem, point, 1)[::2], problem.compiled.lower, jac=True, bounds=bounds)
    assert ours == pytest.approx(found.fun, rel=1e-6)


@pytest.mark.parametrize("first_use", [0, 5, 20, 40])
def test_a_late_control_counts_from_whenever_a_plan_uses_it(first_use):
    plan = np.zeros((2, 40, 2))
    plan[:, :, 0], plan[1, first_use:, 1] = 0.2, 0.3
    late, plain = (Simulator(own(with_a_vaccine(day), horizon=40, follow_up=30)).run(plan) for day in (20, 0))
    np.testing.assert_allclose(late.states, plain.states, rtol=1e-12)
    np.testing.assert_allclose(late.totals, plain.totals, rtol=1e-12)


def test_a_large_models_table_of_scalars_changes_no_digit(monkeypatch, tmp_path):
    def sweep(scenario):
        problem = Problem(Simulator(scenario), scenario)
        return np.hstack(gradient_at(problem, problem.point(some_plan(scenario)), 2)).tolist()

    usual = sweep(built_in(parameters=DELAYS))
    monkeypatch.setenv("EPIDASH_CACHE", str(tmp_path))
    monkeypatch.setattr(emitter, "_MOST_SPREAD_COEFFICIENTS", 0)
    monkeypatch.setattr(kernel, "_compiled", kernel._compiled.__wrapped__)
    monkeypatch.setattr(simulator, "kernel_for", kernel.Kernel)
    assert sweep(built_in(parameters=DELAYS)) == usual and list(tmp_path.glob("*.kernel"))
