"""The same problem by direct multiple shooting in CasADi. It shares only the parsed formulas with the product."""

import operator
import time
from dataclasses import dataclass

import casadi
import numpy as np

from epidash.model.formula import chained

OPERATIONS = {
    "number": casadi.SX,
    "add": chained(operator.add),
    "mul": chained(operator.mul),
    "neg": operator.neg,
    "inv": lambda value: 1 / value,
    "pow": operator.pow,
    "min": chained(casadi.fmin),
    "max": chained(casadi.fmax),
} | {name: getattr(casadi, name) for name in ("exp", "log", "sqrt", "sin", "cos")}


@dataclass
class Shot:
    objective: float
    plan: np.ndarray
    success: bool
    seconds: float


def _day_functions(scenario, steps):
    """(state, controls, day) -> (next state, running objective), and state -> final objective. No delays."""
    model = scenario.model
    assert not any(flow.delay and scenario.parameters[flow.delay] for flow in model.flows)
    names = list(model.compartments)
    state, controls = casadi.SX.sym("x", len(names)), casadi.SX.sym("u", len(model.controls))
    day = casadi.SX.sym("t")

    def values_at(x, t):
        values = {name: casadi.SX(value) for name, value in scenario.parameters.items()} | {
            "t": casadi.SX(t) + scenario.model_day
        }
        values |= {name: x[i] for i, name in enumerate(names)}
        return model.with_terms(values | {name: controls[i] for i, name in enumerate(model.controls)}, OPERATIONS)

    def slope(x, t):
        values, change = values_at(x, t), casadi.SX.zeros(len(names) + 1)
        for flow in model.flows:
            rate = flow.rate.fold(values, OPERATIONS)
            if flow.origin:
                change[names.index(flow.origin)] -= rate
            if flow.to:
                change[names.index(flow.to)] += rate
        change[-1] = model.running.fold(values, OPERATIONS)
        return change

    x, h = casadi.vertcat(state, 0), 1 / steps
    if model.discrete:
        x = x + slope(x, day)
    for step in range(0 if model.discrete else steps):
        t = day + step * h
        k1 = slope(x, t)
        k2 = slope(x + h / 2 * k1, t + h / 2)
        k3 = slope(x + h / 2 * k2, t + h / 2)
        x = x + h / 6 * (k1 + 2 * k2 + 2 * k3 + slope(x + h * k3, t + h))
    final = model.final.fold(values_at(state, scenario.horizon), OPERATIONS)
    advance = casadi.Function("day", [state, controls, day], [x[:-1], x[-1]], {"cse": True})
    return advance, casadi.Function("final", [state], [final])


class MultipleShooting:
    """One shooting interval a day, exact sparse Hessians, and states and objective scaled by the first guess's."""

    def __init__(self, scenario, steps, solver="ipopt", guess=0.5, floor=-1e-2, most_iterations=500):
        advance, final = _day_functions(scenario, steps)
        horizon, size, width = scenario.horizon, len(scenario.initial), len(scenario.controls)
        used = np.array([name in scenario.strategy for name in scenario.controls])
        low = used * np.array([measure.min for measure in scenario.controls.values()])
        high = used * np.array([measure.max for measure in scenario.controls.values()])
        level = low + guess * (high - low)
        path, cost = [np.array(list(scenario.initial.values()))], 0.0
        for day in range(horizon):
            following, running = advance(path[-1], level, day)
            path.append(following.full().ravel())
            cost += float(running)
        path = np.array(path)
        scale = np.maximum(np.abs(path).max(axis=0), 1.0)
        self.objective_scale = max(abs(cost + float(final(path[-1]))), 1e-12) / horizon

        states = [casadi.SX.sym("x", size) for _ in range(horizon + 1)]
        controls = [casadi.SX.sym("u", width) for _ in range(horizon)]
        objective, gaps, variables = final(states[-1] * scale), [], []
        for day in range(horizon):
            following, running = advance(states[day] * scale, controls[day], day)
            objective += running
            gaps.append(states[day + 1] - following / scale)
            variables += [states[day], controls[day]]

        def stacked(state_rows, control_row):
            return np.hstack([state_rows, np.tile(control_row, (horizon + 1, 1))]).ravel()[:-width]

        # A floor just below 0 is never active. It keeps IPOPT from diverging on some presets, and slows it on others.
        self.arguments = {"x0": stacked(path / scale, level), "lbg": 0, "ubg": 0}
        for key, far, bound in (("lbx", floor, low), ("ubx", np.inf, high)):
            rows = np.full(path.shape, far)
            rows[0] = path[0] / scale
            self.arguments[key] = stacked(rows, bound)
        options = {
            "print_time": False,
            "show_eval_warnings": False,
            solver: {"print_level": 0, "tol": 1e-8, "max_iter": most_iterations},
        }
        if solver == "ipopt":
            options[solver]["sb"] = "yes"
        else:
            options |= {"structure_detection": "auto", "equality": [True] * (horizon * size)}
        program = {
            "x": casadi.vertcat(*variables, states[-1]),
            "f": objective / self.objective_scale,
            "g": casadi.vertcat(*gaps),
        }
        self.solver = casadi.nlpsol("shooting", solver, program, options)
        self.size, self.horizon, self.bounds = size, horizon, (low, high)

    def solve(self):
        started = time.perf_counter()
        result = self.solver(**self.arguments)
        seconds = time.perf_counter() - started
        plan = result["x"].full().ravel()[: -self.size].reshape(self.horizon, -1)[:, self.size :]
        objective = float(result["f"]) * self.objective_scale
        return Shot(objective, np.clip(plan, *self.bounds), self.solver.stats()["success"], seconds)
