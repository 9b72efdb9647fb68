"""What changes between two plans, with what follows each of them counted."""

from dataclasses import replace

import numpy as np

from epidash.analysis.policy.plan import MODEL, Plan
from epidash.model.outcomes import DEATHS
from epidash.model.scenario import Scenario
from epidash.present.text.amounts import amount_of, duration, for_each_averted, number_of, price, telling_effect
from epidash.present.text.labels import day_name
from epidash.wording.messages import say

# Differences under this share of the totals are within the accuracy of a search.
_NOISE = 1e-3


def trade(change: str, scenario: Scenario, outcome: str, harm: float, cost: float) -> str:
    """`change` is the subject of the sentence, such as "Halving the budget"."""
    amount, money = amount_of(scenario, outcome, abs(harm)), price(scenario, abs(cost))
    if not harm and not cost:
        return say("{change} makes almost no difference.", change=change)
    if not harm and cost > 0:
        return say("{change} costs {money} more in all, with no change in harm.", change=change, money=money)
    if not harm:
        return say("{change} costs {money} less in all, with no change in harm.", change=change, money=money)
    if not cost and harm > 0:
        return say("{change} adds {amount}, at the same cost.", change=change, amount=amount)
    if not cost:
        return say("{change} averts {amount}, at the same cost.", change=change, amount=amount)
    if harm > 0 and cost > 0:
        return say("{change} adds {amount}, and costs {money} more in all.", change=change, amount=amount, money=money)
    if harm > 0:
        return say("{change} adds {amount}, and costs {money} less in all.", change=change, amount=amount, money=money)
    if cost > 0:
        return say(
            "{change} averts {amount}, and costs {money} more in all.", change=change, amount=amount, money=money
        )
    return say("{change} averts {amount}, and costs {money} less in all.", change=change, amount=amount, money=money)


def difference(before: float, after: float) -> float:
    return after - before if abs(after - before) > _NOISE * max(abs(before), abs(after)) else 0.0


def _change_in(outcome: str, before: Plan, after: Plan) -> tuple[float, float]:
    """And the share of it that remains between the optima which two recommendations round. That can be below 0."""
    change = difference(before.outcome.totals[outcome], after.outcome.totals[outcome])
    if not change or {before.kind, after.kind} != {"recommended"} or before.free is after.free:
        return change, 1.0
    return change, (after.free.totals[outcome] - before.free.totals[outcome]) / change


def between(change: str, before: Plan, after: Plan, outcome: str | None = None) -> str:
    scenario = after.scenario
    outcome = outcome or telling_effect(scenario)
    cost = difference(before.outcome.discounted_cost, after.outcome.discounted_cost)
    harm, unrounded_share = _change_in(outcome, before, after)
    # "No change in harm" must hold for what the plan is judged by, too.
    if not harm or number_of(scenario, outcome, abs(harm)) == "0" or unrounded_share < 0:
        outcome = scenario.effect
        harm, unrounded_share = _change_in(outcome, before, after)
    said = [trade(change, scenario, outcome, harm, cost)]
    if unrounded_share < 0.5:
        said.append(say("Most of that change in harm comes from keeping to whole weeks and round levels."))
    return " ".join(said)


def comparable(plan: Plan, other: Plan) -> bool:
    old, new = plan.scenario, other.scenario
    return old.model == new.model and old.currency == new.currency and old.preset == new.preset


def what_changed(before: Plan, after: Plan) -> str:
    """Empty where the two cannot be compared."""
    old, new = before.scenario, after.scenario
    answered = {before.status, after.status} == {"converged"}
    if not (comparable(before, after) and answered) or (old, before.aim) == (new, after.aim):
        return ""
    return between(change_name(old, new), before, after)


def change_name(old: Scenario, new: Scenario) -> str:
    if old == new:
        return say("Changing the aim")
    if replace(old, budget=new.budget) == new:
        if new.budget is None:
            return say("Lifting the budget")
        if old.budget and abs(new.budget / old.budget - 0.5) < 0.005:
            return say("Halving the budget")
        if old.budget and abs(new.budget / old.budget - 2) < 0.02:
            return say("Doubling the budget")
        return say("A budget of {budget}", budget=price(new, new.budget))
    return say("That change")


def best_value_gain(plan: Plan, recommended: Plan) -> str:
    """For a plan made for the model's own objective: what the aim of best value for money would change."""
    if {plan.status, recommended.status} != {"converged"}:
        return ""
    scenario, gain = plan.scenario, recommended.net_benefit - plan.net_benefit
    value = for_each_averted(scenario, scenario.willingness_to_pay)
    if gain < -_NOISE * abs(plan.net_benefit) and plan.outcome.excess > 0.01:
        return say("This plan breaks a limit after it ends. The plan of best value for money keeps to it throughout.")
    if gain <= 0.01 * abs(plan.net_benefit):
        return say("At {value}, aiming for best value for money would gain little over this plan.", value=value)
    change = between(say("Aiming for best value for money"), plan, recommended)
    return " ".join([change, say("Net gain: {gain}.", gain=price(scenario, gain))])


def waiting_cost(plan: Plan, later: Plan, days: int) -> str:
    """`later` is planned afresh for a start that many days later."""
    time = duration(days)
    if later.status == "infeasible":
        return say("After waiting {time}, no plan stays within the limits.", time=time)
    if {plan.status, later.status} != {"converged"}:
        return say("A search did not finish, so the cost of waiting {time} is not known.", time=time)
    used = np.flatnonzero(plan.solution.plan.any(axis=1))
    later_start = min((later.scenario.controls[name].start_day for name in plan.scenario.active_controls), default=0)
    outcome = DEATHS if DEATHS in plan.scenario.model.effects else telling_effect(plan.scenario)
    said = [between(say("Waiting {time}", time=time), plan, later, outcome)]
    if len(used) and used[0] >= later_start:
        said.append(say("The plan does nothing before {day} anyway.", day=day_name(plan.scenario, int(used[0]))))
    elif (
        plan.aim == MODEL
        and not plan.scenario.follow_up
        and difference(plan.outcome.totals[outcome], later.outcome.totals[outcome]) < 0
    ):
        said.append(say("That is no reason to wait: neither plan was made for its lasting effect."))
    if plan.kind == "recommended" and difference(plan.outcome.totals[outcome], later.outcome.totals[outcome]) < 0:
        said.append(say("That is no reason to wait: the same measures could be chosen without waiting."))
    return " ".join(said)


def alternative_line(plan: Plan) -> str:
    """Empty unless holding the outbreak down and softening it are close in value."""
    if (other := plan.alternative) is None:
        return ""
    if plan.holds_down:
        close, change = say("This plan holds the outbreak down; another is close in value."), say("Only softening it")
    else:
        close, change = say("This plan softens the outbreak; another is close in value."), say("Holding it down")
    return " ".join([close, between(change, plan, other)])
