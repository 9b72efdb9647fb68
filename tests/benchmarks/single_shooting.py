"""`recommend` against one single-shooting descent, with CasADi's gradients and SciPy's L-BFGS-B, in CPU time."""

import statistics
import sys
from functools import partial

import casadi
import numpy as np
from scipy.optimize import minimize

from epidash import Scenario, recommend, solve
from tests.benchmarks.multiple_shooting import OPERATIONS
from tests.benchmarks.native import native
from tests.benchmarks.one_descent import one_descent
from tests.benchmarks.report import cpu_seconds, milliseconds, show
from tests.support import reference


def day_function(scenario, planned):
    """(state, controls) -> (next state, that day's cost), by one RK4 step. The rates do not depend on the day."""
    model, names = scenario.model, list(scenario.model.compartments)
    state, controls = casadi.SX.sym("x", len(names)), casadi.SX.sym("u", len(model.controls))
    given = {name: casadi.SX(value) for name, value in scenario.parameters.items()}
    given |= {name: controls[at] * planned for at, name in enumerate(model.controls)}

    def slope(x):
        values = model.with_terms(given | {name: x[at] for at, name in enumerate(names)}, OPERATIONS)
        change = casadi.SX.zeros(len(names) + 1)
        for flow in model.flows:
            rate = flow.rate.fold(values, OPERATIONS)
            for name, sign in ((flow.origin, -1), (flow.to, 1)):
                if name:
                    change[names.index(name)] += sign * rate
        for name, outcome in model.outcomes.items():
            price = (model.row(name) in model.money_rows) + scenario.willingness_to_pay * (name == scenario.effect)
            change[-1] += price * outcome.rate.fold(values, OPERATIONS)
        return change

    x = casadi.vertcat(state, 0)
    k1 = slope(x)
    k2 = slope(x + k1 / 2)
    k3 = slope(x + k2 / 2)
    x += (k1 + 2 * k2 + 2 * k3 + slope(x + k3)) / 6
    return casadi.Function("planned" if planned else "after", [state, controls], [x[:-1], x[-1]], {"cse": True})


class SingleShooting:
    """A level for each control in each decision interval, on one RK4 step a day."""

    def __init__(self, scenario):
        horizon, interval, width = scenario.horizon, scenario.decision_interval, len(scenario.controls)
        starts = np.arange(0, horizon, interval)
        measures = scenario.controls.items()
        tops = [each.max * (name in scenario.active_controls) * (starts >= each.start_day) for name, each in measures]
        self.upper = np.ravel(tops, "F")
        point = casadi.MX.sym("levels", len(self.upper))
        daily = casadi.reshape(point, width, -1)[:, np.arange(horizon) // interval]
        states, costs = day_function(scenario, 1).mapaccum(horizon)(list(scenario.initial.values()), daily)
        later = day_function(scenario, 0).mapaccum(scenario.follow_up)(states[:, -1], 0)[1]
        discounts = np.exp(-scenario.discount * (np.arange(scenario.last_day) + 0.5) / 365)
        objective = casadi.mtimes(casadi.horzcat(costs, later), discounts)
        self.interpreted = casadi.Function("objective", [point], [objective, casadi.gradient(objective, point)])
        self.compiled = native(self.interpreted)

    def descend(self):
        """From half effort, with SciPy's own tolerances. Gives the objective, and the number of gradients."""
        scale = float(self.compiled(self.upper / 2)[0])

        def scaled(point):
            objective, gradient = self.compiled(point)
            return float(objective) / scale, gradient.full().ravel() / scale

        found = minimize(scaled, self.upper / 2, jac=True, method="L-BFGS-B", bounds=[(0, top) for top in self.upper])
        return found.fun * scale, found.nfev


def measured(case):
    scenario = Scenario.from_dict(case["scenario"] | {"model": "outbreak"})
    peer, best = SingleShooting(scenario), solve(scenario).objective
    objective, gradients = peer.descend()
    works = partial(recommend, scenario), partial(solve, scenario), one_descent(scenario), peer.descend
    ours, search, one, compiled = cpu_seconds(*works, repeats=5)
    slow, quick = cpu_seconds(
        *(partial(each, peer.upper / 2) for each in (peer.interpreted, peer.compiled)), repeats=20
    )
    return ours, search, one, compiled, compiled + gradients * (slow - quick), objective / best - 1


def run():
    rows, ratios = [], []
    for case in reference("outbreak"):
        if "limits" not in case["changes"]:
            *times, worse = measured(case)
            ratios.append([times[3] / times[0], times[4] / times[0], times[4] / times[2]])
            situation = case["situation"]
            name = f"{situation['country']} {situation['disease']}" + ", a city" * ("population" in situation)
            rows.append([name, *map(milliseconds, times), *(f"{each:.1f}" for each in ratios[-1]), f"{worse:z.1%}"])
            print(rows[-1], file=sys.stderr, flush=True)
    means = [f"**{statistics.geometric_mean(column):.1f}**" for column in zip(*ratios, strict=True)]
    header = ["Case", "recommend, ms", "Its solve, ms", "One guess, ms", "Compiled, ms", "Interpreted, ms"]
    header += ["Ratio to compiled", "Ratio to interpreted", "That of one guess", "The descent ends worse by"]
    show(header, [*rows, ["Geometric mean", "", "", "", "", "", *means, ""]])
