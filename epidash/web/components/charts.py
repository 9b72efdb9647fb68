"""A chart in a card, with its summary in words and the buttons that save it or list its data."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Any

from babel import numbers
from dash import dcc, html

from epidash.present.charts.theme import Figure
from epidash.web.components.widgets import action, attributes
from epidash.web.protocol.exchange import Update
from epidash.web.protocol.names import Action
from epidash.wording.language import current_language, current_locale
from epidash.wording.messages import say

EMPTY_CHART: Figure = {"data": [], "layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}}}


@cache
def _graph_settings(language: str) -> Any:
    """Plotly gets the language's months and separators from here, so that it loads nothing for them."""
    locale = current_locale()
    months, days = locale.months["format"], locale.days["format"]
    spelling = {
        "months": [months["wide"][month] for month in range(1, 13)],
        "shortMonths": [months["abbreviated"][month] for month in range(1, 13)],
        "days": [days["wide"][day % 7] for day in range(-1, 6)],
        "shortDays": [days["abbreviated"][day % 7] for day in range(-1, 6)],
        "decimal": numbers.get_decimal_symbol(locale),
        "thousands": numbers.get_group_symbol(locale),
        "dayMonth": "%-d %b",
        "dayMonthYear": "%-d %b %Y",
    }
    look = {"displaylogo": False, "displayModeBar": False, "doubleClick": "autosize", "showTips": False}
    return look | {"locale": language, "locales": {language: {"dictionary": {}, "format": spelling}}}


def _summary(figure: Figure) -> str:
    meta = figure["layout"].get("meta") or {}
    return str(meta.get("summary") or meta.get("title", ""))


def chart_card(name: str, figure: Figure, *below: Any, title: str = "", height: int = 300) -> html.Section:
    layout = figure["layout"]
    size = {"height": layout.get("height", height), "width": layout.get("width")}
    settings = _graph_settings(current_language())
    graph = dcc.Graph(id={"chart": name}, figure=figure, config=settings, responsive=True, style=size)
    return _card(
        name, title or str(layout["meta"]["title"]), graph, below, summary=_summary(figure), wide="width" in layout
    )


def standing_chart(name: str, title: str, *below: Any, tools: Any = None) -> html.Section:
    """One that fills its card, and takes its figures from a pane's answers. assets/standing-charts.js draws it."""
    settings = json.dumps(_graph_settings(current_language()))
    return _card(name, title, html.Div(id={"standing": name}, **attributes(data_config=settings)), below, tools)


def _card(
    name: str, title: str, graph: Any, below: tuple[Any, ...], tools: Any = None, summary: str = "", wide: bool = False
) -> html.Section:
    saves = [
        action(say("Show the data as a table"), "chart_data", look="quiet"),
        action(say("Save as PNG"), "image", value="png", look="quiet"),
        action(say("Save as SVG"), "image", value="svg", look="quiet"),
    ]
    named = say("Data and pictures of “{title}”", title=title)
    menu = html.Details(
        [html.Summary("⋯", title=named, **attributes(aria_label=named)), html.Div(saves)], className="menu saves"
    )
    header = html.Header([html.H2(title), tools, menu])
    plot = html.Div(
        graph,
        className="plot scrolls" if wide else "plot",
        role="img",
        tabIndex=0 if wide else None,
        **attributes(aria_labelledby=f"summary-{name}"),
    )
    in_words = html.P(summary or title, id=f"summary-{name}", hidden=True)
    return html.Section([header, plot, in_words, *below], className="card chart", id=f"chart-{name}")


def chart_update(name: str, figure: Figure) -> Update:
    """The page takes the summary from the figure."""
    return Update({"standing": name}, {"figure": figure})


def click(name: Action, *, path: str = "", value: str = "", options: Mapping[str, Any] | None = None) -> dict[str, str]:
    """What a click on a point does, in the terms of `widgets.action`."""
    return {"action": name, "path": path, "value": value} | ({"options": json.dumps(options)} if options else {})


def with_clicks(figure: Figure, clicks: Mapping[str, Mapping[str, str]]) -> Figure:
    """`clicks` gives a `click` for the `customdata` of each point that has one."""
    return figure | {"layout": figure["layout"] | {"meta": figure["layout"]["meta"] | {"clicks": clicks}}}
