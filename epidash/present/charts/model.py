"""Reproduction numbers, elasticities, bifurcations and phase portraits."""

import numpy as np

from epidash.analysis.dynamics.bifurcation import Bifurcation
from epidash.analysis.dynamics.effective import effective_numbers
from epidash.analysis.dynamics.summary import Analysis
from epidash.analysis.policy.plan import Plan
from epidash.model.ranges import slider_for
from epidash.model.scenario import Scenario
from epidash.present.charts.builders import axis, chart, line, time_axis, times, trace, wrapped
from epidash.present.charts.theme import ALARM, GREY, INK, Figure, series_style
from epidash.present.text.labels import (
    WITH_PLAN,
    comparator,
    with_symbol,
)
from epidash.wording.messages import message, say

_MOST_BARS = 14
_LINE_HEIGHT = 16


def reproduction_chart(plan: Plan) -> Figure:
    scenario, acts = plan.scenario, plan.status == "converged" and plan.outcome.plan.any()
    days, without = effective_numbers(plan.doing_nothing)
    across = times(scenario, days)
    traces = [
        line(comparator(scenario), across, without, 2, color=GREY, dash="dash"),
        *([line(WITH_PLAN, across, effective_numbers(plan.outcome)[1], 3, color=INK)] if acts else []),
        line(message("Below 1, it shrinks"), [across[0], across[-1]], [1, 1], 1.5, color=ALARM, dash="dot"),
    ]
    cases = axis(message("New cases from each case"), rangemode="tozero")
    return chart(message("The effective reproduction number"), traces, time_axis(scenario), cases)


def elasticity_chart(analysis: Analysis) -> Figure:
    ranked = analysis.to_frame().query("elasticity != 0").head(_MOST_BARS)[::-1]
    labels = [wrapped(with_symbol(analysis.scenario.model, name), 26) for name in ranked["parameter"]]
    colours = [series_style(int(size > 0))["color"] for size in ranked["elasticity"]]
    bars = trace(
        message("Elasticity"), ranked["elasticity"], labels, type="bar", orientation="h", marker={"color": colours}
    )
    axes = axis(""), axis("", type="category", showgrid=False)
    # On a phone the bars' names leave half the width.
    axes[0]["title"]["text"] = wrapped(say("% change in R0 for 1% more"), 22)
    lines = max((label.count("<br>") + 1 for label in labels), default=1)
    height = max(440, 90 + _LINE_HEIGHT * lines * len(labels))
    return chart(message("What moves R0 most"), [bars], *axes, showlegend=False, hovermode="closest", height=height)


def bifurcation_chart(scenario: Scenario, diagram: Bifurcation) -> Figure:
    traces, name = [], diagram.parameter
    for index, branch in enumerate(diagram.branches):
        for stable, dash in ((True, "solid"), (False, "dash")):
            infected = np.where(branch.stable == stable, branch.infected, np.nan)
            if np.isfinite(infected).any():
                title = (
                    message("{state}, stable", state=branch.name)
                    if stable
                    else message("{state}, unstable", state=branch.name)
                )
                curve = line(title, diagram.values, infected, color=series_style(index)["color"], dash=dash)
                traces.append(curve | {"uid": f"{branch.code}-{dash}"})
    top = max((np.nan_to_num(branch.infected).max() for branch in diagram.branches), default=0) or 1
    traces.append(
        line(message("Current value"), [scenario.parameters[name]] * 2, [0, top], 1.5, color=GREY, dash="dot")
    )
    if diagram.threshold is not None:
        traces.append(trace("R0 = 1", [diagram.threshold], [0], mode="markers", marker={"color": ALARM, "size": 10}))
    scale = "log" if slider_for(scenario, name).logarithmic and diagram.values[0] > 0 else "linear"
    across = axis(with_symbol(scenario.model, name), type=scale, exponentformat="e")
    return chart(
        message("Where the outbreak settles"),
        traces,
        across,
        axis(message("Infected in the long run")),
        hovermode="closest",
    )


def phase_chart(paths: list[tuple[np.ndarray, np.ndarray]]) -> Figure:
    traces = [
        line(message("Other starts"), *path, 1.5, color=GREY) | {"showlegend": index == 0, "legendgroup": "others"}
        for index, path in enumerate(paths[1:])
    ]
    traces += [line(message("From your starting values"), *path, 3, color=INK) for path in paths[:1]]
    for name, at, symbol in ((message("Start"), 0, "circle-open"), (message("End"), -1, "circle")):
        ends = [susceptible[at] for susceptible, _ in paths], [infected[at] for _, infected in paths]
        traces.append(trace(name, *ends, mode="markers", marker={"color": INK, "size": 8, "symbol": symbol}))
    return chart(
        message("Paths with no measures"),
        traces,
        axis(message("Susceptible")),
        axis(message("Infected")),
        hovermode="closest",
    )
