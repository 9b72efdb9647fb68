"""The Model tab: what the model assumes, its thresholds and steady states, its paper, and its file."""

from collections.abc import Callable, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from epidash.analysis.dynamics.bifurcation import bifurcation, threshold_parameter
from epidash.analysis.dynamics.phase import phase_paths
from epidash.analysis.dynamics.reproduction import lasting_levels, levels_to_stop_growth
from epidash.analysis.papers.claims import AGREES, CLOSE
from epidash.analysis.policy.plan import VALUE, valued
from epidash.model.model import Model
from epidash.model.model_reader import model_warnings
from epidash.model.scenario import Scenario
from epidash.model.situation.reading import credits
from epidash.present.charts import model as model_charts
from epidash.present.charts.flow_diagram import flow_diagram
from epidash.present.tables.assumptions import parameter_rows
from epidash.present.tables.model import claim_rows, equilibrium_rows
from epidash.present.text import model as model_sentences
from epidash.present.text.labels import with_symbol
from epidash.present.text.results import values_note
from epidash.web.components.charts import chart_card
from epidash.web.components.widgets import (
    action,
    alert,
    card,
    grid,
    lead,
    note,
    option_select,
    option_tabs,
    row,
    table,
    upload,
)
from epidash.web.protocol.cache import analysed, leading
from epidash.web.protocol.names import Element
from epidash.web.protocol.panes import Answer, Form, Pane, Question
from epidash.web.protocol.view_state import ViewState
from epidash.wording.messages import Words, message, say

_HAMILTONIAN = message(
    "Derived from the flows. Each p is what one more person in that compartment adds to the objective from then on. "
    "In discrete time, p on the right is the next day's. Limits add multiplier terms, which are not shown."
)


def _typeset(lines: list[str]) -> html.Div:
    # The LaTeX is built from parsed formulas and checked names, never from a user's text.
    text = "\n\n".join(f"$$\n{line}\n$$" for line in lines)
    return html.Div(dcc.Markdown(text, mathjax=True), className="scrolls equations", tabIndex=0)


def _about(question: Question) -> Answer:
    scenario, model, file = question.scenario, question.scenario.model, question.scenario.model.file
    groups = "; ".join(str(model.words(group)) for group in model.groups)
    colours = note(
        say("Pink compartments count as infected. Short grey arrows are births, and deaths or other exits."),
        say("People are split into these groups: {groups}.", groups=groups) * bool(groups),
    )
    diagram = flow_diagram(model)
    width = {"--needed": f"{diagram['layout']['width']}px"}
    cue = html.P(say("Scroll sideways to see the whole diagram →"), className="hint scroll-cue", style=width)
    order = say("A value by group is listed in this order: {groups}.", groups=groups) * bool(groups)
    values = card(
        note(values_note(scenario), order, model_sentences.money_note(scenario)),
        table(parameter_rows(scenario)),
        note(*credits(scenario)),
        title=say("Values and their sources"),
        look="listed",
    )
    caveats = card(_listed(model, file.caveats) or note(say("The model file states none.")), title=say("Caveats"))
    errata = [card(_listed(model, file.errata), title=say("Slips in the paper"))] * bool(file.errata)
    return Answer(
        [
            lead(model.words(file.summary or file.title)),
            note(file.citation),
            alert(*model_warnings(model)),
            chart_card("flows", diagram, cue, colours),
            grid(caveats, *errata),
            values,
        ]
    )


def _listed(model: Model, texts: Sequence[str]) -> html.Ul | None:
    return html.Ul([html.Li(str(model.words(text))) for text in texts]) if texts else None


def _equations(question: Question) -> Answer:
    from epidash.analysis.symbolic import (
        latex as typesetting,  # SymPy is slow to import, and the first view does not need it.
    )

    scenario, model = valued(question.scenario) if question.aim == VALUE else question.scenario, question.scenario.model
    steps = say("One step is a day; everything on the right is taken on day t.") * model.discrete
    transit = say("A bracket marked t − τ is the flow that left that many days earlier.") * any(
        flow.delay for flow in model.flows
    )
    grouped = say("An equation with the index g holds for each group.") * bool(model.groups)
    adjoints: list[Any]
    if question.options.adjoints:
        lines = typesetting.adjoint_equations(scenario)
        adjoints = (
            [note(_HAMILTONIAN), _typeset(lines)]
            if lines
            else [note(say("This model is too large to write them out."))]
        )
    else:
        about = say("They give the worth of one more person in each compartment, which is what steers the search.")
        adjoints = [note(about), action(say("Derive them"), "options", options={"adjoints": True})]
    return Answer(
        [
            card(note(steps, transit, grouped), _typeset(typesetting.state_equations(model)), title=say("Equations")),
            card(
                note(say("The plan makes J as small as it can be.")),
                _typeset(typesetting.objective_equations(scenario)),
                title=say("Objective"),
            ),
            card(*adjoints, title=say("Adjoint equations")),
        ]
    )


