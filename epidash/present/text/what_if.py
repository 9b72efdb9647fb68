"""The answers to the What if questions in plain words."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from epidash.analysis.economics.comparison import Comparison
from epidash.analysis.economics.subsets import Controls
from epidash.analysis.policy.limit_worth import LimitWorth
from epidash.analysis.policy.plan import MODEL, Plan
from epidash.model.outcomes import DEATHS, SPENDING
from epidash.model.scenario import Scenario
from epidash.present.text.amounts import duration, for_each_averted, headcount, price, telling_effect
from epidash.present.text.changes import between, change_name, difference, trade, waiting_cost
from epidash.present.text.labels import day_name
from epidash.present.text.results import value_verdict
from epidash.solver.results.conflict import Relaxation
from epidash.solver.results.outcome import LimitUse
from epidash.wording.messages import say

# Fitting a plan to phases can cost this share of its net benefit, so a smaller lead says nothing.
_ALIKE = 0.01
_NOTABLE = 0.02


class Variant(NamedTuple):
    """The plan for one value of an input."""

    value: float
    label: str
    plan: Plan


def conflict(plan: Plan) -> list[str]:
    """What each limit would have to become, with the others held. Empty unless they conflict."""
    if plan.status != "infeasible":
        return []
    said = [_needed(plan.scenario, each) for each in plan.relaxations if each.least is not None]
    return said or [say("Loosening one limit is not enough. Loosen several, allow stronger measures or start earlier.")]


def _needed(scenario: Scenario, relaxation: Relaxation) -> str:
    needed = relaxation.offered or relaxation.least or 0.0
    if relaxation.key is None:
        asked, budget = price(scenario, relaxation.ceiling), price(scenario, needed)
        if len(scenario.capacity) != 1:
            return say("It takes a budget of {needed}, not {budget}.", needed=budget, budget=asked)
        ((key, most),) = scenario.capacity.items()
        return say(
            "Keeping “{name}” under {ceiling} takes a budget of {needed}, not {budget}.",
            name=scenario.model.label(key),
            ceiling=headcount(scenario, most),
            needed=budget,
            budget=asked,
        )
    name = scenario.model.label(relaxation.key)
    peak, ceiling = headcount(scenario, needed), headcount(scenario, relaxation.ceiling)
    if scenario.budget is None:
        return say(
            "The lowest peak of “{name}” is {peak}, against a limit of {ceiling}.",
            name=name,
            peak=peak,
            ceiling=ceiling,
        )
    return say(
        "With this budget the lowest peak of “{name}” is {peak}, against a limit of {ceiling}.",
        name=name,
        peak=peak,
        ceiling=ceiling,
    )


def conflict_offers(plan: Plan) -> list[tuple[str, Relaxation]]:
    """The label of a button for each change that is known to give a plan."""
    scenario, offers = plan.scenario, []
    for each in plan.relaxations if plan.status == "infeasible" else ():
        if each.offered is None:
            continue
        if each.key is None:
            offers.append((say("Raise the budget to {budget}", budget=price(scenario, each.offered)), each))
        else:
            name, peak = scenario.model.label(each.key), headcount(scenario, each.offered)
            offers.append((say("Allow a peak of {peak} in “{name}”", name=name, peak=peak), each))
    return offers


def harms_shown(scenario: Scenario) -> list[str]:
    """Deaths where they are counted, then the easiest to picture of what the plan is judged by."""
    return list(dict.fromkeys([*[DEATHS] * (DEATHS in scenario.model.effects), telling_effect(scenario)]))


def extra_cost(plan: Plan, other: Plan) -> float:
    return difference(plan.outcome.discounted_cost, other.outcome.discounted_cost)


def extra_benefit(plan: Plan, other: Plan) -> float:
    """At the first plan's value of health."""
    value = plan.scenario.willingness_to_pay
    own, others = (value * each.outcome.discounted_harm + each.outcome.discounted_cost for each in (plan, other))
    return -difference(own, others)


def worth_saying(plan: Plan, own: float, variants: Sequence[Variant]) -> list[Variant]:
    """The first two. If the first does no harm, the second is the nearest to the value on view that does."""
    notable = [each for each in variants if each.plan.status != plan.status or _does_harm(plan, each.plan)]
    if not notable or notable[0] is variants[0]:
        return list(variants[:2])
    return [variants[0], min(notable, key=lambda each: abs(each.value - own))]


def _does_harm(plan: Plan, other: Plan) -> bool:
    """Before the rounding into phases too, which alone can move deaths by a few percent."""
    harm, pairs = harms_shown(plan.scenario)[0], [(plan.outcome, other.outcome), (plan.free, other.free)]
    return all(after.totals[harm] > (1 + _NOTABLE) * before.totals[harm] for before, after in pairs)


