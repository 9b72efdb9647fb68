"""Results in plain words, shared by the page, the brief and the command line."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from epidash.analysis.comparison import INFEASIBLE, Comparison
from epidash.analysis.icer import DOMINATED, EXTENDEDLY_DOMINATED, FRONTIER
from epidash.analysis.probabilistic import Uncertainty
from epidash.analysis.timetable import date_of
from epidash.analysis.what_if import LimitWorth
from epidash.model.scenario import Scenario
from epidash.rounding import counted, figure, listed, percent, spoken
from epidash.solver.outcome import LimitUse, Outcome
from epidash.solver.search import LIMIT_SLACK
from epidash.solver.solution import Solution

EFFECTS = {"infected_days": "infected person-days", "infections": "infections", "deaths": "deaths"}
ONE_EFFECT = {"infected_days": "infected person-day", "infections": "infection", "deaths": "death"}
STATUSES = {
    FRONTIER: "On the frontier",
    DOMINATED: "Dominated",
    EXTENDEDLY_DOMINATED: "Extendedly dominated",
    INFEASIBLE: "Breaks a limit",
}
ICER_KEY = (
    "ICER is the extra spending for each extra unit averted, against the previous strategy on the frontier. "
    "Dominated: another strategy averts as much for less. Extendedly dominated: a mix of two others does."
)


class KeyFigure(NamedTuple):
    label: str
    value: str
    comparison: str


def day_name(scenario: Scenario, day: int) -> str:
    date = date_of(scenario, day)
    return f"{date.day} {date:%b %Y}" if date else f"day {day}"


def limit_name(scenario: Scenario, compartment: str | None) -> str:
    return "the budget" if compartment is None else f"the capacity for {scenario.model.label(compartment)}"


def telling_effect(scenario: Scenario) -> str:
    """The chosen effect, except that infections are easier to picture than person-days."""
    return "infections" if scenario.effect == "infected_days" and "infections" in scenario.model.effects else scenario.effect


def headline(solution: Solution, shown: Outcome | None = None) -> str:
    """`shown` is one of the solution's alternatives, if that is what the reader is looking at."""
    scenario, outcome = solution.scenario, shown or solution
    if solution.status == "not_converged":
        return "The search did not settle, so there is no answer for these values."
    if solution.status == "infeasible":
        misses = [_miss(scenario, use) for use in solution.limit_use if use.excess > LIMIT_SLACK]
        return f"No plan was found that meets the limits. The closest attempt {listed(misses)}."
    effect, span = telling_effect(scenario), f"Over {counted(scenario.horizon, 'day')}"
    if math.isclose(outcome.totals[effect], solution.doing_nothing.totals[effect], rel_tol=0.01):
        effect = scenario.effect
    before, after = solution.doing_nothing.totals[effect], outcome.totals[effect]
    by_hand = any(scenario.controls[name].plan is not None for name in scenario.strategy)
    if not outcome.plan.any():
        lead = "With no measures" if by_hand or not scenario.strategy else "The best plan uses no measure, and"
        return f"{lead} there are {spoken(before)} {EFFECTS[effect]} in {counted(scenario.horizon, 'day')}."
    plan = "this alternative" if outcome is not solution else "your plan" if by_hand else "the best plan"
    if spoken(before) == spoken(after) or not before:
        change = f"leaves {EFFECTS[effect]} at about {spoken(after)}"
    else:
        verb = "cuts" if after < before else "raises"
        change = f"{verb} {EFFECTS[effect]} by {percent(abs(after / before - 1))}, from {spoken(before)} to {spoken(after)}"
    return f"{span}, {plan} {change}, and costs {spoken(outcome.totals['spending'])}."


def _miss(scenario: Scenario, use: LimitUse) -> str:
    reached, ceiling = figure(use.reached, 4), figure(use.ceiling, 4)
    if use.compartment is None:
        return f"spends {reached} against a budget of {ceiling}"
    return f"peaks at {reached} in {scenario.model.label(use.compartment)} against a capacity of {ceiling}"


