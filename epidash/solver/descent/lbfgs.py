"""The update of one plan: a projected limited-memory BFGS step, scaled by the weights on the controls.

Variables at a bound take a scaled gradient step and the rest a quasi-Newton one (two-metric projection). The latter is
the two-loop recursion of Liu and Nocedal:
https://docs.rs/candle-optimisers/latest/src/candle_optimisers/lbfgs.rs.html.
"""

from typing import NamedTuple

import numpy as np

from epidash.solver.codegen.numba_support import allocating, copy, dot, inner
from epidash.solver.tolerances import (
    GRADIENT_FADING,
    LBFGS_MEMORY,
    MAX_SCALING,
    NEAR_BOUND,
    SCALING_GROWTH,
    SURPLUS_SHARE,
)

# Stands in for a weight of 0 in a division.
NO_WEIGHT = 1e-150


class Descent(NamedTuple):
    """The accepted point of one guess, and what it has learnt of the objective's shape.

    `inverse_diagonal` is the first estimate of the inverse Hessian, which the pairs of `moves` and `changes` correct.
    `terms` is room for the terms of a sum.
    """

    point: np.ndarray
    gradient: np.ndarray
    gradient_scale: np.ndarray
    inverse_diagonal: np.ndarray
    direction: np.ndarray
    free: np.ndarray
    terms: np.ndarray
    moves: np.ndarray
    changes: np.ndarray
    products: np.ndarray
    alphas: np.ndarray


@allocating
def new_descent(variables: int) -> Descent:
    row, pair, factor = np.zeros((7, variables)), np.empty((2, LBFGS_MEMORY, variables)), np.empty((2, LBFGS_MEMORY))
    return Descent(row[0], row[1], row[2], row[3], row[4], row[5], row[6], pair[0], pair[1], factor[0], factor[1])


@inner
def predicted_change(descent: Descent, trial: np.ndarray) -> float:
    move = descent.terms
    for i in range(len(trial)):
        move[i] = trial[i] - descent.point[i]
    return dot((descent.gradient, move))


@inner
def remember(descent: Descent, pairs: int, trial: np.ndarray, gradient: np.ndarray) -> None:
    move, change = descent.moves[pairs % LBFGS_MEMORY], descent.changes[pairs % LBFGS_MEMORY]
    for i in range(len(trial)):
        move[i] = trial[i] - descent.point[i]
    for i in range(len(trial)):
        change[i] = gradient[i] - descent.gradient[i]


@inner
def accept(
    descent: Descent,
    trial: np.ndarray,
    gradient: np.ndarray,
    curvature: np.ndarray,
    lower: np.ndarray,
    upper: np.ndarray,
) -> float:
    """Move to `trial`. Returns the optimality gap: the gain from minimising the Hamiltonian on every day.

    Where a control has no weight, the recent size of its gradient sets the scale instead. That treats a day with
    ten cases like one with a million, and takes an on/off control to its bound in one step.
    """
    gradient_scale, inverse_diagonal, gains = descent.gradient_scale, descent.inverse_diagonal, descent.terms
    copy(trial, descent.point)
    copy(gradient, descent.gradient)
    for i in range(len(trial)):
        gradient_scale[i] = max(GRADIENT_FADING * gradient_scale[i], abs(gradient[i]))
    for i in range(len(trial)):
        span = upper[i] - lower[i]
        inverse_diagonal[i] = span / (max(curvature[i], 0.0) * span + gradient_scale[i] + NO_WEIGHT)
    for i in range(len(trial)):
        weight = max(curvature[i], NO_WEIGHT)
        move = min(max(-gradient[i] / weight, lower[i] - trial[i]), upper[i] - trial[i])
        gains[i] = -move * (gradient[i] + weight * move / 2)
    return dot((gains,))


@inner
def choose_direction(descent: Descent, lower: np.ndarray, upper: np.ndarray, pairs: int, scaling: float) -> float:
    """The two-loop recursion on the variables that no bound holds. Returns the new factor on `inverse_diagonal`."""
    point, gradient, inverse_diagonal = descent.point, descent.gradient, descent.inverse_diagonal
    direction, free = descent.direction, descent.free
    for i in range(len(point)):
        ahead = point[i] - NEAR_BOUND * min(scaling, 1.0) * inverse_diagonal[i] * gradient[i]
        free[i] = 1.0 if (ahead > lower[i]) & (ahead < upper[i]) else 0.0
    for i in range(len(point)):
        direction[i] = -gradient[i] * free[i]
    products, alphas = descent.products, descent.alphas
    for age in range(min(pairs, LBFGS_MEMORY)):
        slot = (pairs - 1 - age) % LBFGS_MEMORY
        move, change = descent.moves[slot], descent.changes[slot]
        products[age] = product = dot((move, change, free))
        if age == 0:
            spread = dot((change, change, inverse_diagonal, free)) + 1e-300
            scaling = min(product / spread if product > 0 else SCALING_GROWTH * scaling, MAX_SCALING)
        if product > 0:
            alphas[age] = alpha = dot((move, direction)) / product
            for i in range(len(point)):
                direction[i] -= alpha * change[i] * free[i]
    for i in range(len(point)):
        direction[i] *= scaling * inverse_diagonal[i]
    for age in range(min(pairs, LBFGS_MEMORY) - 1, -1, -1):
        if products[age] > 0:
            slot = (pairs - 1 - age) % LBFGS_MEMORY
            move, factor = descent.moves[slot], alphas[age] - dot((descent.changes[slot], direction)) / products[age]
            for i in range(len(point)):
                direction[i] += factor * move[i] * free[i]
    for i in range(len(point)):
        direction[i] -= (1 - free[i]) * scaling * inverse_diagonal[i] * gradient[i]
    return scaling


@inner
def drop_traces(descent: Descent, curvature: np.ndarray, lower: np.ndarray) -> bool:
    """Aim at removing levels that are nearly all surplus: too small to weigh on the objective, yet costing money."""
    any_trace = False
    for i in range(len(lower)):
        above = descent.point[i] - lower[i]
        trace = above > 0 and descent.gradient[i] >= SURPLUS_SHARE * curvature[i] * above
        descent.direction[i] = -above if trace else 0.0
        any_trace |= trace
    return any_trace


@inner
def project(descent: Descent, length: float, lower: np.ndarray, upper: np.ndarray, trial: np.ndarray) -> None:
    point, direction = descent.point, descent.direction
    for i in range(len(trial)):
        trial[i] = min(max(point[i] + length * direction[i], lower[i]), upper[i])


@inner
def largest_weighted_move(
    descent: Descent, curvature: np.ndarray, lower: np.ndarray, upper: np.ndarray, trial: np.ndarray
) -> float:
    """As a share of its range, among the variables that have a weight."""
    most = 0.0
    for i in range(len(trial)):
        move, span = abs(trial[i] - descent.point[i]), upper[i] - lower[i]
        if move > most * span and curvature[i] > 0:
            most = move / span
    return most


@inner
def distance(first: Descent, second: Descent, lower: np.ndarray) -> float:
    """The difference between two plans, as a share of the effort in them."""
    terms = first.terms
    for i in range(len(terms)):
        terms[i] = abs(first.point[i] - second.point[i])
    apart = dot((terms,))
    for i in range(len(terms)):
        terms[i] = max(first.point[i], second.point[i]) - lower[i]
    return (apart + 1e-300) / (dot((terms,)) + 1e-300)
