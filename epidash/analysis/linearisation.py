"""A model's rates of change and their exact Jacobians, for many states at once. Transit delays count as zero."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from epidash.model.formula import NUMPY_OPERATIONS, TIME, chained
from epidash.model.model import Flow, Model
from epidash.model.scenario import Scenario

# The imaginary part of f(x + ih) / h is f'(x) to rounding, with no subtraction.
_STEP = 1e-40
_COMPLEX_OPERATIONS: dict[str, Callable[..., Any]] = {
    **NUMPY_OPERATIONS,
    "pow": np.power,
    "min": chained(lambda left, right: np.where(_in_order(left, right), left, right)),
    "max": chained(lambda left, right: np.where(_in_order(left, right), right, left)),
}


def _in_order(left: Any, right: Any) -> Any:
    return np.where(np.real(left) == np.real(right), np.imag(left) <= np.imag(right), np.real(left) < np.real(right))


class Linear(NamedTuple):
    """A row for each state. `turnover` is inflow plus outflow; `new_cases` is the infections' part of `jacobian`."""

    change: np.ndarray
    turnover: np.ndarray
    jacobian: np.ndarray
    new_cases: np.ndarray


def infection_flows(model: Model) -> list[Flow]:
    """Those counted as infections; in a model that counts none, those from the uninfected to the infected."""
    arriving = [flow for flow in model.flows if flow.to in model.infected]
    counted = [flow for flow in arriving if flow.counts == "infections"]
    return counted or [flow for flow in arriving if flow.origin not in model.infected]


@dataclass(frozen=True)
class Dynamics:
    """A scenario on its day 0 with no measures. `varied` replaces values of t, parameters or controls, one a row."""

    scenario: Scenario
    varied: Mapping[str, np.ndarray]

    @property
    def rows(self) -> int:
        return len(next(iter(self.varied.values()), [0]))

    @cached_property
    def infected(self) -> np.ndarray:
        return np.array([entry.infected for entry in self.scenario.model.compartments.values()])

    @cached_property
    def groups(self) -> np.ndarray:
        """A number for each compartment, shared by those that people move between."""
        names = list(self.scenario.initial)
        linked = np.zeros((len(names), len(names)))
        for flow in self.scenario.model.flows:
            if flow.origin and flow.to:
                linked[names.index(flow.origin), names.index(flow.to)] = 1
        return connected_components(linked, directed=False)[1]

    def at(self, states: np.ndarray) -> Linear:
        scenario, model = self.scenario, self.scenario.model
        rows, size = states.shape
        position = {name: index for index, name in enumerate(model.compartments)}
        nudged = states[:, :, None] + 1j * _STEP * np.eye(size)
        values: dict[str, Any] = {TIME: float(scenario.model_day), **scenario.parameters}
        values |= dict.fromkeys(model.controls, 0.0) | {name: column[:, None] for name, column in self.varied.items()}
        values |= {name: nudged[:, index] for name, index in position.items()}
        values = model.with_terms(values, _COMPLEX_OPERATIONS)
        change, new_cases = np.zeros((2, rows, size, size), dtype=complex)
        turnover, infections = np.zeros((rows, size)), {id(flow) for flow in infection_flows(model)}
        with np.errstate(all="ignore"):
            for flow in model.flows:
                rate = np.broadcast_to(flow.rate.fold(values, _COMPLEX_OPERATIONS), (rows, size))
                for name, sign in ((flow.origin, -1), (flow.to, 1)):
                    if name:
                        change[:, position[name]] += sign * rate
                        turnover[:, position[name]] += np.abs(rate[:, 0].real)
                if flow.to and id(flow) in infections:
                    new_cases[:, position[flow.to]] += rate
            return Linear(change[:, :, 0].real, turnover, change.imag / _STEP, new_cases.imag / _STEP)
