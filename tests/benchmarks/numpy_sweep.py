"""The sweep as the papers describe it, in plain NumPy: RK4 forward, RK4 backward, and controls averaged by halves."""

import numpy as np
import sympy

from tests.plain_numpy import compiled, symbolic

MOST_SWEEPS = 1000


class NumPySweep:
    """For objectives that are quadratic in the controls, as all five papers' are."""

    def __init__(self, scenario, steps):
        (t, states, controls, parameters), change, summed, final = symbolic(scenario)
        adjoints = sympy.symbols(f"p:{len(states)}")
        hamiltonian = summed["running"] + sum(p * rate for p, rate in zip(adjoints, change, strict=True))
        idle = dict.fromkeys(controls, 0)
        best = [-hamiltonian.diff(u).subs(idle) / summed["running"].diff(u, 2) for u in controls]
        values = dict(zip(parameters, scenario.parameters.values(), strict=True))
        self.forward, self.backward, self.best, self.ending = (
            compiled([t, states, controls, adjoints], [sympy.sympify(each).subs(values) for each in formulas])
            for formulas in (change, [hamiltonian.diff(x) for x in states], best, [final.diff(x) for x in states])
        )
        self.scenario, self.steps = scenario, steps

    def _step(self, slope, value):
        """`slope` takes the share of the step that has passed."""
        if self.scenario.model.discrete:
            return value + np.array(slope(None, value))
        h = 1 / self.steps
        k1 = np.array(slope(0, value))
        k2 = np.array(slope(0.5, value + h / 2 * k1))
        k3 = np.array(slope(0.5, value + h / 2 * k2))
        return value + h / 6 * (k1 + 2 * k2 + 2 * k3 + np.array(slope(1, value + h * k3)))

    def solve(self):
        """The number of sweeps, or None if it has not settled after `MOST_SWEEPS`."""
        scenario, h = self.scenario, 1 / self.steps
        count = scenario.horizon * self.steps
        low, high = np.array([(measure.min, measure.max) for measure in scenario.controls.values()]).T
        u, x = np.tile(low, (count, 1)), np.tile(list(scenario.initial.values()), (count + 1, 1))
        p = np.zeros_like(x)
        for sweep in range(1, MOST_SWEEPS + 1):
            for k in range(count):
                x[k + 1] = self._step(lambda s, at, k=k: self.forward((k + (s or 0)) * h, at, u[k], p[k]), x[k])
            p[-1] = self.ending(scenario.horizon, x[-1], u[-1], p[-1])
            for k in reversed(range(count)):

                def slope(s, at, k=k):
                    back = 1 if s is None else s
                    return self.backward((k + 1 - back) * h, x[k + 1] + back * (x[k] - x[k + 1]), u[k], at)

                p[k] = self._step(slope, p[k + 1])
            best = np.clip([self.best(k * h, x[k], u[k], p[k + 1]) for k in range(count)], low, high)
            if np.abs(best - u).sum() <= 1e-3 * np.abs(best).sum():
                return sweep
            u[:] = (u + best) / 2
        return None
