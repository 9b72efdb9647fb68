import io
import re
from urllib.parse import urlsplit

import openpyxl
import pytest

from epidash import Scenario
from epidash.analysis.policy.plan import plan_for
from epidash.export.formats import export
from epidash.export.report import Report
from epidash.model.scenario import scenario_from_bytes
from epidash.present.text.headline import headline
from epidash.wording.language import MARKED
from tests.servers import running
from tests.support import HOSTILE_NAMES, built_in, own, sir_with

SPREAD = "Spread from people without symptoms"
BRAZIL = built_in().to_link()


def test_a_link_shows_a_colleague_the_same_inputs_tab_and_numbers(visit):
    mine, model = visit(BRAZIL), built_in().model
    typed = {
        "Time and money": ("Days to plan for", "150"),
        "Rates": (model.label("sigma"), "0.12"),
        "Starting values": (model.label("Iw"), "1234"),
        "Weights": (model.label("weight_v"), "900"),
        "Prices": (model.label("price_w"), "750"),
        "When each measure may run": ("Testing: at least", "1"),
    }
    for group, entry in typed.items():
        mine.click(group).type(*entry)
    mine.type(SPREAD, "0.27").type("Scenario name", "Été").type("Testing: starts on day", "5").tabs("Compare")
    theirs = visit(mine.fragment)
    assert theirs.named("tab", "Compare").get_attribute("aria-selected") == "true"
    assert all(theirs.text(part) == mine.text(part) != "" for part in ("#pane-answer", "#pane-compare"))
    assert "Start or end days" in theirs.text("#pane-answer") and "Floors" in theirs.text("#pane-answer")
    for group, (name, text) in typed.items():
        assert float(theirs.click(group).named("textbox", name).input_value().replace(",", "")) == float(text)


def test_back_forward_and_reload(visit):
    dashboard = visit(BRAZIL)
    first = dashboard.text("#headline")
    second = dashboard.type(SPREAD, "0.3").tabs("Compare").text("#headline")
    dashboard.page.go_back()
    assert dashboard.settle().named("tab", "Plan").get_attribute("aria-selected") == "true"
    dashboard.page.go_back()
    assert dashboard.settle().text("#headline") == first != second
    assert dashboard.named("textbox", SPREAD).input_value() == "0.25"
    dashboard.page.go_forward()
    assert dashboard.settle().text("#headline") == second
    dashboard.page.reload()
    assert dashboard.settle().text("#headline") == second


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda link: link[:-20], "damaged or cut off"),
        (lambda link: re.sub(r"^#s=\d+", "#s=99", link), "newer epidash"),
    ],
)
def test_a_bad_link_says_so_and_shows_no_other_values(visit, damage, message):
    link = damage(built_in(horizon=50).to_link())
    for dashboard in (visit(link), visit(BRAZIL).open(link)):
        assert message in dashboard.text("#problems") and "million" not in dashboard.text()
        assert dashboard.page.url.endswith(link)
    dashboard.press("Start afresh instead").named("combobox", "Country").wait_for()


def test_a_scenario_is_saved_and_opened_and_a_bad_file_loses_nothing(visit):
    dashboard = visit(BRAZIL).type(SPREAD, "0.3")
    dashboard.named("textbox", "Scenario name").fill("Été 2027")
    name, content = dashboard.save("Scenario file")
    saved = built_in(name="Été 2027", parameters={"beta1": 0.3})
    assert (name, scenario_from_bytes(content)) == ("epidash-Été-2027.toml", saved)
    other = (
        visit(BRAZIL)
        .upload("Open", name, content.decode().encode("utf-16"))
        .upload("Open", "bad.toml", b'model = "brazl"')
    )
    assert "Did you mean" in other.text("#problems") and Scenario.from_link(other.page.url) == saved


@pytest.mark.parametrize(
    ("view", "tab"),
    [
        ("tab=overview", "Plan"),
        ("tab=pinned", "Compare"),
        ("tab=uncertainty&draws=200", "How sure"),
        ("tab=data", "Your data"),
    ],
)
def test_an_old_link_opens_on_the_tab_that_now_holds_its_view(visit, view, tab):
    dashboard = visit(f"{built_in('burkina-reporting').to_link()}&{view}", settled=False)
    dashboard.page.wait_for_function("document.body.dataset.results === 'current'")
    assert dashboard.named("tab", tab).get_attribute("aria-selected") == "true"


def test_a_link_to_this_machine_says_so_and_offers_the_file(visit):
    dashboard = visit(BRAZIL).click("Copy link")
    assert "works here alone" in dashboard.text("dialog[open]")
    content = dashboard.download(dashboard.named("button", "Save the scenario file"))[1]
    assert scenario_from_bytes(content) == built_in() and dashboard.page.locator("dialog[open]").count() == 0


