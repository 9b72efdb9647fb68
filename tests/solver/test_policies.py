import numpy as np
import pytest

from epidash import solve
from tests.support import built_in, example


def assert_never_worse(solutions):
    objectives = np.array([solution.objective for solution in solutions])
    assert all(solution.status == "converged" for solution in solutions)
    assert (np.diff(objectives) <= 1e-3 * np.abs(objectives[1:])).all()


def test_a_limited_lockdown_is_one_block_at_full_strength():
    solution = solve(example("sir-lockdown", limits={"budget": 10}))
    days = np.flatnonzero(solution.levels("u") > 0.25)
    assert solution.status == "converged"
    assert 13 <= days[0] <= 15 and list(days) == list(range(days[0], days[0] + 20))
    assert solution.totals["infections"] == pytest.approx(0.59, abs=0.01)
    assert solution.doing_nothing.totals["infections"] == pytest.approx(0.79, abs=0.01)


@pytest.mark.parametrize("model", ["brazil-delays", "congo-three-forms", "burkina-reporting", "discrete-severity"])
def test_a_larger_budget_is_never_worse_and_each_is_kept(model):
    budgets = solve(built_in(model)).totals["spending"] * np.array([0, 0.1, 0.3, 0.5, 0.8, 1.2])
    solutions = [solve(built_in(model, limits={"budget": budget})) for budget in budgets]
    assert_never_worse(solutions)
    assert (np.array([each.totals["spending"] for each in solutions]) <= budgets * 1.001 + 1e-6).all()


def test_more_beds_are_never_worse_and_each_capacity_is_kept():
    beds = [25, 35, 50, 100]
    solutions = [solve(example("seir-age-groups", limits={"capacity": {"H": most}})) for most in beds]
    assert_never_worse(solutions)
    assert all(each.people("H").max() <= most * 1.001 for each, most in zip(solutions, beds, strict=True))


@pytest.mark.parametrize("model", ["brazil-delays", "congo-three-forms"])
def test_an_earlier_start_is_never_worse(model):
    names, days = built_in(model).strategy, (900, 60, 30, 10, 0)
    solutions = [solve(built_in(model, controls={name: {"start_day": day} for name in names})) for day in days]
    assert_never_worse(solutions)
    assert not any(solution.plan[:day].any() for solution, day in zip(solutions, days, strict=True))


def test_a_limit_that_no_plan_can_meet_gives_the_closest_attempt():
    solution = solve(built_in(limits={"capacity": {"C": 100}}))
    assert solution.status == "infeasible"
    assert 100 < solution.limit_use[0].reached < solve(built_in()).people("C").max()


def test_steps_are_optimised_and_beat_the_averaged_daily_plan():
    daily, stepped = solve(built_in()), solve(built_in(decision_interval=30))
    blocks = stepped.plan.reshape(6, 30, -1)
    assert (blocks == blocks[:, :1]).all()
    means = daily.plan.reshape(6, 30, -1).mean(axis=1).clip(0, stepped.scenario.controls["u"].max)
    by_hand = {
        name: {"plan": [[30 * k, level] for k, level in enumerate(means[:, at])]} for at, name in enumerate("uvwz")
    }
    assert daily.objective < stepped.objective < solve(built_in(controls=by_hand)).objective


@pytest.mark.parametrize("horizon", [20, 60, 300])
def test_a_hand_set_plan_stays_put_whatever_the_horizon(horizon):
    solution = solve(built_in(horizon=horizon, controls={"v": {"plan": [[5, 0.1], [30, 0.05]]}}))
    assert solution.levels("v").tolist() == ([0] * 5 + [0.1] * 25 + [0.05] * 270)[:horizon]
    assert solution.status == "converged" and solution.levels("u").any()


def test_value_for_money_minimises_spending_plus_priced_harm():
    valued, weighted = (
        solve(built_in(goal=goal, effect="deaths", willingness_to_pay=1e5)) for goal in ("net_benefit", "model")
    )
    costs = [each.totals["spending"] + 1e5 * each.totals["deaths"] for each in (valued, weighted)]
    assert valued.objective == pytest.approx(costs[0]) and costs[0] < costs[1]