def _thresholds(question: Question) -> Answer:
    from epidash.analysis.symbolic.r0 import r0_formula  # As above.

    scenario, analysis = question.scenario, analysed(question.scenario)
    parts: list[Any] = [lead(model_sentences.r0_verdict(analysis))]
    if analysis.r0 is None:
        return Answer([*parts, note(*analysis.notes)])
    formula = r0_formula(scenario)
    written = (
        [_typeset([formula]), note(say("A star marks a disease-free value.") * ("^*" in formula))]
        if formula
        else [note(say("R0 has no short formula in this model."))]
    )
    levels = model_sentences.stopping_levels(analysis, levels_to_stop_growth(scenario), lasting_levels(scenario))
    method = note(say("By the next-generation matrix, with no measures."), *analysis.notes)
    meaning = note(say("New cases from each case if things stayed as they are on that day."))
    charts = [chart_card("reproduction", model_charts.reproduction_chart(question.plan), meaning, height=400)]
    charts += [chart_card("elasticities", model_charts.elasticity_chart(analysis))] * bool(analysis.elasticities)
    stopping = card(html.Ul([html.Li(text) for text in levels]), title=say("Each measure alone, held constant"))
    return Answer([*parts, grid(card(*written, method, title="R0"), stopping), grid(*charts)])


def _equilibria(question: Question) -> Answer:
    scenario, analysis = question.scenario, analysed(question.scenario)
    states = card(
        table(equilibrium_rows(analysis)), note(*analysis.notes), title=say("Steady states, with no measures")
    )
    charts = [chart_card("phase", model_charts.phase_chart(phase_paths(scenario)), height=360)]
    if rates := leading(scenario):
        name = question.options.along
        name = name if name in rates else threshold_parameter(scenario, rates)
        diagram = bifurcation(scenario, name)
        picker = option_select(
            "along", say("As this changes"), {each: with_symbol(scenario.model, each) for each in rates}, name
        )
        words = note(model_sentences.bifurcation_verdict(scenario, diagram))
        charts.insert(0, chart_card("bifurcation", model_charts.bifurcation_chart(scenario, diagram), picker, words))
    return Answer([lead(model_sentences.equilibrium_verdict(analysis)), grid(*charts), states])


def _paper(question: Question) -> Answer:
    rows = claim_rows(question.scenario.model_id)
    if not rows.rows:
        return Answer(note(say("Only the five published models have a paper to be checked against.")))
    about = say(
        "Our figures are computed at the paper's values, whatever the sliders say. Agrees means within "
        "{agrees:percent}, and close within {close:percent}.",
        agrees=AGREES,
        close=CLOSE,
    )
    return Answer(
        card(
            note(question.scenario.model.file.citation, about),
            table(rows),
            title=say("The paper's figures and ours"),
            look="wordy",
        )
    )


def _draw_editor(scenario: Scenario, _: ViewState) -> Any:
    about = say(
        "Edit this model, paste your own, or open a file. It gets every tab that a built-in model gets, and travels in "
        "links and saved scenarios. The two examples in the model list are commented line by line. Using a model "
        "sets the sliders to its values; the browser's Back button undoes that."
    )
    editor = dmc.Textarea(
        id=Element.MODEL_TEXT.value,
        value=scenario.model.text,
        label=say("Model file"),
        spellCheck=False,
        debounce=True,
        className="editor",
    )
    buttons = row(
        action(say("Use this model"), "model_text", look="button primary"), upload("model", say("Open a model file"))
    )
    return card(note(about), buttons, editor, title=say("Your own model"))


_SECTIONS: dict[str, tuple[Words, Callable[[Question], Answer], tuple[str, ...]]] = {
    "about": (message("What it is"), _about, ()),
    "equations": (message("Equations"), _equations, ("adjoints",)),
    "thresholds": (message("R0 and thresholds"), _thresholds, ()),
    "equilibria": (message("In the long run"), _equilibria, ("along",)),
    "paper": (message("Against the paper"), _paper, ()),
}
_EDITOR = Form("editor", {"tab": "model", "section": "own"}, lambda _: [], _draw_editor)
FORMS = [_EDITOR]
PANES = [Pane(name, {"tab": "model", "section": name}, answer, uses) for name, (_, answer, uses) in _SECTIONS.items()]


def layout() -> dmc.Tabs:
    panels = {pane.name: (_SECTIONS[pane.name][0], pane.slot()) for pane in PANES}
    return option_tabs("section", panels | {"own": (say("Your own model"), _EDITOR.slot())})
