"""The inputs and the first view, on a published model."""

import pytest

from epidash import Scenario, catalogue
from epidash.analysis.policy.plan import MODEL, plan_for
from epidash.present.text.headline import headline
from tests.browser.driver import BACKGROUND, NARROW
from tests.support import ROOT, built_in

CHARTS = ("outbreak", "plan", "plane")
SPREAD = "Spread from people without symptoms"
BRAZIL = built_in().to_link()


def headline_of(**keys):
    return headline(plan_for(built_in(**keys), MODEL))


@pytest.mark.parametrize("model", catalogue.MODEL_IDS)
def test_a_slider_move_changes_all_three_plots(visit, model):
    usual = built_in(model)
    dashboard = visit(usual.to_link()).settle("plane")
    before = [dashboard.chart(name) for name in CHARTS]
    dashboard.drag(usual.model.label(usual.model.featured[0]), 12).settle("plane")
    assert all(dashboard.chart(name) != old for name, old in zip(CHARTS, before, strict=True))
    assert dashboard.scenario.model_id == model and dashboard.scenario != usual
    infected = plan_for(dashboard.scenario, MODEL).outcome.infected
    assert dashboard.chart("outbreak")[1]["y"] == pytest.approx(infected, rel=1e-4, abs=1e-4)


def test_numbers_can_be_typed_in_any_usual_way_are_shown_as_read_and_can_be_reset(visit):
    dashboard = visit(BRAZIL)
    assert dashboard.type(SPREAD, "0,5").scenario.parameters["beta1"] == 0.5
    for text, value, shown in (("3e8", 3e8, "300 million"), ("1.500", 1500, "1,500"), ("1,500", 1500, "1,500")):
        assert dashboard.type("Willingness to pay", text).scenario.willingness_to_pay == value
        assert dashboard.named("textbox", "Willingness to pay").input_value() == shown
    assert dashboard.named("slider", SPREAD).get_attribute("aria-valuenow") == "0.5"
    assert "per day · yours" in dashboard.text("aside") and "beta1" not in dashboard.text("aside")
    assert "beta1" in dashboard.click("Show the model's symbols", "checkbox").text("aside")
    assert dashboard.click(f"Reset: {SPREAD}").click("Reset: Willingness to pay").scenario == built_in()
    assert dashboard.named("textbox", SPREAD).input_value() == "0.25"


def test_a_bad_value_marks_its_field_keeps_what_was_typed_and_dates_the_plots(visit):
    dashboard = visit(BRAZIL)
    before, box = dashboard.chart("outbreak"), dashboard.named("textbox", SPREAD)
    dashboard.type(SPREAD, "a lot").type("Testing: at most", "5").tabs("Model", "Plan")
    assert (box.input_value(), box.get_attribute("aria-invalid")) == ("a lot", "true")
    assert "is not a number" in dashboard.text("aside") and "out of date" in dashboard.text("#problems")
    assert dashboard.chart("outbreak") == before
    dashboard.type(SPREAD, "0.25")
    assert dashboard.text("#problems") == "" and box.get_attribute("aria-invalid") != "true"
    assert dashboard.text("#headline") == headline_of(controls={"w": {"max": 0.05}})
    dashboard.type(SPREAD, "-3").click("Undo the marked entries")
    assert (dashboard.text("#problems"), box.input_value()) == ("", "0.25")


def test_values_with_no_answer_are_named_and_the_last_results_are_dated(visit):
    dashboard = visit(built_in("discrete-severity").to_link()).click("Rates").type("Recovery of exposed people", "1.9")
    assert "Recovery of exposed people" in dashboard.text("#no-answer")
    assert "Recovery of exposed people" in " ".join(dashboard.page.locator(".blamed").all_inner_texts())
    assert dashboard.page.locator("body").get_attribute("data-results") == "stale"
    assert dashboard.click("Reset: Recovery of exposed people").text("#no-answer") == ""
    assert dashboard.page.locator(".blamed").count() == 0


def test_a_newer_input_aborts_the_request_under_way_and_the_last_is_shown(visit):
    dashboard, held, aborted = visit(BRAZIL).as_if_unsolved(), [], []
    dashboard.page.on("requestfailed", lambda request: aborted.append(request.url.rpartition("/")[2]))
    dashboard.page.route("**/_ask/answer", lambda route: held.append(route), times=1)
    with dashboard.page.expect_request("**/_ask/answer"):
        dashboard.named("slider", SPREAD).press("ArrowRight")
    for _ in range(9):
        dashboard.page.keyboard.press("ArrowRight")
    assert dashboard.settle().text("#headline") == headline_of(parameters={"beta1": 0.3})
    assert len(held) == 1 and "answer" in aborted


def test_the_headline_waits_for_neither_the_plane_nor_the_draws(visit):
    dashboard = visit(BRAZIL)
    assert dashboard.type(SPREAD, "0.3").text("#headline") == headline_of(parameters={"beta1": 0.3})
    assert {dashboard.page.locator(f"#pane-{name}").get_attribute("aria-busy") for name in BACKGROUND} == {"true"}
    assert dashboard.text("#pane-change").startswith("That change")
    assert dashboard.page.locator("[aria-live=polite] #headline").count() == 1