def key_figures(outcome: Outcome, nothing: Outcome, r0: float) -> list[KeyFigure]:
    scenario, spending = outcome.scenario, outcome.totals["spending"]
    effects = [name for name in ("infections", "deaths") if name in scenario.model.effects]
    pairs = {name.capitalize(): (outcome.totals[name], nothing.totals[name]) for name in effects}
    if scenario.model.infected:
        pairs["Most infected at once"] = outcome.infected.max(), nothing.infected.max()
    found = [KeyFigure(label, spoken(own), f"{spoken(without)} doing nothing") for label, (own, without) in pairs.items()]
    averted = nothing.harm - outcome.harm
    each = f"{spoken(spending / averted)} per {ONE_EFFECT[scenario.effect].removeprefix('infected ')} averted" if averted > 0 else "nothing averted"
    found.append(KeyFigure("Spending", spoken(spending), each))
    meaning = "cases from each case, unchecked" if math.isfinite(r0) else "see the Model tab"
    return [*found, KeyFigure("R0", figure(r0), meaning)]


def objective_note(scenario: Scenario) -> str:
    if scenario.goal == "net_benefit":
        return "Each plan minimises spending plus willingness to pay times the harm, so plan and ranking use the same money."
    note = "Each plan minimises the model's weighted objective. Prices only enter the comparison"
    return f"{note}{'' if scenario.budget is None else ' and the budget'}."


def value_verdict(comparison: Comparison) -> str:
    scenario, favoured = comparison.scenario, comparison.favoured
    if favoured is None:
        return "No strategy meets the limits."
    price = f"At {spoken(scenario.willingness_to_pay)} per {ONE_EFFECT[scenario.effect]} averted"
    unsettled = sum(not row.converged for row in comparison.strategies)
    doubt = f" {counted(unsettled, 'search')} did not settle, so this ranking may be wrong.".replace("searchs", "searches") if unsettled else ""
    return f"{price}, the best value is {favoured.name if favoured.controls else 'to do nothing'}.{doubt}"


def uncertainty_verdict(result: Uncertainty) -> str:
    scenario, row = result.scenario, result.comparison.strategies[result.best]
    share = result.decision.acceptability[result.at_price, result.best]
    return (
        f"At {spoken(scenario.willingness_to_pay)} per {ONE_EFFECT[scenario.effect]} averted, "
        f"{row.name if row.controls else 'doing nothing'} is the best choice on average, and wins in {percent(share)} "
        f"of {counted(len(result.cost) - result.failed, 'draw')}."
    )


def delay_verdict(days: Sequence[int], solved: Sequence[Solution]) -> str:
    """The slope over the first four weeks, or as many of them as have an answer."""
    scenario = solved[0].scenario
    known = [(day, each) for day, each in zip(days, solved, strict=False) if each.status == "converged"]
    missed = next((day for day, each in zip(days, solved, strict=False) if each.status == "infeasible"), None)
    too_late = "" if missed is None else f" Starting on {day_name(scenario, missed)}, no plan meets the limits."
    if len(known) < 2:
        return f"Too few start days have an answer to tell what waiting costs.{too_late}"
    (first, early), (last, late) = known[0], [known[1], *(each for each in known if each[0] <= known[0][0] + 28)][-1]
    last, late = known[1] if last == first else (last, late)
    effect = telling_effect(scenario)
    harm, money = ((late.totals[total] - early.totals[total]) * 7 / (last - first) for total in (effect, "spending"))
    if abs(harm) <= 1e-4 * early.totals[effect]:
        return f"Waiting up to {counted(last - first, 'day')} makes almost no difference to {EFFECTS[effect]}.{too_late}"
    return (
        f"Over the first {counted(last - first, 'day')}, each week of waiting {'adds' if harm > 0 else 'removes'} about "
        f"{spoken(abs(harm))} {EFFECTS[effect]}, and {'adds' if money > 0 else 'saves'} {spoken(abs(money))} in "
        f"spending.{too_late}"
    )


def worth_verdict(scenario: Scenario, worth: LimitWorth) -> str:
    name, unit = limit_name(scenario, worth.use.compartment), "unit of money" if worth.use.compartment is None else "place"
    harm = f"{'avert' if worth.harm <= 0 else 'add'} {spoken(abs(worth.harm))} {EFFECTS[scenario.effect]}"
    money = "" if worth.use.compartment is None else f" and {'save' if worth.spending <= 0 else 'cost'} {spoken(abs(worth.spending))} in spending"
    return f"{name[0].upper()}{name[1:]} binds. With one more {unit}, the best plan would {harm}{money}."
