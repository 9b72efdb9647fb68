"""Uncertainty draws on one core, against RK4 in plain NumPy, vectorised over the draws. In CPU time."""

import itertools
from functools import partial

import numpy as np
import sympy

from epidash import compare, recommend
from epidash.analysis.uncertainty.sampling import draw_values, to_simulate
from epidash.analysis.uncertainty.trials import ROUGH, run_trials
from epidash.solver.simulate.quantities import throughout
from epidash.solver.simulate.simulator import REPORTED_ERROR, Simulator
from tests.benchmarks.report import cpu_seconds, milliseconds, show
from tests.benchmarks.scaling import peak_bytes
from tests.plain_numpy import symbolic
from tests.support import built_in, outbreak

DRAWS = 1000
# An error within this factor of ours counts as the same.
AS_ACCURATE = 1.5
TOTALS = ("infections", "deaths", "infected_days", "spending")


class NumPyDraws:
    """It keeps only four totals, and checks no error. Parameters that are not drawn are folded into its formulas."""

    def __init__(self, scenario, values):
        (t, states, controls, parameters), change, summed, _ = symbolic(scenario)
        system = Simulator(scenario, to_simulate(scenario, values)).system
        table, self.initial, self.scenario = system.parameters[1:, :-1].T, system.initial[1:].T, scenario
        drawn = np.ptp(table, axis=1) > 0
        fixed = {
            name: sympy.Float(row[0]) for name, row, varies in zip(parameters, table, drawn, strict=True) if not varies
        }
        formulas = [sympy.sympify(each).xreplace(fixed) for each in (*change, *(summed[name] for name in TOTALS))]
        self.drawn = np.ascontiguousarray(table[drawn])
        arguments = [t, states, controls, list(itertools.compress(parameters, drawn))]
        self.rates = sympy.lambdify(arguments, formulas, "numpy", cse=True)

    def totals(self, plans, steps, together):
        """Shaped (draws, totals, plans). So many plans go `together` in one array."""
        parts = [self._run(plans[first : first + together], steps) for first in range(0, len(plans), together)]
        return np.concatenate(parts, axis=1).transpose(2, 0, 1)

    def _run(self, plans, steps):
        size, h = len(self.initial), 1 / steps
        x = np.zeros((size + len(TOTALS), len(plans), self.initial.shape[1]))
        x[:size] = self.initial[:, None]
        k = np.empty((4, *x.shape))

        def slope(stage, t, at, levels):
            for row, rate in enumerate(self.rates(t, at, levels, self.drawn)):
                k[stage, row] = rate
            return k[stage, :size]

        daily = np.array([throughout(plan, self.scenario.last_day) for plan in plans]).transpose(1, 2, 0)
        for day, levels in enumerate(daily[..., 0] if len(plans) == 1 else daily[..., None]):
            for t in day + h * np.arange(steps):
                now = x[:size]
                middle = now + h / 2 * slope(1, t + h / 2, now + h / 2 * slope(0, t, now, levels), levels)
                slope(3, t + h, now + h * slope(2, t + h / 2, middle, levels), levels)
                x += h / 6 * (k[0] + 2 * (k[1] + k[2]) + k[3])
        return x[size:]


def measured(scenario, plans, tolerance):
    values, rows = draw_values(scenario, DRAWS, 0), [scenario.model.row(name) for name in TOTALS]
    peer, work = NumPyDraws(scenario, values), partial(run_trials, scenario, plans, values, 1)
    exact = work(tolerance / 100).totals[:, rows]

    def error(totals):
        return np.nanmax(np.abs(totals - exact) / np.maximum(np.abs(exact), 1e-300))

    reached, widths = error(work(tolerance).totals[:, rows]), sorted({1, min(4, len(plans)), len(plans)})
    together = widths[np.argmin(cpu_seconds(*(partial(peer.totals, plans, 1, each) for each in widths), repeats=2))]
    errors = []
    while not errors or errors[-1] > AS_ACCURATE * reached:
        errors.append(error(peer.totals(plans, len(errors) + 1, together)))
    grids = len(errors), next(steps for steps, gap in enumerate(errors, 1) if gap <= tolerance)
    peers = (partial(peer.totals, plans, steps, together) for steps in grids)
    ours, *theirs = cpu_seconds(partial(work, tolerance), *peers, repeats=4)
    cells = [f"{milliseconds(each)} ({each / ours:.1f})" for each in theirs]
    unchecked, alike = cpu_seconds(partial(work, np.inf), partial(peer.totals, plans, 1, together), repeats=4)
    errors_and_peers = [f"{reached:.0e}", cells[0], f"{tolerance:.0e}", cells[1]]
    return [len(plans), milliseconds(ours), *errors_and_peers, f"{alike / unchecked:.1f}"]


def every_strategy(scenario):
    return np.unique([row.solution.plan for row in compare(scenario).strategies], axis=0)


def run():
    scenarios = [built_in(name) for name in ("brazil-delays", "vaccination-quarantine")]
    rows = [[each.model_id, *measured(each, every_strategy(each), REPORTED_ERROR)] for each in scenarios]
    plan = recommend(outbreak()).outcome
    rows.append(["outbreak", *measured(plan.scenario, np.array([0 * plan.plan, plan.plan]), ROUGH)])
    header = ["Plans", "epidash, ms", "Its error", "NumPy as accurate, ms (ratio)", "Error allowed", "NumPy within it"]
    show(["1,000 draws", *header, "Ratio, both unchecked on daily steps"], rows)

    scenario, plans = scenarios[1], every_strategy(scenarios[1])
    works = [partial(run_trials, scenario, plans, draw_values(scenario, count, 0), 1) for count in (DRAWS, 10 * DRAWS)]
    (few, many), memory = cpu_seconds(*works, repeats=2), [f"{peak_bytes(work) / 1e6:.0f}" for work in works]
    show(["10,000 draws against 1,000, time ratio", "Peak memory, MB"], [[f"{many / few:.1f}", ", ".join(memory)]])
