"""What is said of the one plan."""

import re
from dataclasses import replace

import pytest

from epidash import catalogue
from epidash.analysis.policy.plan import MODEL, VALUE, after_waiting
from epidash.analysis.uncertainty.confidence import confidence
from epidash.model.situation.changes import with_situation
from epidash.present.tables.plan import plan_rows
from epidash.present.text.amounts import amount_of
from epidash.present.text.changes import alternative_line, best_value_gain, trade, waiting_cost, what_changed
from epidash.present.text.figures import figures_note, key_figures
from epidash.present.text.headline import headline, headline_notes
from epidash.present.text.levels import measure_at
from epidash.present.text.phases import phase_lines
from epidash.present.text.trust import plan_warnings, trust
from epidash.present.text.what_if import conflict, conflict_offers
from epidash.wording.numbers import money, people, spoken
from epidash.wording.reading import read_number
from tests.present.plans import city, planned, problem, report_of
from tests.support import SIR, built_in, outbreak, own

JARGON = re.compile(r"converge|objective|dominat|sweep|adjoint|\de[+-]?\d|_|\[", re.IGNORECASE)


def first_view(plan):
    figures = [text for each in key_figures(plan) for text in each[1:4]]
    lines = [*headline_notes(plan), *phase_lines(plan), *trust(plan).lines, figures_note(plan)]
    return " ".join([headline(plan), *figures, *lines])


@pytest.mark.parametrize("model", catalogue.BUILT_IN_IDS)
def test_the_first_view_has_no_jargon_and_only_a_recommendation_is_called_one(model):
    plan = report_of(model).plan
    assert not JARGON.findall(first_view(plan))
    assert bool(re.search("recommend|best", first_view(plan))) == (plan.aim == VALUE)
    assert 3 <= len(key_figures(plan)) <= 4


def test_a_plan_that_postpones_says_so_and_keeps_the_papers_figure_beside_it():
    plan = planned(built_in(), MODEL)
    assert re.search(r"mainly postpones the outbreak, by about 6 months: .* infections \(0\.\d+%\)", headline(plan))
    assert (
        "180 days" in headline_notes(plan)[0] and "(98%): from 189 million to 3.88 million" in headline_notes(plan)[0]
    )


def test_a_plan_that_helps_one_way_and_harms_another_says_both():
    plan = planned(built_in("discrete-severity"), MODEL)
    assert re.search(r"averts .* infected person-days .* but adds [\d,]+ infections in the end", headline(plan))
    assert re.search(r"averts .* deaths .* but adds", headline(planned(problem("cholera-people"), VALUE)))


def test_a_lasting_plan_is_not_said_to_postpone():
    assert "(93%), counting what follows it" in headline(planned(built_in("vaccination-quarantine"), MODEL))


def test_the_headline_and_the_figures_are_one_plans_and_add_up():
    plan = planned(city(), VALUE)
    deaths, peak, spending, economy = key_figures(plan)
    before, after = plan.doing_nothing.totals["deaths"], plan.outcome.totals["deaths"]
    assert f"averts {people(before - after)} deaths" in headline(plan) and money(plan.cost, "EUR") in headline(plan)
    assert (deaths.value, deaths.comparison) == (people(after), f"{people(before)} carrying on as now")
    assert "1,500 beds" in peak.comparison and peak.over_limit == (plan.outcome.peak("patients") > 1502)
    sign = 1 if economy.label == "Cost to the economy" else -1
    spent, lost = (read_number(each.value, "money") for each in (spending, economy))
    assert spent + sign * lost == pytest.approx(plan.cost, abs=0.03 * (spent + lost))


def test_doing_nothing_is_an_answer():
    plan = planned(own(willingness_to_pay=1e-4), VALUE)
    assert headline(plan).startswith("The recommendation is to do nothing") and phase_lines(plan) == []
    assert headline(planned(own(strategy=[]), VALUE)).startswith("With no measures")


