"""The forward and backward time loops of one model, as LLVM code.

Forward is the classical Runge-Kutta method (RK4) with the controls constant within a day; discrete time is the same
loop with one stage and one step. Backward is the discrete adjoint, the exact derivative of that arithmetic:
"discretise then optimise" in https://docs.kidger.site/diffrax/api/adjoints.

Both run to `last_day`, with the late controls at 0 before `late_day` and every control at 0 from `horizon` on. Each of
those three spans has its own loop, without the arithmetic that vanishes in it.

A `day` here is a row of `grid`, which holds its first day and the steps before it. A search may make a row several days
long; see `simulate/strides.py`. `steps` multiplies the steps of every row.

Array shapes: grid (last_day + 1, 2); plans, gradient and curvature (lanes, horizon, controls); states and seeds
(last_day + 1, compartments, lanes); totals (last_day + 1, rows, lanes); weights (2, rows, lanes), of which the second
are multiplied by each day's `discounts`; stages (stages in all, compartments, lanes). `keep` and `seeded` are 1, or 0
to use only the first row of stages and seeds. Both give up on the day that `overdue` is set.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from itertools import islice
from typing import NamedTuple

from llvmlite import ir

from epidash.solver.codegen.derivatives import Dynamics, Equations
from epidash.solver.codegen.emitter import INDEX, OVERDUE, REAL, VECTOR, Emitter, Value
from epidash.solver.codegen.events import apply_events, undo_events

# For each stage: when it falls within the step, its share of the step, and when the next stage falls.
RK4 = ((0, 1 / 6, 1 / 2), (1 / 2, 1 / 3, 1 / 2), (1 / 2, 1 / 3, 1), (1, 1 / 6, 0))
DAILY = ((0, 1, 0),)

# Arithmetic on numbers near the underflow limit is very slow on some processors.
_NOBODY = 1e-200
# With nobody infected, the cost of one case grows without bound backwards in time. Infinity times nobody is NaN.
_PRICELESS = 1e120
_ZERO = VECTOR(None)
_COUNTS = ("late_day", "horizon", "last_day", "steps")


class Stride(NamedTuple):
    """One row of the grid."""

    dawn: Value
    length: Value
    first_step: Value
    steps: Value
    step_size: Value


class Stage(NamedTuple):
    number: Value
    time: Value
    share: Value
    reach: Value


def build_module(equations: Equations, by_lane: bool) -> ir.Module:
    """With a draw in each lane there is no backward loop, and the draws must have the same delays."""
    module = ir.Module()
    _forward(module, equations, by_lane)
    if not by_lane:
        _backward(module, equations)
    return module


class _Clock:
    """The stages of the integration, and the delay lines that hold people in transit between them."""

    def __init__(self, code: Emitter, equations: Equations) -> None:
        builder = code.builder
        self.code = code
        self.tableau = DAILY if equations.discrete else RK4
        self.steps = code.arguments["steps"]
        self.end = self._mark(code.arguments["last_day"])[0]
        kind = ir.ArrayType(ir.ArrayType(REAL, 3), len(self.tableau))
        self.table = ir.GlobalVariable(code.module, kind, f"{builder.function.name}_tableau")
        self.table.initializer, self.table.global_constant, self.table.linkage = kind(self.tableau), True, "private"
        self.reached = [transit.to for transit in equations.transits]
        self.lines = []
        first = INDEX(0)
        for transit in equations.transits:
            delay = code.call("minimum", code.shared_parameter(transit.delay), self.end)
            lag = builder.mul(builder.fptosi(delay, INDEX), builder.mul(self.steps, INDEX(len(self.tableau))))
            length = builder.add(lag, INDEX(1))
            with code.loop(length) as slot:
                code.write_row("transit", builder.add(first, slot), [_ZERO])
            self.lines.append((first, builder.add(first, length), code.variable(first)))
            first = builder.add(first, length)

    def _mark(self, day: Value) -> tuple[Value, Value]:
        builder = self.code.builder
        row = builder.gep(
            builder.bitcast(self.code.arguments["grid"], INDEX.as_pointer()), [builder.shl(day, INDEX(1))]
        )
        dawn, steps = (builder.load(builder.gep(row, [INDEX(column)])) for column in range(2))
        return builder.sitofp(dawn, REAL), builder.mul(steps, self.steps)

    def stride(self, day: Value) -> Stride:
        builder = self.code.builder
        (dawn, first_step), (dusk, end_step) = self._mark(day), self._mark(builder.add(day, INDEX(1)))
        length, steps = builder.fsub(dusk, dawn), builder.sub(end_step, first_step)
        return Stride(dawn, length, first_step, steps, builder.fdiv(length, builder.sitofp(steps, REAL)))

    @contextmanager
    def stages(self, stride: Stride, step: Value, backwards: bool = False) -> Iterator[Stage]:
        code, builder = self.code, self.code.builder
        step_number = builder.add(stride.first_step, step)
        start = code.add(stride.dawn, code.mul(builder.sitofp(step, REAL), stride.step_size))
        with code.loop(INDEX(len(self.tableau)), backwards) as stage:
            offset, share, reach = (
                code.mul(builder.load(builder.gep(self.table, [INDEX(0), stage, INDEX(column)])), stride.step_size)
                for column in range(3)
            )
            number = builder.add(builder.mul(step_number, INDEX(len(self.tableau))), stage)
            yield Stage(number, code.add(start, offset), share, reach)

    def delayed(self, entering: Sequence[Value]) -> list[Value]:
        """What entered each line a delay ago, at the same stage of its step; that keeps RK4's order."""
        code, builder = self.code, self.code.builder
        leaving = []
        for (first, end, cursor), value in zip(self.lines, entering, strict=True):
            slot = builder.load(cursor)
            code.write_row("transit", slot, [value])
            following = builder.add(slot, INDEX(1))
            oldest = builder.select(builder.icmp_signed("==", following, end), first, following)
            builder.store(oldest, cursor)
            leaving += code.read_row("transit", oldest, 1)
        return leaving