def against(change: str, plan: Plan, other: Plan) -> str:
    """What going from `plan` to `other` does. `change` is the subject of the sentence."""
    if other.status == "infeasible":
        return say("{change} leaves no plan within the limits.", change=change)
    if plan.status == "infeasible" and other.status == "converged":
        return say("{change} gives a plan within the limits.", change=change)
    if {plan.status, other.status} != {"converged"}:
        return say("{change}: a search did not finish, so the effect is not known.", change=change)
    return between(change, plan, other, harms_shown(plan.scenario)[0])


def wait_verdict(plan: Plan, later: Plan, days: int) -> str:
    if plan.status == "infeasible":
        return against(say("Waiting {time}", time=duration(days)), plan, later)
    return waiting_cost(plan, later, days)


def budget_verdict(plan: Plan, other: Plan) -> str:
    return against(change_name(plan.scenario, other.scenario), plan, other)


def variants_note(plan: Plan) -> str:
    counted = say(
        "Figures run to {day}. Net benefit is the worth of the harm averted, at {value}, less the cost in all.",
        day=day_name(plan.scenario, len(plan.outcome.states) - 1),
        value=for_each_averted(plan.scenario, plan.scenario.willingness_to_pay),
    )
    if plan.aim == MODEL:
        how = say("Each plan is made for the model's own objective, so it need not be good value, nor last.")
    else:
        how = say("Each plan keeps to whole weeks and round levels, so small differences can go either way.")
    return " ".join([counted, how])


def limit_state(plan: Plan, key: str | None) -> str:
    """How much of the budget, or of the quantity of that `key`, the plan uses."""
    scenario = plan.scenario
    if plan.status != "converged":
        return ""
    if key is not None:
        peak = headcount(scenario, plan.outcome.peak(key))
        return say("Under this plan, “{name}” peaks at {peak}.", name=scenario.model.label(key), peak=peak)
    spent = price(scenario, plan.outcome.totals[SPENDING])
    if scenario.budget is None:
        return say("No budget is set. This plan spends {spent}.", spent=spent)
    return say("This plan spends {spent} of {budget}.", spent=spent, budget=price(scenario, scenario.budget))


def worth_verdict(plan: Plan, use: LimitUse, worth: LimitWorth | None) -> str:
    """The shadow price of a limit that binds."""
    if worth is None:
        return ""
    scenario, more = plan.free.scenario, 0.01 * use.ceiling or 1.0
    change = say("Raising this limit by 1%") if use.ceiling else say("Raising this limit to 1")
    margin = say(
        "At the margin, with finely adjusted measures, up to {day}:", day=day_name(scenario, scenario.last_day)
    )
    return " ".join([margin, trade(change, scenario, scenario.effect, more * worth.harm, more * worth.cost)])


def given_up(plan: Plan, freer: Plan) -> str:
    """What `plan` gives up, as a share of what a freer plan gains over doing nothing, by the aim of both."""
    gain = freer.solution.doing_nothing.objective - freer.solution.objective
    if {plan.status, freer.status} != {"converged"} or gain <= 0:
        return ""
    loss = (plan.solution.objective - freer.solution.objective) / gain
    if loss <= 0:
        return ""
    if plan.aim == MODEL and loss > 1:
        return say("By the model's own objective, that is worse than doing nothing.")
    if plan.aim == MODEL:
        return say("By the model's own objective, that gives up {share:percent} of the gain.", share=loss)
    if loss > 1:
        return say("That costs more than the health it saves is worth.")
    return say("That gives up {share:percent} of the net benefit.", share=loss)


def without_each(plan: Plan, plans: Mapping[Controls, Plan]) -> list[str]:
    """What leaving out each measure does, for those whose plans are in `plans`."""
    scenario, said = plan.scenario, []
    for name in scenario.strategy:
        other, label = plans.get(tuple(each for each in scenario.strategy if each != name)), scenario.model.label(name)
        if other is plan:
            said.append(say("The plan does not use “{measure}”.", measure=label))
        elif other:
            said.append(against(say("Leaving out “{measure}”", measure=label), plan, other))
    return said


def mixes_verdict(plan: Plan, comparison: Comparison) -> str:
    scenario, favoured = plan.scenario, comparison.favoured
    if favoured is None or plan.status != "converged" or not all(row.converged for row in comparison.strategies):
        return value_verdict(comparison)
    value = for_each_averted(scenario, scenario.willingness_to_pay)
    gain = favoured.net_benefit(scenario.willingness_to_pay) - plan.net_benefit
    if gain <= _ALIKE * abs(plan.net_benefit):
        return say("At {value}, none of these mixes gains noticeably more than this plan.", value=value)
    return say(
        "At {value}, “{strategy}” has a net benefit {gain} higher than this plan's.",
        value=value,
        strategy=favoured.name,
        gain=price(scenario, gain),
    )
