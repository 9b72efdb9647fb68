"""In Chromium, the time from releasing a slider to the redrawn plots, against a redraw that solves nothing."""

import statistics
from itertools import product

from epidash import catalogue
from tests.benchmarks.report import show
from tests.browser.driver import Dashboard, chromium
from tests.servers import running
from tests.support import built_in

MOVES = 7
_WATCH = """() => {
  document.addEventListener("mouseup", () => { window.released = performance.now(); window.landed = {}; }, true);
  for (const name of ["outbreak", "plan", "plane"])
    document.querySelector(`#chart-${name} .js-plotly-plot`).on("plotly_afterplot", () => {
      if (window.landed) window.landed[name] ??= performance.now() - window.released;
    });
}"""


def moves(dashboard, slider, pixels):
    times = []
    for _ in range(MOVES):
        dashboard.drag(slider, pixels).page.wait_for_timeout(1200)
        landed = dashboard.page.evaluate("window.landed")
        times.append((max(landed["outbreak"], landed["plan"]), landed["plane"]))
    return [statistics.median(column) for column in zip(*times, strict=True)]


def run():
    rows = []
    with running() as server, chromium() as browser:
        for goal, model in product(("model", "net_benefit"), catalogue.MODEL_IDS):
            scenario = built_in(model, goal=goal)
            slider = scenario.model.label(scenario.model.file.featured[0])
            dashboard = Dashboard(browser, server.url).open(scenario.to_link())
            dashboard.page.evaluate(_WATCH)
            plots, plane = moves(dashboard, slider, -3)
            # The same moves again are answered from the server's cache.
            dashboard.click(f"Reset {slider}")
            redraw = moves(dashboard, slider, -3)[0]
            rows.append(
                [
                    model + ", net benefit" * (goal == "net_benefit"),
                    *(f"{each:.0f}" for each in (redraw, plots, plane)),
                    f"{plots / redraw:.2f}",
                    f"{plane / redraw:.2f}",
                ]
            )
            dashboard.page.context.close()
    show(
        ["Planning preset", "Cached redraw, ms", "Outbreak and plan, ms", "Plane, ms", "Plots, ratio", "Plane, ratio"],
        rows,
    )
