"""Every tab as it is seen: in each language, at each width, and by assistive technology."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe

from epidash import catalogue
from epidash.wording.language import MARKED, languages
from tests.browser.driver import BACKGROUND, LAPTOP, NARROW, WIDE
from tests.support import built_in, outbreak

# The quickest of the built-in models to work out every tab for.
SMALL = built_in("burkina-reporting", start_date="2027-03-01", currency="XOF")
JARGON = re.compile(r"converged|objective|dominated|sweep|adjoint|\de[-+]?\d", re.IGNORECASE)
_TEXTS = """() => {
  const apart = "mjx-container, textarea, code, tspan, #js-plotly-tester";
  const shown = (element) => element.checkVisibility() && !element.closest(apart);
  const own = (element) => [...element.childNodes].map((node) => node.nodeType === 3 ? node.data : "").join(" ");
  return [...document.querySelectorAll("body *")].filter(shown).flatMap((element) => [
    element.dataset.unformatted?.replace(/<[^>]*>/g, " ") ?? own(element),
    ...["aria-label", "placeholder", "title"].map((name) => element.getAttribute(name)),
  ]).filter(Boolean);
}"""


def faults_at_every_width(dashboard):
    faults = [
        (size["width"], fault) for size in (LAPTOP, NARROW, WIDE) for fault in dashboard.resize(size).layout_faults()
    ]
    dashboard.page.mouse.move(0, 0)
    return faults


def open_every_group(dashboard):
    for control in dashboard.page.locator("aside .mantine-Accordion-control:visible").all():
        control.click()
    return dashboard.settle()


@pytest.mark.parametrize("language", languages())
def test_nothing_scrolls_sideways_overlaps_or_is_clipped(visit, language):
    dashboard = visit(f"?lang={language}{outbreak().to_link()}").settle(*BACKGROUND)
    faults = {"outbreak": faults_at_every_width(open_every_group(dashboard))}
    dashboard.page.reload()
    dashboard.open(SMALL.to_link())
    faults |= {view: faults_at_every_width(dashboard) for view in dashboard.every_view()}
    assert {view: found for view, found in faults.items() if found} == {}


def test_the_inspection_sees_each_kind_of_fault(visit):
    dashboard = visit(SMALL.to_link())
    dashboard.page.add_style_tag(content="#headline { width: 3000px } .tiles b { margin-top: -16px }")
    dashboard.page.add_style_tag(content=".toolbar .primary { width: 60px; overflow: hidden }")
    faults = " ".join(dashboard.layout_faults())
    assert "MAIN scrolls sideways" in faults and "overlaps" in faults and '"Get the brief" is clipped' in faults


@pytest.mark.parametrize("model", catalogue.BUILT_IN_IDS)
def test_the_first_view_fits_the_screen_and_has_no_jargon(visit, model):
    scenario = outbreak() if model == "outbreak" else built_in(model)
    dashboard = visit(scenario.to_link()).settle(*BACKGROUND)
    for part in ("#headline", "#key-figures", "#trust", "#phases", "#chart-outbreak", "#chart-plan", "#chart-plane"):
        box = dashboard.page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= WIDE["height"], part
    values = dashboard.page.locator("aside input:visible").evaluate_all("(all) => all.map((each) => each.value)")
    text = " ".join([dashboard.text("body"), *values])
    symbols = {name for name in scenario.parameters if not name.isalpha()}
    assert JARGON.findall(text) == [] and not symbols & set(re.findall(r"\w+", text))
    assert dashboard.layout_faults() == []
    assert dashboard.resize(LAPTOP).chart("outbreak", "_fullLayout._size.h") >= 150


def serious_violations(dashboard):
    violations = Axe().run(dashboard.page, options={"resultTypes": ["violations"]}).response["violations"]
    serious = [each for each in violations if each["impact"] in ("serious", "critical")]
    return [(each["id"], node["html"][:160]) for each in serious for node in each["nodes"][:3]]


def unmarked(texts):
    """Runs of words outside the made-up language's brackets. A paper is cited as it was published."""
    joined = "\n".join(texts).replace(SMALL.model.file.citation, "")
    while (shorter := re.sub(r"⟦[^⟦⟧]*⟧", "·", joined)) != joined:
        joined = shorter
    return sorted(set(re.findall(r"[^\W\d_]{3,}(?: +[^\W\d_]{2,})+|\b[A-Z][a-z]{3,}\b", joined)))


def test_every_sentence_goes_through_the_catalogue_and_axe_finds_nothing_serious(visit):
    """Together, because opening every view is what takes the time."""
    dashboard = visit(f"?lang={MARKED}{SMALL.to_link()}")

    def faults():
        return [*unmarked(dashboard.page.evaluate(_TEXTS)), *serious_violations(dashboard)]

    found = {view: faults() for view in dashboard.every_view()}
    open_every_group(dashboard.open(outbreak().to_link())).page.locator("#trust summary").click()
    dashboard.settle(*BACKGROUND)
    found["outbreak"] = faults()
    found["scripts"] = unmarked(dashboard.page.evaluate("Object.values(epidash.settings.words)"))
    found["brief"] = unmarked(dashboard.brief("⟦Get the brief⟧").splitlines())
    assert {view: each for view, each in found.items() if each} == {}


def test_the_long_names_of_contacts_between_ages_do_not_overlap(visit):
    dashboard = visit(outbreak().to_link()).tabs("Model", "R0 and thresholds")
    assert len(dashboard.chart("elasticities")[0]["y"]) > 10
    assert faults_at_every_width(dashboard) == []