def _spans(code: Emitter, equations: Equations) -> list[tuple[Dynamics, Value, Value]]:
    """What holds from which day until which."""
    late_day, horizon, last_day = (code.arguments[name] for name in _COUNTS[:3])
    early = [(equations.early, INDEX(0), late_day)] if equations.late else []
    return [*early, (equations.planned, late_day if early else INDEX(0), horizon), (equations.idle, horizon, last_day)]


def _accumulate(code: Emitter, variable: Value, factor: Value, value: Value) -> None:
    if value != REAL(0.0):
        code.set([variable], code.add_scaled(code.get([variable]), factor, [value]))


def _forward(module: ir.Module, equations: Equations, by_lane: bool) -> None:
    arrays = ("grid", "parameters", "initial", "plans", "transit", "stages", "states", "totals", OVERDUE)
    code = Emitter(module, "forward", (*_COUNTS, "keep"), arrays, equations.tape, by_lane)
    clock = _Clock(code, equations)
    state = [code.variable(code.spread(code.given("initial", index))) for index in range(len(equations.idle.change))]
    totals = [code.variable(_ZERO) for _ in equations.idle.integrands]

    for dynamics, first, end in _spans(code, equations):
        with code.loop(end, first=first) as day:
            code.return_if_overdue()
            apply_events(code, equations, day, state)
            code.write_row("states", day, code.get(state))
            code.write_row("totals", day, [*code.get(totals), _ZERO])
            _advance_a_day(clock, dynamics, day, state, totals)
            code.set(state, [code.choose(code.call("fabs", x), "<", REAL(_NOBODY), _ZERO, x) for x in code.get(state)])

    apply_events(code, equations, code.arguments["last_day"], state)
    final = code.compute([equations.final], {"state": code.get(state), "time": [clock.end]})
    code.write_row("states", code.arguments["last_day"], code.get(state))
    code.write_row("totals", code.arguments["last_day"], [*code.get(totals), *final])
    code.builder.ret_void()


