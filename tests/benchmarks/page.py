"""In Chromium, the time from releasing a slider to the redrawn plots, against an earlier release's bare redraw."""

import sys
from contextlib import closing

import numpy as np

from epidash import catalogue
from epidash.analysis.policy.plan import aims_of
from epidash.model.situation.fields import situation_fields
from epidash.model.stored import link
from tests.benchmarks.against_release import NO_RELEASE, RELEASE
from tests.benchmarks.report import show
from tests.browser.driver import Dashboard, chromium
from tests.servers import running
from tests.support import built_in, outbreak

MOVES, PIXELS = 5, 3
_DRAWN = """() => ["outbreak", "plan", "plane"].every((name) => document.querySelector(`#chart-${name} .main-svg`))"""
# The plane is drawn again as its points come, so each chart's last drawing counts.
_WATCH = """() => {
  window.landed = { outbreak: 1 };
  document.addEventListener("mouseup", (event) => { window.released = event.timeStamp; window.landed = {}; }, true);
  window.released = performance.now();
  new MutationObserver(() => (window.landed.headline = performance.now() - window.released))
    .observe(document.querySelector("#pane-answer .content") ?? document.head, { childList: true, subtree: true });
  for (const name of ["outbreak", "plan", "plane"]) for (const drawn of ["plotly_afterplot", "plotly_transitioned"])
    document.querySelector(`#chart-${name} .js-plotly-plot`).on(drawn, () => {
      window.landed[name] = performance.now() - window.released;
    });
}"""
_AT_REST = """() => window.landed.outbreak
  && performance.now() - window.released > Math.max(...Object.values(window.landed)) + 500
  && ![...document.querySelectorAll("[aria-busy=true]")].some((each) => each.checkVisibility())"""


def opened(browser, url, link):
    dashboard = Dashboard(browser, url, held=())
    dashboard.page.set_default_timeout(180_000)
    dashboard.page.goto(url + link)
    dashboard.page.wait_for_function(_DRAWN, polling=100)
    dashboard.page.evaluate(_WATCH)
    dashboard.page.wait_for_function(_AT_REST, polling=100)
    return dashboard


def move(dashboard, slider, pixels=PIXELS):
    """Milliseconds to the headline, the outbreak and the plan, and to the plane."""
    dashboard.drag(slider, pixels).page.wait_for_function(_AT_REST, polling=100)
    landed = dashboard.page.evaluate("window.landed")
    return max(landed["outbreak"], landed.get("plan", 0), landed.get("headline", 0)), max(landed.values())


def moves(browser, url, link, slider, pixels):
    """A second page repeats each move at once, so the server's cache answers it and both meet the machine alike."""
    first, second = dashboards = [opened(browser, url, link) for _ in range(2)]
    try:
        while True:
            before = first.page.url
            times = (*move(first, slider, pixels), move(second, slider, pixels)[0])
            assert before != first.page.url == second.page.url
            yield times
    finally:
        for dashboard in dashboards:
            dashboard.page.context.close()


def slider_of(scenario):
    if scenario.situation:
        return str(next(each.label for each in situation_fields(scenario) if each.key == "doubling_days"))
    return scenario.model.label(scenario.model.featured[0])


def measured(browser, servers, scenario, aim):
    """The release has no Your outbreak, so there its default model is the baseline."""
    earlier = built_in() if scenario.situation else scenario
    # The page also plans for value under the other aim, so the same moves again would find their answers cached.
    pixels = PIXELS if aim == aims_of(scenario)[0] else -PIXELS
    now = moves(browser, servers[0].url, f"{scenario.to_link()}&aim={aim}", slider_of(scenario), pixels)
    was = moves(
        browser, servers[1].url, link.pack({"format": 1, "model": earlier.model_id}), slider_of(earlier), pixels
    )
    with closing(now), closing(was):
        *times, baseline = np.median([(*next(now), next(was)[2]) for _ in range(MOVES)], axis=0)
    plots, plane, redraw = times
    return [f"{baseline:.0f}", *(f"{each:,.0f} ({each / baseline:.1f})" for each in (redraw, plots, plane))]


def run():
    if RELEASE is None:
        print(NO_RELEASE)
        return
    rows = []
    with running() as server, running(root=RELEASE) as release, chromium() as browser:
        for scenario in (outbreak(), *map(built_in, catalogue.MODEL_IDS)):
            for aim in aims_of(scenario):
                rows.append([scenario.model_id, aim, *measured(browser, (server, release), scenario, aim)])
                print(rows[-1], file=sys.stderr, flush=True)
    header = ["The release's cached redraw, ms", "Cached redraw", "Headline and plots", "Plane"]
    show(["Model", "Aim", *header], rows)
