"""The outbreak and the measures of the plan on view, on one time axis that runs on after the plan."""

import math
from typing import Any

import numpy as np

from epidash.analysis.policy.plan import Plan
from epidash.analysis.tracking.reports import WEEK
from epidash.model.situation.reading import ceilings
from epidash.model.spans import span_starts
from epidash.present.charts.builders import annotation, axis, chart, line, time_axis, times, wrapped
from epidash.present.charts.counts import observed_weeks
from epidash.present.charts.outcome import (
    BY_STAGE,
    PLAN_TITLE,
    REPORTED,
    outbreak_chart,
    outbreak_views,
    plan_chart,
    viewed,
)
from epidash.present.charts.theme import FAINT, GREY, INK, SHADE, Figure, Trace, measure_style, see_through
from epidash.present.text.amounts import headcount
from epidash.present.text.labels import comparator, day_name
from epidash.present.text.levels import is_share, level_figure
from epidash.present.text.phases import phase_lines
from epidash.wording.messages import say

_LEFT_MARGIN = 58
# The peak without the plan runs off the top once it is this many times what has to be read.
_OFF_SCALE = 3.0
_MOST_STRIPS = 8
_HEIGHT_STEP = 1.12
# As shares of the time axis.
_ROOM_FOR_NAMES, _ROOM_FOR_A_LEVEL = 0.3, 0.09


def outbreak_figure(plan: Plan, view: str | None = None, logarithmic: bool = False) -> Figure:
    """After a failed search, only the outbreak without a plan is drawn."""
    scenario, nothing, views = plan.scenario, plan.doing_nothing, outbreak_views(plan.scenario)
    view = view if view in views else next(iter(views))
    outcome = plan.outcome if plan.status == "converged" else nothing
    figure = _on_the_time_axis(outbreak_chart(outcome, nothing, view, logarithmic), plan)
    if view == BY_STAGE:
        return figure
    layout, own, without = figure["layout"], viewed(outcome, view), viewed(nothing, view)
    curves = {str(comparator(scenario)): without} | ({say("With the plan"): own} if outcome.plan.any() else {})
    layout["meta"]["summary"] = " ".join(
        say(
            "{curve}: a peak of {peak} on {day}.",
            curve=name,
            peak=headcount(scenario, curve.max()),
            day=day_name(scenario, int(curve.argmax())),
        )
        for name, curve in curves.items()
    )
    observed = observed_weeks(scenario)[1] if view == REPORTED else ()
    readable = max(own.max(), ceilings(scenario).get(view, 0.0), *observed)
    if not logarithmic and 0 < _OFF_SCALE * readable < without.max():
        layout["yaxis"]["range"] = [0, top := _steady_top(1.5 * readable)]
        last_above = int(np.flatnonzero(without > top)[-1])
        day = min(last_above, _last_day_shown(plan))
        side = "left" if day < 0.6 * _last_day_shown(plan) else "right"
        text = say("↑ peaks at {peak}", peak=headcount(scenario, without.max()))
        at = times(scenario, [day])[0]
        layout["annotations"].append(
            annotation(text, at, 1, yref="paper", xanchor=side, yanchor="top", bgcolor="#ffffffcc")
        )
    return figure if logarithmic else _with_steady_height(figure)


def plan_figure(plan: Plan) -> Figure:
    """A strip for each measure where the plan has phases, and curves where it has not."""
    scenario, controls = plan.scenario, plan.solution.scenario.active_controls
    if plan.status != "converged" or not plan.solution.plan.any():
        words = say("No measures.") if plan.status == "converged" else say("There is no plan to show.")
        empty = line("", times(scenario, [0]), [np.nan]) | {"hoverinfo": "skip"}
        figure = chart(PLAN_TITLE, [empty], time_axis(scenario), axis("", visible=False), words, showlegend=False)
        _on_the_time_axis(figure, plan)["layout"]["annotations"] = [
            annotation(words, 0.5, 0.5, xref="paper", yref="paper")
        ]
        return figure
    if len(controls) > _MOST_STRIPS:
        controls = tuple(name for name in controls if plan.solution.levels(name).any())
    in_units = not all(is_share(scenario.model, name) for name in controls)
    stripped = (plan.phases is not None or in_units) and len(controls) <= _MOST_STRIPS
    figure = _strips(plan, controls) if stripped else _with_steady_height(plan_chart(plan.solution))
    figure["layout"]["meta"]["summary"] = " ".join(phase_lines(plan))
    return _on_the_time_axis(figure, plan, named=False)


def _steady_top(height: float) -> float:
    """A little above it, in steps, so that the axis holds still under a small move of a slider."""
    return float(_HEIGHT_STEP ** math.ceil(math.log(1.02 * height, _HEIGHT_STEP)))


