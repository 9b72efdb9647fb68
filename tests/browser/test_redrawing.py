"""The short cuts that make a redraw quick must leave the same picture."""

import pytest

from tests.browser.driver import LAPTOP, NARROW
from tests.support import built_in, outbreak

SPREAD = "Spread from people without symptoms"
_PICTURE = (
    """(parts) => parts.map((part) => [part.getAttribute("d"), part.getAttribute("transform"), part.textContent])"""
)
_PARTS = ".js-line, .js-fill, .xtick text, .ytick text, .shapelayer path, .annotation text, .legendtext"


def picture(dashboard):
    dashboard.page.wait_for_timeout(300)
    charts = {name: dashboard.page.locator(f"#chart-{name}").locator(_PARTS) for name in ("outbreak", "plan")}
    return {name: sorted(map(str, parts.evaluate_all(_PICTURE))) for name, parts in charts.items()}


def requests_during(dashboard, action):
    sent = []
    dashboard.page.on("request", lambda request: sent.append(request.url.rpartition("/")[2]))
    action()
    return list(sent)


@pytest.mark.parametrize(
    ("start_date", "log", "value", "only_moved"),
    [
        (None, False, "0.2562", True),
        ("2027-03-01", False, "0.2562", True),
        (None, False, "0.33", False),
        (None, True, "0.2562", False),
    ],
)
def test_a_redrawn_chart_is_as_if_drawn_afresh(visit, start_date, log, value, only_moved):
    def opened(fragment):
        # On a phone the charts' heights do not depend on the words above them.
        page = visit(fragment, NARROW)
        return page.click("Log scale", "checkbox") if log else page

    dashboard = opened(built_in(start_date=start_date).to_link()).type(SPREAD, "0.2531")
    before = picture(dashboard)
    dashboard.type(SPREAD, value)
    assert (dashboard.chart("outbreak", "layout.transition") is not None) == only_moved and picture(dashboard) != before
    afresh = opened(dashboard.fragment)
    assert picture(dashboard) == picture(afresh)
    assert dashboard.chart("outbreak", "layout.meta") == afresh.chart("outbreak", "layout.meta")


def test_labels_and_phases_follow_their_curves(visit):
    dashboard = visit(outbreak().to_link(), NARROW)
    for days in ("5.1", "5.2", "5.4", "5.5"):
        dashboard.type("Days for cases to double", days)
        assert picture(dashboard) == picture(visit(dashboard.fragment, NARROW))


def test_a_known_plan_comes_with_the_reply_to_the_inputs(visit):
    dashboard = visit(built_in().to_link())
    headline, curves = dashboard.text("#headline"), dashboard.chart("outbreak")
    assert "answer" in requests_during(dashboard, lambda: dashboard.type(SPREAD, "0.4137"))
    sent = requests_during(dashboard, lambda: dashboard.type(SPREAD, "0.25"))
    assert "inputs" in sent and not {"answer", "first-view"} & set(sent)
    assert (dashboard.text("#headline"), dashboard.chart("outbreak")) == (headline, curves)


def test_charts_that_were_hidden_while_the_window_changed_fit_it(visit):
    dashboard = visit(built_in().to_link()).tabs("Model")
    wide = dashboard.chart("outbreak", "_fullLayout.width")
    dashboard.resize(LAPTOP).tabs("Plan").resize(LAPTOP)
    assert dashboard.chart("outbreak", "_fullLayout.width") < wide