def test_a_failed_search_shows_no_figure_and_no_phase():
    plan = planned(built_in(method="relaxed", strategy=["u", "w"]), MODEL)
    assert "no answer" in headline(plan) and key_figures(plan) == phase_lines(plan) == []
    assert plan.solution.advice in plan_warnings(plan)
    assert not re.search(r"\d", "".join(row[1] for row in plan_rows({"Failed": plan}).rows))


def test_phases_are_said_with_dates_and_everyday_words():
    controls = {"masks": {"plan": [[7, 1], [77, 0]]}, "distancing": {"plan": [[7, 0.3], [28, 0]]}}
    plan = planned(city(strategy=["distancing", "masks"], controls=controls), VALUE)
    assert headline(plan).startswith("Your plan")
    assert phase_lines(plan) == [
        "Before 11 Jan 2027: no new measures.",
        "From 11 Jan, for 3 weeks: light distancing (30%), masks for all.",
        "From 1 Feb, for 7 weeks: masks for all.",
    ]


def test_a_level_far_from_any_words_is_said_with_its_unit():
    worded = own(SIR.replace("max = 0.5,", 'max = 0.5, levels = [[0.5, "stay at home"]],')).model
    said = [measure_at(worded, "u", level) for level in (0.5, 0.4, 0.1)]
    assert said == ["stay at home", "stay at home (40%)", "Distancing at 10% of full strength"]
    assert measure_at(built_in().model, "z", 0.0013) == "Treatment at 0.13% more patients discharged each day"


def test_a_measure_by_group_names_its_groups():
    scenario = problem("ages")
    assert any(group in " ".join(phase_lines(planned(scenario, VALUE))) for group in scenario.model.groups)


def test_a_model_of_shares_is_said_for_every_hundred_people():
    scenario = own(initial={"S": 0.999, "I": 0.001})
    assert amount_of(scenario, "infections", 0.456) == "45.6 infections for every 100 people"
    assert amount_of(scenario, "deaths", 3e-5) == "3 deaths for every 100,000 people"
    assert amount_of(own(), "deaths", 1.2) == "1 death"


@pytest.mark.parametrize(
    ("harm", "cost", "said"),
    [
        (5, 7, "adds 5 deaths, and costs €7 more in all"),
        (5, -7, "adds 5 deaths, and costs €7 less in all"),
        (-5, 7, "averts 5 deaths, and costs €7 more in all"),
        (-5, -7, "averts 5 deaths, and costs €7 less in all"),
        (0, 7, "costs €7 more in all, with no change in harm"),
        (0, -7, "costs €7 less in all, with no change in harm"),
        (5, 0, "adds 5 deaths, at the same cost"),
        (-5, 0, "averts 5 deaths, at the same cost"),
        (0, 0, "makes almost no difference"),
    ],
)
def test_a_change_is_said_in_the_right_direction(harm, cost, said):
    assert trade("It", own(currency="EUR"), "deaths", harm, cost) == f"It {said}."


def test_halving_the_budget_is_named_and_other_models_are_not_compared():
    full, half = (planned(own(limits={"budget": budget}), VALUE) for budget in (8000, 4000))
    added = half.outcome.totals["infections"] - full.outcome.totals["infections"]
    assert what_changed(full, half).startswith(f"Halving the budget adds {people(added)} infections")
    assert what_changed(full, full) == what_changed(planned(built_in(), MODEL), full) == ""


def test_the_cost_of_waiting_counts_what_follows_the_plan():
    scenario = built_in("vaccination-quarantine")
    now, later = planned(scenario, MODEL), planned(after_waiting(scenario, 14), MODEL)
    outcome = "deaths" if "deaths" in scenario.model.effects else "infections"
    added = later.outcome.totals[outcome] - now.outcome.totals[outcome]
    assert waiting_cost(now, later, 14).startswith(f"Waiting 2 weeks adds {people(added)} {outcome}")


