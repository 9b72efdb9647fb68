"""Every country with every disease: whether the search converges, and beats doing nothing and random first guesses.

`python -m tests.benchmarks.every_outbreak 20` takes a seeded sample of that many.
"""

import itertools
import random
import sys
import time
from collections import Counter

import numpy as np

from epidash import InputError, solve
from epidash.model.situation.countries import country_codes
from epidash.model.situation.diseases import known_diseases
from epidash.solver.simulate.simulator import Simulator
from epidash.solver.solve import optimise
from tests.benchmarks.report import show
from tests.support import outbreak

RANDOM_GUESSES = 32


def random_plan(scenario, rng):
    """Each measure is off, or at half or full effort from one random day until another."""
    ceilings = np.array([control.max for control in scenario.controls.values()])
    first, end = np.sort(rng.uniform(-0.3, 1.3, (2, len(ceilings))), axis=0) * scenario.horizon
    days = np.arange(scenario.horizon)[:, None]
    return ((first <= days) & (days < end)) * rng.choice([0, 0.5, 1], len(ceilings)) * ceilings


def missed_share(country, disease):
    """By how much more guesses lower the objective."""
    scenario, rng = outbreak({"country": country, "disease": disease}), np.random.default_rng(0)
    wider = optimise(Simulator(scenario), [random_plan(scenario, rng) for _ in range(RANDOM_GUESSES)])
    return 1 - wider.objective / solve(scenario).objective


def verdict(country, disease):
    try:
        solution = solve(outbreak({"country": country, "disease": disease}))
    except InputError as error:
        return f"refused: {error}"
    return "worse than doing nothing" if solution.objective > solution.doing_nothing.objective else solution.status


def run(sample=None):
    pairs = list(itertools.product(country_codes(), known_diseases()))
    pairs = random.Random(0).sample(pairs, sample) if sample else pairs
    verdict(*pairs[0])  # Compiles.
    verdicts, seconds = {}, []
    for pair in pairs:
        started = time.process_time()
        verdicts[pair] = verdict(*pair)
        seconds.append(time.process_time() - started)
    show(["Outcome", "Outbreaks"], Counter(verdicts.values()).most_common())
    times = [f"{each:.2f}" for each in (np.median(seconds), np.mean(seconds), max(seconds))]
    show(["Median CPU s", "Mean", "Longest", "Longest on"], [[*times, " ".join(pairs[np.argmax(seconds)])]])
    if failed := [[*pair, outcome] for pair, outcome in verdicts.items() if outcome != "converged"]:
        show(["Country", "Disease", "Outcome"], failed)
    missed = {pair: missed_share(*pair) for pair in pairs if verdicts[pair] == "converged"}
    worst = max(missed, key=missed.get)
    row = [RANDOM_GUESSES, sum(share > 1e-3 for share in missed.values()), f"{missed[worst]:.2%}", " ".join(worst)]
    show(["Random guesses added", "Better by over 0.1%", "At most", "On"], [row])


if __name__ == "__main__":
    run(*map(int, sys.argv[1:]))