def test_zoom_and_hidden_lines_survive_a_redraw(visit):
    dashboard = visit(BRAZIL)
    plot = dashboard.page.locator("#chart-plan")
    plot.locator(".legendtoggle").first.click()
    dashboard.page.wait_for_timeout(500)
    corners = {"source_position": {"x": 30, "y": 20}, "target_position": {"x": 150, "y": 70}}
    plot.locator(".nsewdrag").drag_to(plot.locator(".nsewdrag"), force=True, steps=5, **corners)
    zoom = dashboard.settle().chart("plan", "_fullLayout.xaxis.range")
    dashboard.type(SPREAD, "0.26")
    assert zoom[1] < 150 and dashboard.chart("plan", "_fullLayout.xaxis.range") == zoom
    assert "legendonly" in dashboard.chart("plan", "_fullData.map((line) => line.visible)")


def test_an_unfinished_search_is_not_shown_as_an_answer(visit):
    dashboard = (
        visit(built_in(strategy=["u", "w"]).to_link()).click("How the plan is found").choose("Method", "relaxed")
    )
    assert "no answer" in dashboard.text("#headline") and "no plan to show" in dashboard.text("#chart-plan")
    assert dashboard.text("#key-figures") == ""


def test_choosing_another_model_says_what_it_replaced_and_can_be_undone(visit):
    dashboard = visit(f"{BRAZIL}&aim=model").type(SPREAD, "0.3")
    mine = dashboard.scenario
    assert dashboard.choose("Model", "Burkina").scenario == built_in("burkina-reporting")
    assert "This replaced “Brazil" in dashboard.text("#notice") and "values that you had" in dashboard.text("#notice")
    assert dashboard.click("Undo").scenario == mine and dashboard.named("textbox", SPREAD).input_value() == "0.3"


def test_each_chart_has_a_summary_and_a_table_of_its_data(visit):
    dashboard = visit(built_in(start_date="2027-03-01").to_link()).settle("plane")
    assert dashboard.named("img", "With the plan: a peak of", exact=False).count() == 1
    for name in CHARTS:
        dashboard.page.locator(f"#chart-{name} .saves summary").press("Enter")
        dashboard.named("button", "Show the data as a table").press("Enter")
        rows = dashboard.page.locator("#data-dialog tr").all_inner_texts()
        if name == "outbreak":
            assert rows[:2] == ["Date\tDoing nothing\tWith the plan", "Mar 1, 2027\t470,000\t470,000"]
        assert len(rows) > 10 and len(dashboard.text("#data-dialog p")) > 40
        dashboard.page.keyboard.press("Escape")


def test_values_by_group_have_a_box_for_each_group(visit):
    sample = (ROOT / "tests" / "samples" / "format-2" / "every-key.toml").read_bytes()
    dashboard = visit(BRAZIL).upload("Open", "groups.toml", sample).click("Starting values")
    model = dashboard.scenario.model
    part = next(name for name in model.infected_people if model.declared_name(name) != name)
    assert dashboard.type(model.label(part), "77").scenario.initial[part] == 77


def test_the_page_works_by_keyboard(visit):
    dashboard = visit(BRAZIL)
    keyboard = dashboard.page.keyboard
    dashboard.named("button", "Reset: Willingness to pay").focus()
    for key in ("Tab", "Space", "Tab", "Tab", "ArrowLeft"):
        keyboard.press(key)
    assert dashboard.settle().scenario == built_in(strategy=["v", "w", "z"], controls={"u": {"max": 0.495}})
    dashboard.named("tab", "Plan").press("ArrowRight")
    assert dashboard.settle().named("tab", "Compare").get_attribute("aria-selected") == "true"


def test_the_thumb_and_the_answer_follow_a_drag_which_counts_as_one_change(visit):
    dashboard = visit(BRAZIL)
    start, thumb, mouse = dashboard.scenario, dashboard.named("slider", SPREAD), dashboard.page.mouse
    box, headlines = thumb.bounding_box(), [dashboard.text("#headline")]
    mouse.move(box["x"] + 8, box["y"] + 8)
    mouse.down()
    for pixels in (15, 30):
        mouse.move(box["x"] + 8 + pixels, box["y"] + 8, steps=3)
        dashboard.page.wait_for_function("(old) => headline.textContent !== old", arg=headlines[-1])
        headlines.append(dashboard.settle().text("#headline"))
        assert thumb.bounding_box()["x"] == pytest.approx(box["x"] + pixels, abs=4)
    mouse.up()
    assert dashboard.settle().scenario.parameters["beta1"] == float(thumb.get_attribute("aria-valuenow"))
    assert Scenario.from_link(dashboard.page.evaluate("epidash.options.before")) == start
    dashboard.page.go_back()
    assert dashboard.settle().scenario == start


def test_on_a_phone_a_chart_stays_in_view_while_a_slider_moves(visit):
    dashboard = visit(f"{BRAZIL}&tab=model", NARROW).click("Inputs")
    before = dashboard.drag(SPREAD, 10).settle().chart("outbreak")
    dashboard.drag(SPREAD, 10).settle()
    chart = dashboard.page.locator("#chart-outbreak .js-plotly-plot").bounding_box()
    slider = dashboard.named("slider", SPREAD).bounding_box()
    assert chart["y"] >= 0 and chart["height"] > 180 and chart["y"] + chart["height"] <= slider["y"] < NARROW["height"]
    assert dashboard.chart("outbreak") != before


def test_a_first_start_says_what_it_is_waiting_for(visit):
    dashboard, held = visit(settled=False).as_if_unsolved(), []
    dashboard.page.route("**/_ask/answer", lambda route: held.append(route))
    dashboard.page.reload()
    dashboard.page.get_by_text("The first start prepares the solver").wait_for()
    assert dashboard.named("combobox", "Model").input_value() == "Your outbreak"
    assert dashboard.named("combobox", "Country").input_value() == "Brazil"
