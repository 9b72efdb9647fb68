"""1,000 seeded scenarios over the whole of every slider, with a sample checked against CasADi."""

from collections import Counter

from epidash import InputError, solve
from epidash.analysis.what_if import has_transit_delay
from epidash.solver.simulation import Simulator
from epidash.solver.solve import simulate
from tests.benchmarks.multiple_shooting import MultipleShooting
from tests.benchmarks.report import show
from tests.random_scenarios import random_scenario

SCENARIOS, SAMPLE = 1000, 60


def cross_check(solution):
    """IPOPT's best plan from three guesses, judged by the same accurate simulation as ours."""
    scenario = solution.scenario
    steps = Simulator(scenario).attempt(solution.plan[None], 1e-5).steps
    problem = MultipleShooting(scenario, steps, most_iterations=150)
    shots = [problem.solve(guess) for guess in (0, 0.5, 1)]
    objectives = [simulate(scenario, shot.plan[None])[0].objective for shot in shots if shot.success]
    if not objectives:
        return "IPOPT failed"
    gap = (solution.objective - min(objectives)) / max(abs(min(objectives)), 1e-12)
    return "IPOPT better" if gap > 1e-4 else "epidash better" if gap < -1e-4 else "agree to 1e-4"


def run():
    statuses, verdicts = Counter(), Counter()
    for seed in range(SCENARIOS):
        scenario = random_scenario(seed)
        try:
            solution = solve(scenario)
        except InputError:
            statuses["refused, naming the inputs"] += 1
            continue
        statuses[solution.status] += 1
        delayed = has_transit_delay(scenario)
        if verdicts.total() < SAMPLE and scenario.strategy and scenario.horizon <= 270 and not delayed:
            verdicts[cross_check(solution)] += 1
    show(["Outcome", "Scenarios"], statuses.most_common())
    show(["Against IPOPT", "Scenarios"], verdicts.most_common())