def test_the_language_is_remembered_and_stays_out_of_the_link(visit):
    dashboard = visit(f"?lang={MARKED}{BRAZIL}")
    assert dashboard.page.url == dashboard.url + BRAZIL and dashboard.text("#headline").startswith("⟦")
    dashboard.page.reload()
    assert dashboard.settle().page.locator("html").get_attribute("lang") == MARKED
    with dashboard.page.expect_navigation(url=f"**/?lang=en{BRAZIL}", wait_until="commit"):
        dashboard.pick("⟦Language⟧", "English")
    assert dashboard.settle().text("#headline").startswith("The") and dashboard.scenario == built_in()


@pytest.mark.parametrize("name", HOSTILE_NAMES)
def test_pins_are_kept_compared_and_their_names_stay_text(visit, name):
    pin = "Pin this scenario, to compare it with others"
    dashboard = visit(BRAZIL).type("Scenario name", name).click(pin)
    dashboard.type("Scenario name", "Faster").type(SPREAD, "0.3").click(pin).tabs("Compare").page.reload()
    assert "\t0.3\t0.25" in dashboard.settle().text("#pane-pinned")
    assert f"1. {name}" in dashboard.page.locator("#chart-pinned .legendtext").all_text_contents()
    dashboard.click(f"Open 1. {name}").click("Remove 2. Faster")
    assert dashboard.scenario == built_in(name=name) and "Faster" not in dashboard.text()


def test_every_export_downloads(visit):
    dashboard = visit(built_in("burkina-reporting").to_link() + "&tab=uncertainty&draws=200").tabs("Plan")
    files = {"Brief": dashboard.download(dashboard.named("button", "Get the brief"))[1]}
    for item in ("Workbook", "Daily values"):
        files[item] = dashboard.save(item)[1]
    assert f'href="{dashboard.url}{dashboard.scenario.to_link()}"'.encode() in files["Brief"]
    assert files["Daily values"].startswith(b"day,")
    assert "Acceptability" in openpyxl.load_workbook(io.BytesIO(files["Workbook"])).sheetnames
    for kind, start in (("PNG", b"\x89PNG"), ("SVG", b"<svg")):
        dashboard.page.locator("#chart-outbreak .saves summary").click()
        assert dashboard.download(dashboard.named("button", f"Save as {kind}"))[1].startswith(start)


@pytest.fixture
def open_brief(browser):
    """Shows a report's brief offline, as wide as the text on A4."""
    page = browser.new_context(offline=True, viewport={"width": 688, "height": 900}).new_page()

    def show(report):
        page.set_content(export(report, "html").decode())
        return page

    yield show
    page.context.close()


def test_the_brief_splits_no_word_of_its_tables(open_brief):
    page = open_brief(Report(built_in("discrete-severity")))
    page.add_style_tag(content="table { font-size: 10pt }")
    count_lines = """cell => {
        const text = document.createRange();
        text.selectNodeContents(cell);
        return text.getClientRects().length;
    }"""
    cells = page.get_by_role("cell").filter(has_text=re.compile(r"^\w{6,}$")).all()
    assert {cell.evaluate(count_lines) for cell in cells} == {1}


def test_a_long_name_does_not_widen_the_brief(open_brief):
    name = "Distancing" * 12
    text = sir_with(controls={"u": {"label": name, "max": 0.5}, "unused": {"max": 0}})
    page = open_brief(Report(own(text)))
    assert name in page.inner_text("body")
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]


def test_a_restart_under_a_prefix_loses_nothing(visit):
    with running("--prefix", "/team/epidash") as first:
        dashboard = visit(BRAZIL, url=first.url).type(SPREAD, "0.3")
    dashboard.named("textbox", "Testing: at most").fill("5")
    dashboard.page.keyboard.press("Enter")
    dashboard.page.get_by_text("Cannot reach the server").wait_for()
    with running("--prefix", "/team/epidash", port=urlsplit(first.url).port):
        expected = built_in(parameters={"beta1": 0.3}, controls={"w": {"max": 0.05}})
        assert dashboard.settle().text("#headline") == headline(plan_for(expected, "model"))
    dashboard.complaints[:] = [each for each in dashboard.complaints if "net::ERR_" not in each]


def test_after_a_proxys_time_out_nothing_is_sent_again_until_asked(visit):
    dashboard, sent = visit(BRAZIL).as_if_unsolved(), []
    dashboard.page.on("request", lambda request: request.url.endswith("/answer") and sent.append(request))
    dashboard.page.route("**/_ask/answer", lambda route: route.fulfill(status=504), times=1)
    dashboard.enter(SPREAD, "0.3").page.get_by_text("longer than the network allows").wait_for()
    dashboard.page.wait_for_timeout(1200)
    assert len(sent) == 1 and dashboard.page.locator("body").get_attribute("data-results") == "stale"
    expected = headline(plan_for(built_in(parameters={"beta1": 0.3}), "model"))
    assert dashboard.click("Try again").text("#headline") == expected
    dashboard.complaints[:] = [each for each in dashboard.complaints if "504" not in each]
