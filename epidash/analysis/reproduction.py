"""Reproduction numbers by the next-generation matrix, which is the same in continuous and discrete time."""

import numpy as np

from epidash.analysis.equilibria import all_susceptible, disease_free_states
from epidash.analysis.linearisation import Dynamics
from epidash.model.formula import TIME
from epidash.model.scenario import Scenario
from epidash.solver.outcome import Outcome

_ENDLESS = 1e10
_NUDGE = 1e-5
_MOST_DAYS = 400


def reproduction_numbers(dynamics: Dynamics, states: np.ndarray) -> np.ndarray:
    """New cases from one case among the uninfected of each state. Infinite when a source of infection never ends."""
    infected = dynamics.infected
    if not infected.any():
        return np.full(len(states), np.nan)
    linear = dynamics.at(states)
    new_cases = linear.new_cases[:, infected][:, :, infected]
    leaving = new_cases - linear.jacobian[:, infected][:, :, infected]
    known = np.isfinite(leaving).all(axis=(1, 2))
    numbers = np.full(len(states), np.nan)
    if known.any():
        # A trace of extra exit keeps a compartment that nobody leaves from making the matrix singular.
        leaving = leaving[known] + 1e-14 * max(1.0, np.abs(leaving[known]).max()) * np.eye(infected.sum())
        numbers[known] = np.abs(np.linalg.eigvals(np.linalg.solve(leaving, new_cases[known]))).max(axis=1)
    return np.where(numbers > _ENDLESS, np.inf, numbers)


def naive_states(dynamics: Dynamics) -> np.ndarray:
    """The disease-free state; or, where the population grows for ever or dies out, today's with all susceptible."""
    states = disease_free_states(dynamics)
    return np.where(np.nan_to_num(states).any(axis=1, keepdims=True), states, all_susceptible(dynamics))


def basic_numbers(dynamics: Dynamics) -> np.ndarray:
    return reproduction_numbers(dynamics, naive_states(dynamics))


def basic_number(scenario: Scenario) -> float:
    """R0, with the rates of day 0. NaN or infinite when there is none."""
    return float(basic_numbers(Dynamics(scenario, {}))[0])


def elasticities(scenario: Scenario) -> dict[str, float]:
    """The percentage change in R0 for 1% more of each parameter. Empty when R0 is 0 or has no value."""
    names = [name for name, value in scenario.parameters.items() if value and scenario.model.roles[name] == "rate"]
    factors = np.exp(_NUDGE * np.vstack([np.zeros(len(names)), np.eye(len(names)), -np.eye(len(names))]))
    varied = {name: scenario.parameters[name] * factors[:, index] for index, name in enumerate(names)}
    numbers = basic_numbers(Dynamics(scenario, varied))
    if not (np.isfinite(numbers).all() and (numbers > 0).all()):
        return {}
    slopes = np.log(numbers[1 : 1 + len(names)] / numbers[1 + len(names) :]) / (2 * _NUDGE)
    found = {name: float(slope) for name, slope in zip(names, slopes, strict=True) if abs(slope) > 1e-7}
    return dict.fromkeys(scenario.parameters, 0.0) | found


def effective_numbers(outcome: Outcome) -> tuple[np.ndarray, np.ndarray]:
    """Days, and the reproduction number if that day's people and measures stayed as they are."""
    scenario = outcome.scenario
    days = np.unique(np.linspace(0, scenario.horizon - 1, _MOST_DAYS).round().astype(int))
    varied = {TIME: days + float(scenario.model_day)} | {name: outcome.levels(name)[days] for name in scenario.controls}
    return days, reproduction_numbers(Dynamics(scenario, varied), outcome.states[days])


def levels_to_stop_growth(scenario: Scenario) -> dict[str, float | None]:
    """For each measure alone and held constant, the lowest level that brings R0 below 1; None when none does.

    The population is the one that R0 is measured in, so this is the measure's effect at once. The slow gain from
    moving people out of reach, as vaccination does, is in `lasting_levels`.
    """
    population = naive_states(Dynamics(scenario, {}))
    return {name: _lowest_level(scenario, name, population) for name in scenario.controls}


def lasting_levels(scenario: Scenario) -> dict[str, float | None]:
    """As `levels_to_stop_growth`, once the uninfected population has settled under the measure."""
    return {name: _lowest_level(scenario, name, None) for name in scenario.controls}


def _lowest_level(scenario: Scenario, name: str, population: np.ndarray | None) -> float | None:
    levels = np.append(0, np.geomspace(1e-7, 1, 32))
    for _ in range(4):
        dynamics = Dynamics(scenario, {name: levels})
        states = naive_states(dynamics) if population is None else np.tile(population, (len(levels), 1))
        below = reproduction_numbers(dynamics, states) < 1
        if not below.any():
            return None
        first = int(np.argmax(below))
        if first == 0:
            break
        levels, first = np.linspace(levels[first - 1], levels[first], 33), -1
    return float(levels[first])
