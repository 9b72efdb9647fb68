"""The lines under the headline that lead to another plan: a rival, a way out of a conflict, or fewer constraints."""

from dataclasses import replace
from typing import Any

from dash import html

from epidash.analysis.policy.plan import MODEL, Plan
from epidash.model.scenario import Scenario
from epidash.model.spans import span_starts
from epidash.present.text.changes import alternative_line
from epidash.present.text.what_if import conflict, conflict_offers
from epidash.web.components.widgets import action, row
from epidash.web.inputs.settings import delayable
from epidash.web.protocol.cache import planned, starting_point
from epidash.web.protocol.panes import Question, optimum_name
from epidash.wording.messages import say


def _line(*parts: Any) -> html.P:
    return html.P(list(parts), className="aside-line")


def ways_out(plan: Plan) -> Any:
    """When the limits conflict: what each would have to become, as a button."""
    if plan.status != "infeasible":
        return None
    offers = [
        action(label, "adopt", value=offer.applied_to(plan.scenario).to_link(), look="button primary")
        for label, offer in conflict_offers(plan)
    ]
    return html.Div([html.P(" ".join(conflict(plan))), row(*offers)], className="ways-out")


def other_plans(question: Question) -> list[Any]:
    plan, lines = question.plan, []
    if plan.kind == "yours":
        way_back = action(say("Let epidash choose"), "drop_timetables", look="chip")
        lines.append(_line(say("This plan follows a fixed timetable."), way_back))
    if rival := plan.alternative:
        adopt = action(say("Show that plan"), "adopt", value=_fixed(rival).to_link(), look="chip")
        lines.append(_line(alternative_line(plan), adopt))
    if question.aim == MODEL and (count := len(planned(question.scenario, MODEL).solution.alternatives)):
        lines.append(_optima(question.options.optimum, count))
    if chips := _hidden_settings(question.scenario):
        lines.append(_line(say("Also in force:"), *chips))
    return lines


def _fixed(plan: Plan) -> Scenario:
    """The scenario with this plan as its timetable."""
    scenario, timed = plan.scenario, {}
    for name in scenario.active_controls:
        levels = plan.solution.levels(name)
        days = span_starts(levels)
        timed[name] = replace(scenario.controls[name], plan=tuple((day, float(levels[day])) for day in days))
    return replace(scenario, controls=scenario.controls | timed)


def _optima(chosen: str, count: int) -> html.P:
    names = {optimum_name(number): say("Alternative {number}", number=number) for number in range(1, count + 1)}
    chosen = chosen if chosen in names else ""
    flips = [
        action(name, "options", options={"optimum": key or None}, look="chip", aria_pressed=str(key == chosen).lower())
        for key, name in ({"": say("First choice")} | names).items()
    ]
    table = action(
        say("Their outcomes"),
        "reveal",
        value="details-search",
        options={"tab": "plan", "details": ["search"]},
        look="chip",
    )
    return _line(say("The search found more than one good plan."), *flips, table)


def _hidden_settings(scenario: Scenario) -> list[Any]:
    """Those of closed groups that constrain the plan, so that none acts unseen."""
    usual, moved = starting_point(scenario), delayable(scenario)
    pairs = [(scenario.controls[name], usual.controls[name]) for name in scenario.active_controls]
    dated = len({scenario.controls[name].start_day for name in moved}) > 1
    every = [
        (dated or any(own.end_day != other.end_day for own, other in pairs), say("Start or end days"), "timing"),
        (any(own.min != other.min for own, other in pairs), say("Floors"), "timing"),
        (scenario.decision_interval != usual.decision_interval, say("Days between changes"), "method"),
        (scenario.method != usual.method or scenario.goal != usual.goal, say("Another method or objective"), "method"),
    ]
    return [
        action(text, "reveal", value=f"groups-{group}", options={"groups": [group]}, look="chip")
        for active, text, group in every
        if active
    ]