@pytest.mark.parametrize(("days", "by_rounding"), [(1, True), (28, False)])
def test_a_change_that_is_mostly_rounding_says_so(days, by_rounding):
    """A wait of one day puts the first phase off for a whole week."""
    now, later = planned(city(), VALUE), planned(after_waiting(city(), days), VALUE)
    said = waiting_cost(now, later, days)
    assert f"adds {people(later.outcome.totals['deaths'] - now.outcome.totals['deaths'])} deaths" in said
    assert ("comes from keeping to whole weeks" in said) == by_rounding


def test_a_rival_optimum_is_not_put_down_to_rounding():
    plan = planned(outbreak({"country": "PNG", "disease": "influenza-1957"}), VALUE)
    assert "another is close in value" in alternative_line(plan) and "whole weeks" not in alternative_line(plan)


def test_a_wait_that_only_looks_good_is_not_advised():
    now, later = planned(built_in(), MODEL), planned(after_waiting(built_in(), 14), MODEL)
    assert "no reason to wait" in waiting_cost(now, later, 14)


def test_the_gain_of_best_value_is_the_difference_in_net_benefit():
    plan, recommended = (planned(own(), aim) for aim in (MODEL, VALUE))
    assert f"Net gain: {spoken(recommended.net_benefit - plan.net_benefit)}." in best_value_gain(plan, recommended)
    assert "would gain little" in best_value_gain(recommended, recommended)


def test_trust_names_the_users_inputs_and_how_often_the_plan_pays():
    plan = planned(own(SIR, parameters={"beta": 0.6}), VALUE)
    tried = confidence(plan.outcome, 40)
    summary, (inputs, chances, search) = trust(plan, tried)
    assert "Your own inputs: Transmission rate." in inputs and "The search finished" in search
    assert f"in {round(40 * tried.chance_pays)} of 40 " in summary and "ranges are assumed" in chances


def test_a_peak_under_the_beds_does_not_hide_a_real_chance_of_running_out():
    plan = planned(city(), VALUE)
    tried = confidence(plan.outcome, 40)
    (chance,) = tried.chance_of_breaking.values()
    said = f"The chance of running out of beds is {chance:.0%}."
    assert not any(figure.over_limit for figure in key_figures(plan)) and 0.2 < chance < 0.8
    summary, (_, chances, _) = trust(plan, tried)
    assert said in summary and said in chances


@pytest.mark.parametrize(("beds", "mentioned"), [(100, True), (100_000, False)])
def test_the_summary_leaves_out_beds_that_are_plainly_too_few_or_ample(beds, mentioned):
    plan = planned(with_situation(city(), beds=beds, population=2e5), VALUE)
    summary, (_, chances, _) = trust(plan, confidence(plan.outcome, 40))
    assert "beds" not in summary and "inputs are assumed" in summary
    assert ("running out of beds" in chances) == mentioned


def test_a_situations_inputs_are_counted_as_its_fields():
    plan = planned(city(), VALUE)
    inputs = trust(replace(plan, scenario=with_situation(plan.scenario, beds=None))).lines[0]
    assert "Population; Cases last week; Days for cases to double." in inputs


@pytest.mark.parametrize("aim", [MODEL, VALUE])
def test_conflicting_limits_are_said_in_numbers_and_each_offer_gives_a_plan(aim):
    scenario = own(limits={"budget": 3000, "capacity": {"I": 700}})
    plan = planned(scenario, aim)
    (raise_budget, budget), (allow_peak, peak) = conflict_offers(plan)
    assert conflict(plan) == [
        f"Keeping “Infectious” under 700 takes a budget of {spoken(budget.offered)}, not 3,000.",
        f"With this budget the lowest peak of “Infectious” is {people(peak.offered)}, against a limit of 700.",
    ]
    assert spoken(budget.offered) in raise_budget and people(peak.offered) in allow_peak
    assert {planned(each.applied_to(scenario), aim).status for each in (budget, peak)} == {"converged"}
