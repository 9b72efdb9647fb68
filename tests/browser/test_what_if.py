import re

from epidash import Scenario, solve
from tests.support import built_in


def test_acting_late(visit):
    dashboard = visit().tabs("What if")
    assert re.search(r"each week of waiting adds about [\d.]+ million infections", dashboard.text())
    assert [line["name"] for line in dashboard.chart("transit")] == ["0 days", "10 days", "20 days", "50 days"]
    curve = dashboard.chart("late-infections")[0]
    late = built_in(controls={name: {"start_day": curve["x"][2]} for name in "uvwz"})
    assert curve["y"][2] == solve(late).totals["infections"]
    dashboard.type("Prevention starts on day", "14").tabs("Overview")
    assert dashboard.chart("plan")[0]["y"][13:15] == [0, 0.5] and "Late start" in dashboard.text()


def test_announcing_a_timetable(visit):
    dashboard = (
        visit().tabs("What if", "We announce a timetable").click("Fortnightly").type("Date of day 0", "2027-03-01")
    )
    assert "15 Mar to 28 Mar 2027" in dashboard.text() and "of the gain over doing nothing" in dashboard.text()
    assert dashboard.chart("steps")[0]["x"][0] == "2027-03-01"
    assert len(set(dashboard.chart("steps")[0]["y"])) == 13


def test_a_budget_and_a_capacity(visit):
    dashboard = visit().tabs("What if", "Money or beds are short").type("Budget", "4e9")
    assert "costs 4 billion" in dashboard.text("#headline") and "One more unit of money would avert" in dashboard.text()
    assert len(dashboard.chart("budget")[0]["y"]) == 12
    dashboard.type("Budget", "").type("Capacity: With complications", "100")
    assert "The closest attempt peaks at" in dashboard.text("#headline")
    assert dashboard.chart("capacity-C")[-1]["y"] == [100, 100]


def test_value_for_money(visit):
    dashboard = visit().tabs("What if", "We want value for money").choose("The plan aims for", "Value for money")
    assert Scenario.from_link(dashboard.page.url) == built_in(goal="net_benefit")
    assert "has a net benefit of" in dashboard.text()
    assert "the same money as the ranking" in dashboard.tabs("Compare").text()


def test_my_plan_against_the_best(visit):
    dashboard = (
        visit()
        .tabs("What if", "I set the plan myself")
        .click("Prevention: Start blank")
        .click("Prevention: Add a step")
    )
    dashboard.type("Prevention, step 2: level in %", "30").type("Prevention, step 2: from day", "10")
    assert Scenario.from_link(dashboard.page.url) == built_in(controls={"u": {"plan": [[0, 0], [10, 0.3]]}})
    assert "more infections than the best plan" in dashboard.text()
    assert [line["name"] for line in dashboard.chart("mine-outbreak")] == ["Your plan", "Best plan", "Doing nothing"]
    dashboard.click("Prevention: remove step 1").click("Testing: Start from the best plan")
    controls = Scenario.from_link(dashboard.page.url).controls
    assert controls["u"].plan == ((10, 0.3),) and len(controls["w"].plan) > 3


def test_a_new_input_cancels_a_curve_that_is_filling_in(visit):
    dashboard = visit(built_in(horizon=270, limits={"capacity": {"C": 1e5}}).to_link() + "&tab=what-if&question=value")
    dashboard.named("tab", "Money or beds are short").click()
    dashboard.page.locator("progress").wait_for()
    assert len(dashboard.type("Capacity: With complications", "").chart("budget")) == 2
    assert None not in dashboard.chart("budget")[0]["y"]
