"""Small building blocks of the page. Text is always passed as text, never as markup."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from epidash.present.tables.table import Table
from epidash.web.protocol.names import Action
from epidash.wording.messages import Message, Words, say


def attributes(**named: Any) -> dict[str, Any]:
    """data_x and aria_x as data-x and aria-x, without the empty ones."""
    return {name.replace("_", "-"): value for name, value in named.items() if value}


def _worded(content: Any) -> Any:
    return str(content) if isinstance(content, Message) else content


def action(
    text: Any,
    name: Action,
    *,
    path: str = "",
    value: str = "",
    options: Mapping[str, Any] | None = None,
    label: str = "",
    look: str = "button",
    **more: Any,
) -> html.Button:
    """A button that assets/actions.js handles. `options` are set along with it, and None unsets one."""
    data = attributes(data_action=name, data_path=path, data_value=value, data_options=options and json.dumps(options))
    data |= attributes(aria_label=label, title=label, **more)
    return html.Button(_worded(text), type="button", className=look, **data)


def card(*children: Any, title: Words = "", look: str = "") -> html.Section:
    return html.Section([html.H2(str(title))] * bool(title) + [*children], className=f"card {look}")


def grid(*children: Any, look: str = "") -> html.Div:
    return html.Div(list(children), className=f"grid {look}")


def row(*children: Any) -> html.Div:
    return html.Div(list(children), className="row")


def lead(text: Words) -> html.P:
    return html.P(str(text), className="lead")


def note(*texts: Words) -> html.Div:
    return html.Div([html.P(str(text)) for text in texts if text], className="note")


def alert(*texts: Any, look: str = "warning") -> html.Div | None:
    """`look` is "warning", "error" or "notice"."""
    lines = [html.P(_worded(text)) for text in texts]
    return html.Div(lines, className=f"alert {look}", role="status" if look == "notice" else "alert") if texts else None


def progress(done: int | None, total: int) -> html.Label | None:
    if done is None:
        return None
    text = say("{done} of {total} worked out", done=done, total=total)
    return html.Label([html.Progress(value=str(done), max=total), text], className="progress")


def table(content: Table, marked: int | None = None, first_cells: Iterable[Any] = ()) -> html.Div:
    """`first_cells` replace the first column's text."""

    def cells(texts: list[Any], tag: Any) -> list[Any]:
        return [tag(text, className="number" if at in content.numeric else None) for at, text in enumerate(texts)]

    firsts = list(first_cells) or [texts[0] for texts in content.rows]
    marks: dict[str, Any] = {"className": "marked", "aria-current": "true"}
    body = [
        html.Tr(cells([first, *texts[1:]], html.Td), **(marks if at == marked else {}))
        for at, (first, texts) in enumerate(zip(firsts, content.rows, strict=True))
    ]
    whole = html.Table([html.Thead(html.Tr(cells(content.header, html.Th))), html.Tbody(body)])
    return html.Div(whole, className="scrolls", tabIndex=0)


def choice_list(choices: Mapping[str, Words]) -> list[dict[str, str]]:
    return [{"value": value, "label": str(label)} for value, label in choices.items()]


def option_select(name: str, label: Words, choices: Mapping[str, Words], value: str | None, **more: Any) -> dmc.Select:
    looks: dict[str, Any] = {"size": "xs", "allowDeselect": False, "comboboxProps": {"keepMounted": False}}
    return dmc.Select(
        id={"option": name}, label=str(label) or None, data=choice_list(choices), value=value, **looks | more
    )


def option_chip(text: Words, name: str, value: str | None, pressed: bool) -> html.Button:
    return action(text, "options", options={name: value}, look="chip", aria_pressed=str(pressed).lower())


def option_tabs(name: str, panels: Mapping[str, tuple[Words, Any]], variant: str = "pills") -> dmc.Tabs:
    """`panels` maps each value of the option to a title and its content."""
    tabs = dmc.TabsList([dmc.TabsTab(str(title), value=value) for value, (title, _) in panels.items()])
    contents = [
        dmc.TabsPanel(content, value=value, className=f"panel-{name}-{value}") for value, (_, content) in panels.items()
    ]
    return dmc.Tabs(
        [tabs, *contents],
        id={"option": name},
        value=next(iter(panels)),
        variant=variant,
        keepMountedMode="display-none",
        className=f"tabs-{name}",
    )


def option_groups(name: str, groups: Mapping[str, tuple[Words, Any]]) -> dmc.Accordion:
    """Closed groups. The option lists those that are open."""
    items = [
        dmc.AccordionItem(
            [dmc.AccordionControl(str(title)), dmc.AccordionPanel(content)], value=value, id=f"{name}-{value}"
        )
        for value, (title, content) in groups.items()
    ]
    return dmc.Accordion(
        items, id={"option": name}, value=[], multiple=True, transitionDuration=0, keepMountedMode="display-none"
    )


def upload(kind: str, text: Words, look: str = "button", place: str = "") -> dcc.Upload:
    """`kind` is "data", "scenario" or "model". A second button of one kind needs a `place` to tell it apart."""
    button = html.Button(str(text), type="button", className=look)
    return dcc.Upload(button, id={"upload": kind, "place": place}, className="upload")