def _advance_a_day(clock: _Clock, dynamics: Dynamics, day: Value, state: list[Value], totals: list[Value]) -> None:
    code, stride = clock.code, clock.stride(day)
    controls = code.read_day("plans", day, len(dynamics.control_adjoint))
    with code.loop(stride.steps) as step:
        start = code.get(state)
        probe = [code.variable(value) for value in start]
        with clock.stages(stride, step) as stage:
            current = code.get(probe)
            code.write_row("stages", code.builder.mul(stage.number, code.arguments["keep"]), current)
            outputs = code.in_turn(
                [*dynamics.transit_rates, *dynamics.integrands, *dynamics.change],
                {"state": current, "control": controls, "time": [stage.time]},
            )
            arrivals = list(zip(clock.reached, clock.delayed(list(islice(outputs, len(clock.lines)))), strict=True))
            for total in totals:
                _accumulate(code, total, stage.share, next(outputs))
            for index, change in enumerate(outputs):
                change = reduce(code.add, (arriving for to, arriving in arrivals if to == index), change)
                _accumulate(code, state[index], stage.share, change)
                if change != REAL(0.0):
                    code.set([probe[index]], code.add_scaled([start[index]], stage.reach, [change]))


def _backward(module: ir.Module, equations: Equations) -> None:
    arrays = ("grid", "parameters", "plans", "transit", "stages", "states", "weights", "discounts")
    filled = ("seeds", "gradient", "curvature", OVERDUE)
    code = Emitter(module, "backward", (*_COUNTS, "seeded"), arrays + filled, equations.tape, False)
    builder, clock, size = code.builder, _Clock(code, equations), len(equations.idle.change)
    plain, discounted = (code.read_row("weights", INDEX(half), len(equations.idle.integrands) + 1) for half in range(2))
    weights = code.add_scaled(plain, REAL(1), discounted)
    last_state = code.read_row("states", code.arguments["last_day"], size)
    at_end = code.compute(equations.final_adjoint, {"state": last_state, "time": [clock.end], "weight": weights})
    costate = [code.variable(code.spread(value)) for value in at_end]

    for dynamics, first, end in reversed(_spans(code, equations)):
        with code.loop(end, backwards=True, first=first) as day:
            code.return_if_overdue()
            weights = code.add_scaled(plain, code.scalar("discounts", day), discounted)
            seeds = code.read_row("seeds", builder.mul(builder.add(day, INDEX(1)), code.arguments["seeded"]), size)
            for variable, value in zip(costate, code.add_scaled(code.get(costate), REAL(1), seeds), strict=True):
                capped = code.choose(value, ">", REAL(_PRICELESS), REAL(_PRICELESS), value)
                code.set([variable], [code.choose(capped, "<", REAL(-_PRICELESS), REAL(-_PRICELESS), capped)])
            undo_events(code, equations, builder.add(day, INDEX(1)), costate)
            controls = code.read_day("plans", day, len(dynamics.control_adjoint))
            stride = clock.stride(day)
            gradient = _undo_a_day(clock, dynamics, stride, costate, controls, weights)
            if end is not code.arguments["last_day"]:
                code.write_day("gradient", day, gradient)
                at_dawn = {"state": code.read_row("states", day, size), "time": [stride.dawn]}
                curvature = code.compute(dynamics.curvature, at_dawn | {"control": controls, "weight": weights})
                code.write_day("curvature", day, [code.mul(stride.length, each) for each in curvature])
    builder.ret_void()


def _undo_a_day(
    clock: _Clock, dynamics: Dynamics, stride: Stride, costate: list[Value], controls: list[Value], weights: list[Value]
) -> list[Value]:
    """Takes the costate back to the start of the day, and gives the gradient by that day's controls."""
    code = clock.code
    gradient = [code.variable(_ZERO) for _ in controls]
    with code.loop(stride.steps, backwards=True) as step:
        after_step = code.get(costate)
        from_next_stage = [code.variable(_ZERO) for _ in costate]
        with clock.stages(stride, step, backwards=True) as stage:
            shared = [code.mul(stage.share, value) for value in after_step]
            on_change = code.add_scaled(shared, stage.reach, code.get(from_next_stage))
            outputs = code.in_turn(
                [*dynamics.state_adjoint, *dynamics.control_adjoint],
                {
                    "state": code.read_row("stages", stage.number, len(costate)),
                    "control": controls,
                    "time": [stage.time],
                    "costate": on_change,
                    "transit_costate": clock.delayed([on_change[to] for to in clock.reached]),
                    "weight": [code.mul(stage.share, weight) for weight in weights],
                },
            )
            for index, (variable, adjoint) in enumerate(zip(costate + gradient, outputs, strict=True)):
                _accumulate(code, variable, REAL(1), adjoint)
                if index < len(costate):
                    code.set([from_next_stage[index]], [adjoint])
    return code.get(gradient)
