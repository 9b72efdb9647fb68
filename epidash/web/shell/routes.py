"""The wiring between the page's scripts and the server. docs/design.md describes the exchange."""

import base64
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import flask
import orjson
from dash import ALL, ClientsideFunction, Dash, Input, State
from plotly.io.json import to_json_plotly

from epidash.analysis.policy.plan import Aim, Plan
from epidash.analysis.policy.plane import PlanePoint, plane_points
from epidash.export.formats import export
from epidash.export.report import Report, Sources, file_stem
from epidash.model.errors import InputError
from epidash.model.scenario import Scenario
from epidash.runtime.time_limit import StoppedError
from epidash.web.components.charts import EMPTY_CHART, chart_update
from epidash.web.components.widgets import alert
from epidash.web.protocol.cache import compared, confident, is_planned, judged, opened, plane_of, planned
from epidash.web.protocol.exchange import (
    ExportReply,
    ExportRequest,
    InputsRequest,
    PaneReply,
    PaneRequest,
    Update,
)
from epidash.web.protocol.guard import guarded
from epidash.web.protocol.language import remember_language, request_language
from epidash.web.protocol.names import ROUTE, Part
from epidash.web.protocol.panes import Pane, Question, aim_on_view
from epidash.web.protocol.traffic import TRAFFIC, BusyError
from epidash.web.shell import page
from epidash.web.shell.inputs_reply import reply_to_inputs
from epidash.web.tabs import headline
from epidash.web.tabs.uncertainty import chosen_draws
from epidash.wording.language import speaking
from epidash.wording.messages import say
from epidash.wording.numbers import capitalised

_PANES = {pane.name: pane for pane in page.PANES}
_LEADING = {pane.name for pane in page.PANES if pane.leads}


def reply_to_pane(pane: Pane, data: Any) -> PaneReply:
    scenario = None
    try:
        with guarded():
            request = PaneRequest.model_validate(data)
            scenario = opened(request.link)
            answer = pane.answer(Question(scenario, request.options, request.done))
    except InputError as error:
        if pane.leads:
            # The last good results stay on view, greyed, under the reason.
            updates = [headline.no_answer(scenario, error)] if pane is headline.ANSWER else []
            return PaneReply(updates, failed=True, blamed=(error.field, *error.related))
        problem = Update({"pane": pane.name}, {"children": alert(capitalised(str(error)), look="error")})
        emptied = [chart_update(name, EMPTY_CHART) for name in pane.charts]
        return PaneReply([problem, *emptied], failed=True)
    charts = [chart_update(name, figure) for name, figure in answer.figures.items()]
    content = Update({"pane": pane.name}, {"children": answer.children})
    return PaneReply([content, *answer.updates, *charts], answer.done)


def _known_answers(link: str, request: InputsRequest) -> dict[str, dict[str, Any]]:
    """Where nothing needs solving, the page is spared a second round trip. On any trouble it makes that trip."""
    answers = {}
    with suppress(BusyError, InputError), TRAFFIC.place():
        for name, options in request.leading.items():
            if name in _LEADING and is_planned(scenario := opened(link), aim_on_view(scenario, options)):
                answers[name] = vars(reply_to_pane(_PANES[name], {"link": link, "options": options}))
    return answers


def _report(question: Question, address: str) -> Report:
    """Of the plan on view. It compares strategies under uncertainty once the user has looked at that."""

    def plan_for(scenario: Scenario, aim: Aim) -> Plan:
        return question.plan if (scenario, aim) == (question.scenario, question.aim) else planned(scenario, aim)

    def points(scenario: Scenario, aim: Aim) -> Iterable[PlanePoint]:
        return plane_points(question.plan, planned) if question.options.optimum else plane_of(scenario, aim)

    sources = Sources(plan_for, plane=points, compared=compared, judged=judged, confident=confident)
    draws = chosen_draws(question.options) * question.options.uncertain
    return Report(question.scenario, draws, address, question.aim, sources)


def reply_to_export(data: Any) -> ExportReply:
    try:
        with guarded():
            request = ExportRequest.model_validate(data)
            scenario = opened(request.link)
            content = export(_report(Question(scenario, request.options), request.address), request.kind)
    except InputError as error:
        return ExportReply(problem=say("Nothing was exported: {reason}", reason=str(error)))
    return ExportReply(f"{file_stem(scenario)}.{request.kind}", base64.b64encode(content).decode())


def _as_json(reply: dict[str, Any]) -> bytes | str:
    def plain(value: Any) -> Any:
        return list(value) if isinstance(value, tuple) else value.to_plotly_json()

    try:
        return orjson.dumps(reply, plain, orjson.OPT_SERIALIZE_NUMPY)
    except TypeError:
        # Far slower, but it takes anything, such as half of a surrogate pair in a user's text.
        return str(to_json_plotly(reply, engine="json"))


def _reply(part: str) -> flask.Response:
    data = flask.request.get_json()
    with speaking(request_language(data.get("language") if isinstance(data, dict) else None)):
        reply: object
        if part == Part.INPUTS:
            reply = inputs = reply_to_inputs(data)
            if inputs.link and not inputs.refused:
                inputs.answers = _known_answers(inputs.link, InputsRequest.model_validate(data))
        elif part == Part.EXPORT:
            with TRAFFIC.place():
                reply = reply_to_export(data)
        else:
            with TRAFFIC.place():
                reply = reply_to_pane(_PANES.get(part) or flask.abort(404), data)
        return flask.Response(_as_json(vars(reply)), mimetype="application/json")


def connect(app: Dash) -> None:
    """Results travel by a route of their own, because a Dash callback cannot be aborted when a newer input comes."""

    def layout() -> Any:
        with speaking(request_language()):
            return page.layout(app.get_relative_path(f"/{ROUTE}"))

    app.layout = layout
    app.server.add_url_rule(f"/{ROUTE}<part>", view_func=_reply, methods=["POST"])
    for passing in (BusyError, StoppedError):
        # The page asks again after this status.
        app.server.register_error_handler(passing, lambda _: flask.Response(status=503))
    app.server.after_request(remember_language)
    app.clientside_callback(
        ClientsideFunction("epidash", "start"), Input("settings", "data"), prevent_initial_call=False
    )
    field = {"path": ALL, "form": ALL}
    handlers: dict[str, list[Any]] = {
        "edited": [Input({"input": ALL} | field, "value"), Input({"switch": ALL} | field, "checked")],
        "chosen": [Input({"option": ALL}, "value"), Input({"flag": ALL}, "checked")],
        "clicked": [Input({"chart": ALL}, "clickData")],
        "uploaded": [
            Input({"upload": ALL, "place": ALL}, "contents"),
            State({"upload": ALL, "place": ALL}, "filename"),
        ],
    }
    for function, watched in handlers.items():
        app.clientside_callback(ClientsideFunction("epidash", function), *watched)
