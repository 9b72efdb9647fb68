"""The page's frame, and the list of its parts."""

from collections.abc import Iterator
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from epidash.model.size_limits import MAX_LINK_CHARACTERS, MAX_SCENARIO_BYTES
from epidash.present.charts.theme import FONT
from epidash.web.components.widgets import action, option_tabs
from epidash.web.inputs import picker, sidebar
from epidash.web.limits import MAX_UPLOAD_BYTES
from epidash.web.protocol import names, view_state
from epidash.web.protocol.exchange import PaneSettings, Settings
from epidash.web.protocol.names import Element
from epidash.web.protocol.panes import Form, Pane
from epidash.web.protocol.script_words import SCRIPT_WORDS
from epidash.web.shell import header
from epidash.web.tabs import compare, headline, model, plan, uncertainty
from epidash.web.tabs.data import layout as data
from epidash.web.tabs.what_if import layout as what_if
from epidash.wording.language import current_language
from epidash.wording.messages import Message, message, say

# The keys appear in stored links.
_TABS: dict[str, tuple[Message, Any]] = {
    "plan": (message("Plan"), plan),
    "compare": (message("Compare"), compare),
    "what-if": (message("What if"), what_if),
    "uncertainty": (message("How sure"), uncertainty),
    "data": (message("Your data"), data),
    "model": (message("Model"), model),
}
_PARTS = [headline, *(tab for _, tab in _TABS.values())]
FORMS: list[Form] = [header.NAME, *sidebar.FORMS, *(form for part in _PARTS for form in part.FORMS)]
PANES: list[Pane] = [pane for part in _PARTS for pane in part.PANES]

_BLUES = ["#eef4fb", "#dbe6f3", "#b5cbe6", "#8caed8", "#6a96cc", "#3d6ea8", "#1f4e85", "#1a4372", "#14304f", "#0e2238"]
_THEME: Any = {
    "fontFamily": FONT,
    "primaryColor": "navy",
    "colors": {"navy": _BLUES},
    "defaultRadius": "sm",
    "cursorType": "pointer",
}


def _tab_choices(node: Any) -> Iterator[tuple[str, list[str]]]:
    """Each row of tabs with its values, the default first."""
    if isinstance(node, dmc.Tabs):
        yield node.id["option"], [panel.value for panel in node.children[1:]]
    children = node if isinstance(node, list) else getattr(node, "children", None)
    for child in children if isinstance(children, list) else [children] * (children is not None):
        yield from _tab_choices(child)


def _settings(tabs: dmc.Tabs, route: str) -> Settings:
    of_plan = view_state.options_marked(view_state.FOR_THE_PLAN)
    return Settings(
        route=route,
        parts={part.name.lower(): part.value for part in names.Part},
        elements={element.name.lower(): element.value for element in Element},
        loads=list(names.LOADS),
        forms={form.name: form.when for form in FORMS},
        panes={
            pane.name: PaneSettings(
                when=pane.when,
                uses=[*of_plan, *pane.uses],
                charts=list(pane.charts),
                leads=pane.leads,
                follows=pane.follows,
            )
            for pane in PANES
        },
        choices=dict(_tab_choices(tabs)),
        in_address=view_state.options_marked(view_state.IN_ADDRESS),
        form_options=view_state.options_marked(view_state.FOR_FORMS),
        export_options=view_state.options_marked(view_state.FOR_EXPORTS),
        of_one_scenario=view_state.options_marked(view_state.OF_ONE_SCENARIO),
        former_views=view_state.FORMER_VIEWS,
        leads_elsewhere=picker.LEADS_ELSEWHERE,
        reading_prefix=names.READING_PREFIX,
        most_pins=names.MOST_PINS,
        most_bytes={
            "data": MAX_UPLOAD_BYTES,
            "scenario": MAX_SCENARIO_BYTES,
            "model": MAX_SCENARIO_BYTES,
            "link": MAX_LINK_CHARACTERS,
        },
        language=current_language(),
        language_parameter=names.LANGUAGE_PARAMETER,
        words={name: str(words) for name, words in SCRIPT_WORDS.items()},
    )


def layout(route: str) -> dmc.MantineProvider:
    """In the current language. `route` is where the page sends its requests."""
    tabs = option_tabs("tab", {name: (str(title), tab.layout()) for name, (title, tab) in _TABS.items()}, "default")
    connection = [html.P(id=Element.CONNECTION.value, role="alert"), action(say("Try again"), "try_again")]
    messages = [
        html.Div(connection, className="alert error connection"),
        html.Div([], id=Element.PROBLEMS.value),
        html.Div(id=headline.NO_ANSWER),
    ]
    results = html.Main(
        [html.Div(messages, className="messages"), headline.layout(), tabs], id=Element.RESULTS.value, tabIndex=-1
    )
    jumps = [action(say("Results"), "reveal", value="results"), action(say("Inputs"), "reveal", value="inputs")]
    frame = [
        action(say("Skip to the results"), "reveal", value="results", look="button skip"),
        header.layout(),
        html.Div([sidebar.layout(), results], className="columns"),
        html.Nav(jumps, className="jumps"),
        html.Div(id=Element.TOAST.value, role="status"),
        *header.dialogs(),
        dcc.Store("settings", data=_settings(tabs, route).model_dump()),
    ]
    return dmc.MantineProvider(frame, theme=_THEME, forceColorScheme="light")