def _with_steady_height(figure: Figure) -> Figure:
    heights = [height for each in figure["data"] for height in each["y"] if height is not None]
    if heights and min(heights) >= 0 < max(heights):
        figure["layout"]["yaxis"].setdefault("range", [0, _steady_top(max(heights))])
    return figure


def _plan_end(plan: Plan) -> int:
    """The first day from which nothing is done."""
    used = np.flatnonzero(plan.solution.plan.any(axis=1))
    return int(used[-1]) + 1 if len(used) and plan.status == "converged" else 0


def _last_day_shown(plan: Plan) -> int:
    """A little past the plan and past the outbreak, so that no quiet year squeezes them."""
    days = [_plan_end(plan) / (1 - _ROOM_FOR_NAMES), 28.0]
    for infected in (plan.outcome.infected, plan.doing_nothing.infected):
        days += [1.15 * day for day in np.flatnonzero(infected >= 0.01 * infected.max())[-1:]]
    # In steps, like the height.
    step = 4 * WEEK if max(days) > 16 * WEEK else WEEK
    return min(step * math.ceil(max(days) / step), len(plan.outcome.states) - 1)


def _on_the_time_axis(figure: Figure, plan: Plan, named: bool = True) -> Figure:
    layout, end, last = figure["layout"], _plan_end(plan), _last_day_shown(plan)
    first = min(observed_weeks(plan.scenario)[0] - WEEK, default=0)
    start, plan_end, finish = times(plan.scenario, (first, end, last))
    layout["xaxis"]["range"] = [start, finish]
    layout["yaxis"]["automargin"] = False
    layout["margin"] |= {"l": _LEFT_MARGIN, "autoexpand": True}
    layout.setdefault("annotations", [])
    if 0 < end < last:
        span = {"x0": plan_end, "x1": finish, "y0": 0, "y1": 1, "yref": "paper"}
        layout["shapes"] = [{"type": "rect", **span, "fillcolor": SHADE, "line": {"width": 0}, "layer": "below"}]
        if named:
            corner = {"yref": "paper", "xanchor": "right", "yanchor": "top"}
            layout["annotations"].append(annotation(say("After the plan"), finish, 0.9, xshift=-3, **corner))
    return figure


def _strips(plan: Plan, controls: tuple[str, ...]) -> Figure:
    """Each strip has its own axis, so that its trace holds true levels."""
    scenario, model, last = plan.scenario, plan.scenario.model, _last_day_shown(plan)
    traces: list[Trace] = []
    labels: list[dict[str, Any]] = []
    axes: dict[str, Any] = {}
    for row, name in enumerate(controls):
        levels, colour, number = (
            plan.solution.levels(name),
            measure_style(model, name)["color"],
            str(row + 1) * (row > 0),
        )
        starts = span_starts(levels)
        steps = line(
            model.named(name),
            times(scenario, [*starts, len(levels)]),
            [*levels[starts], 0.0],
            1.5,
            color=colour,
            shape="hv",
        )
        traces.append(steps | {"yaxis": f"y{number}", "fill": "tozeroy", "fillcolor": see_through(colour, 0.45)})
        top = max(scenario.controls[name].max, levels.max()) or 1.0
        domain = [1 - (row + 1) / len(controls), 1 - (row + 0.12) / len(controls)]
        look = {"showticklabels": False, "showgrid": False, "fixedrange": True, "zerolinecolor": FAINT, "anchor": "x"}
        form = {"tickformat": ".2~%", "hoverformat": ".2~%"} if is_share(model, name) else {}
        axes[f"yaxis{number}"] = axis("", domain=[max(domain[0], 0), domain[1]], range=[0, 1.04 * top], **look, **form)
        beside = {"yref": f"y{number}", "yanchor": "bottom"}
        title = annotation(
            "", 1, 0, INK if levels.any() else GREY, xref="paper", xanchor="right", align="right", **beside
        )
        labels.append(title | {"text": wrapped(model.label(name), _name_width(model.label(name)))})
        for first, end in zip(starts, [*starts[1:], len(levels)], strict=True):
            if levels[first] and end - first >= _ROOM_FOR_A_LEVEL * last:
                middle = times(scenario, [(first + end) // 2])[0]
                # Above a low bar, and inside a high one.
                height = float(levels[first]) if levels[first] <= 0.5 * top else 0.0
                labels.append(
                    annotation(level_figure(model, name, levels[first]), middle, height, INK, borderpad=0, **beside)
                )
    across = time_axis(scenario) | {"anchor": traces[-1]["yaxis"]}
    first_axis = axes.pop("yaxis")
    return chart(
        PLAN_TITLE, traces, across, first_axis, annotations=labels, showlegend=False, hovermode="closest", **axes
    )


def _name_width(name: str) -> int:
    """A phone has room for about 14 letters beside the strips, and a strip for two lines."""
    return next((width for width in (14, 18) if wrapped(name, width).count("<br>") < 2), 22)
