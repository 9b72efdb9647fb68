"""The Plan tab, which is the first view: the outbreak, the plan as a chart and in words, and the plane."""

import time
from collections.abc import Sequence
from itertools import islice
from typing import Any

import dash_mantine_components as dmc
from dash import html

from epidash.analysis.policy.plan import MODEL
from epidash.analysis.policy.plane import PlanePoint, plane_points
from epidash.model.scenario import Scenario
from epidash.present.charts.outcome import convergence_chart, outbreak_views
from epidash.present.charts.plan import outbreak_figure, plan_figure
from epidash.present.charts.plane import plane_figure
from epidash.present.tables.results import outcome_rows
from epidash.present.text.labels import comparator, point_label
from epidash.present.text.phases import phase_parts
from epidash.web.components.charts import chart_card, click, standing_chart, with_clicks
from epidash.web.components.widgets import action, attributes, card, note, option_groups, option_select, table
from epidash.web.protocol.cache import plane_of, planned
from epidash.web.protocol.panes import Answer, Form, Pane, Question
from epidash.web.protocol.view_state import ViewState, one_of
from epidash.wording.messages import message, say

_ON_VIEW = {"tab": "plan"}
# Each point of the curve of values is a search of its own, so they are shown as they come.
_SECONDS_BETWEEN_DRAWINGS = 1.0


def _first_view(question: Question) -> Answer:
    plan, options = question.plan, question.options
    lines = [html.Li([html.B(say("{when}:", when=when)), " ", what]) for when, what in phase_parts(plan)]
    nothing = say("No measures.") if plan.status == "converged" else say("There is no plan to show.")
    figures = {"outbreak": outbreak_figure(plan, options.view, options.log), "plan": plan_figure(plan)}
    return Answer(html.Ol(lines, id="phases") if lines else note(nothing), figures=figures)


def _points(question: Question) -> tuple[Sequence[PlanePoint], int | None]:
    """As many as are ready, and how many that is if there are more."""
    if question.plan.status == "infeasible":
        # No other plan keeps to the limits either, and the search for a way out needs the time.
        return list(islice(plane_points(question.plan), 2)), None
    if question.scenario.situation is None and not question.options.optimum:
        return plane_of(question.scenario, question.aim), None
    points, deadline = [], time.monotonic() + _SECONDS_BETWEEN_DRAWINGS
    for point in plane_points(question.plan, planned):
        points.append(point)
        if len(points) > question.done and point.kind == "value" and time.monotonic() > deadline:
            return points, len(points)
    return points, None


def _plane(question: Question) -> Answer:
    points, done = _points(question)
    others = {point.key: (point, point.scenario.to_link()) for point in points if point.kind != "on_view"}
    clicks = {key: click("adopt", value=link) for key, (_, link) in others.items()}
    buttons = [
        action(point_label(question.scenario, point), "adopt", value=link, look="chip")
        for point, link in others.values()
    ]
    hint = html.Summary(say("Click a point to adopt its plan, or choose from a list"))
    figure = with_clicks(plane_figure(question.plan, points), clicks)
    return Answer(html.Details([hint, html.Div(buttons, className="row")]), done, {"plane": figure})


def _search(question: Question) -> Answer:
    plan = planned(question.scenario, question.aim)
    solution = plan.free
    if not solution.sweeps:
        return Answer(note(say("There was nothing to choose, so no search was needed.")))
    gap = say(
        "The optimality condition is off by {gap}: that share of the objective could still be gained by the best "
        "change on every day at once.",
        gap=solution.gap,
    )
    method = say("The phases are fitted afterwards, starting from the plan that this search found.")
    notes = note(solution.advice, gap, "" if plan.aim == MODEL else method)
    parts = [chart_card("convergence", convergence_chart(solution), notes, height=240)]
    if solution.alternatives:
        about = say(
            "No small change improves any of these, yet they differ: typically one holds the outbreak down and "
            "another lets it run and softens it."
        )
        others = {say("Alternative {number}", number=at): each for at, each in enumerate(solution.alternatives, 1)}
        every = {say("First choice"): solution, **others, str(comparator(plan.scenario)): solution.doing_nothing}
        parts.insert(0, card(note(about), table(outcome_rows(every)), title=say("There is more than one good plan")))
    return Answer(parts)


def _draw_view(scenario: Scenario, options: ViewState) -> Any:
    views = outbreak_views(scenario)
    looks = {"comboboxProps": {"keepMounted": False, "width": 300}, **attributes(aria_label=say("Who to show"))}
    return option_select("view", "", views, one_of(options.view, views), **looks)


# The capacities are listed so that the choice is drawn again when the first one comes to lead it.
_VIEW = Form("view", _ON_VIEW, lambda scenario: [f"limits.capacity.{name}" for name in scenario.capacity], _draw_view)
_FIRST_VIEW = Pane(
    "first-view", _ON_VIEW, _first_view, ("view", "log"), "", ("outbreak", "plan"), leads=True, plain=True
)
_PLANE = Pane("plane", _ON_VIEW, _plane, working=message("Comparing plans…"), charts=("plane",), plain=True)
_SEARCH = Pane("search", _ON_VIEW | {"details": "search"}, _search)
FORMS, PANES = [_VIEW], [_FIRST_VIEW, _PLANE, _SEARCH]


def layout() -> list[Any]:
    log = dmc.Checkbox(id={"flag": "log"}, label=say("Log scale"), size="xs", checked=False)
    over_time = [
        standing_chart("outbreak", say("The outbreak"), tools=html.Div([_VIEW.slot(), log], className="row")),
        standing_chart("plan", say("The plan: how hard, and when")),
    ]
    beside = [
        card(_FIRST_VIEW.slot(), title=say("The plan in words"), look="in-words"),
        standing_chart("plane", say("Is it worth the money?"), _PLANE.slot()),
    ]
    first_view = html.Div([html.Div(over_time), html.Div(beside)], className="first-view")
    return [first_view, option_groups("details", {"search": (say("How the search went"), _SEARCH.slot())})]
