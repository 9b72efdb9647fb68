"""The tabs' figures, against plans that are solved and simulated apart from the page."""

import re
from dataclasses import replace

import numpy as np
import pytest
from dash import dcc, html

from epidash import Scenario, recommend, solve
from epidash.analysis.policy.mixes import lasting_comparison, planned_mixes, telling_mixes
from epidash.analysis.policy.plan import VALUE
from epidash.analysis.policy.timetable import as_hand_plans
from epidash.analysis.uncertainty.ranges import range_notices, ranges_of, still_assumed
from epidash.model.situation.changes import with_situation
from epidash.present.charts.flow_diagram import flow_diagram
from epidash.present.tables.variations import difference_rows
from epidash.present.text.trust import trust
from epidash.web.protocol.cache import confident, planned
from epidash.web.protocol.panes import Question
from epidash.web.protocol.view_state import ViewState
from epidash.web.shell import page
from epidash.wording.numbers import money, spoken
from tests.support import ROOT, built_in, outbreak

GROUPED = Scenario.from_file(ROOT / "tests" / "samples" / "format-2" / "every-key.toml")
CITY = outbreak(limits={"budget": 2e7}, strategy=["masks", "vaccinate"])


@pytest.fixture
def ask(walk):
    def finished(name, scenario, **options):
        pane, done = next(each for each in page.PANES if each.name == name), 0
        while done is not None:
            answer = pane.answer(Question(scenario, ViewState(**options), done))
            done = answer.done
        parts = list(walk(answer.children))
        rows = [[each for each in walk(row) if isinstance(each, str)] for row in parts if isinstance(row, html.Tr)]
        charts = {each.id["chart"]: each.figure["data"] for each in parts if isinstance(each, dcc.Graph)}
        return " ".join(each for each in parts if isinstance(each, str)), {row[0]: row[1:] for row in rows}, charts

    return finished


def test_the_cost_of_waiting_counts_what_follows_unless_asked_not_to(ask):
    late = built_in(controls={name: {"start_day": 14} for name in "uvwz"})
    now, later = solve(built_in()), solve(late)
    words, _, charts = ask("late", built_in())
    assert charts["late-harm"][0]["y"][2] == later.aftermath.with_plan.totals["deaths"]
    plans = recommend(built_in()), recommend(late)
    prompt, waited = (each.totals for each in plans)
    # Deaths rise only through the rounding into phases, so the page quotes the harm that the plans are judged by.
    unrounded = [each.free.totals for each in plans]
    assert waited["deaths"] > prompt["deaths"] and unrounded[1]["deaths"] < unrounded[0]["deaths"]
    added = waited["infected_days"] - prompt["infected_days"]
    assert f"Waiting 2 weeks adds {spoken(added)} infected person-days" in words
    words, rows, _ = ask("late", built_in(), counting="horizon")
    assert f"Waiting 2 weeks adds {spoken(later.totals['deaths'] - now.totals['deaths'])} deaths" in words
    assert rows["2 weeks"][1] == spoken(later.totals["infections"]) and "leave out what happens after" in words


def test_the_waits_that_are_singled_out_do_more_harm_the_longer_they_are(ask):
    said = re.findall(r"Waiting (\d+) weeks? adds ([\d,]+) deaths", ask("late", built_in("outbreak"))[0])
    shorter, longer = sorted((int(weeks), int(deaths.replace(",", ""))) for weeks, deaths in said)
    assert shorter[1] < longer[1]


def test_half_the_budget_is_set_beside_the_plan_on_view(ask):
    whole, half = recommend(CITY), recommend(replace(CITY, budget=1e7))
    words, rows, _ = ask("pinned", CITY, beside="half")
    assert rows["Outcome"] == ["This plan", "Half the budget"] and rows["Budget"] == ["€20 million", "€10 million"]
    assert rows["Cost in all"] == [money(each.cost, "EUR") for each in (whole, half)]
    assert f"Halving the budget adds {spoken(round(half.totals['deaths'] - whole.totals['deaths']))} deaths" in words


def test_two_situations_differ_in_their_own_fields_not_in_what_follows_from_them():
    rows = difference_rows({"A": CITY, "B": with_situation(CITY, doubling_days=9, beds=900)}).rows
    assert ["Hospital beds", "1,500", "900"] in rows and len(rows) <= 4


@pytest.mark.parametrize("aim", ["model", "value"])
def test_the_ranking_holds_the_plan_on_view_with_the_headlines_figures(ask, aim):
    scenario = built_in("burkina-reporting")
    plan, (words, rows, _) = planned(scenario, aim), ask("compare", scenario, aim=aim)
    own = next(cells for name, cells in rows.items() if "(this plan)" in name)
    assert own[:2] == [spoken(plan.cost), spoken(plan.effect)]
    assert ("none of these mixes gains noticeably more" in words) == (aim == VALUE)


def test_a_mix_that_saves_money_dominates_doing_nothing_and_an_unused_measure_costs_no_search():
    plan, asked = planned(CITY, VALUE), []
    plans = dict(planned_mixes(plan, telling_mixes(CITY, True), lambda *each: asked.append(each[0]) or planned(*each)))
    rows = {row.controls: row for row in lasting_comparison(plan, plans).strategies}
    assert not plan.solution.levels("vaccinate").any() and ("masks",) not in [each.strategy for each in asked]
    assert rows["masks",].same_as == CITY.strategy and rows[CITY.strategy].cost < 0 and rows[()].status == "dominated"


def test_how_sure_agrees_with_the_line_above_the_tabs_and_watches_the_beds(ask):
    plan = planned(CITY, VALUE)
    sure = confident(plan)
    wins = f"{round(sure.chance_pays * sure.draws)} of {sure.draws} simulated outbreaks"
    words = ask("chance", CITY)[0]
    assert wins in words and wins in trust(plan, sure).summary and "running out of beds" in words
    _, rows, charts = ask("intervals", CITY)
    assert rows["Deaths"][1] == f"{spoken(sure.totals['deaths'].low)} to {spoken(sure.totals['deaths'].high)}"
    assert charts["band-0"][0]["name"] == "Beds"


def test_a_range_stays_assumed_until_it_is_edited():
    edited = replace(CITY, uncertainty=CITY.uncertainty | ranges_of(CITY) | {"home": (0.5, 2.0)})
    assert set(ranges_of(edited)) - set(still_assumed(edited)) == {"home"}
    assert [notice.code for notice in range_notices(edited)] == ["some_ranges_assumed"]


def test_a_copy_of_the_plan_is_the_same_plan():
    plan = planned(CITY, VALUE)
    copy = planned(as_hand_plans(CITY, plan.solution, CITY.active_controls), VALUE)
    assert copy.kind == "yours" and np.allclose(copy.solution.plan, plan.solution.plan)


def test_the_diagram_draws_groups_as_one():
    traces = flow_diagram(GROUPED.model)["data"]
    assert traces[-1]["text"] == ["S", "I", "R", "W"]
    assert [each["name"] for each in traces if each["name"]] == ["distancing", "vaccinate"]
