"""Writing one LLVM function: loops, variables, memory, and the steps of a tape."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from llvmlite import ir

from epidash.runtime.time_limit import check_time
from epidash.solver.codegen.elementary import call_intrinsic, vector_exp, vector_log
from epidash.solver.codegen.lanes import LANES
from epidash.solver.codegen.tape import Step, Tape

REAL = ir.DoubleType()
INDEX = ir.IntType(64)
VECTOR = ir.VectorType(REAL, LANES)
OVERDUE = "overdue"
_LANE = ir.IntType(32)
_BYTE = ir.IntType(8)
_FLAGS = ("nsz",)
_NEARLY_ZERO = 1e-12
# More would crowd the first-level cache. AVX-512 can then spread a scalar as it reads it, which AVX2 cannot.
_MOST_SPREAD_COEFFICIENTS = 512

Value = Any


class Emitter:
    """Whatever is the same in every lane (parameters, time) stays a scalar, so `exp(-t)` is computed once.

    Steady steps are worked out on entry, and the coefficients among them are read from a table at each use. Left to
    itself, LLVM would hold those in registers, and spill the states.

    With `by_lane`, each lane has its own draw: parameters and initial values are shaped (values, lanes).
    """

    def __init__(
        self, module: ir.Module, name: str, counts: Sequence[str], arrays: Sequence[str], tape: Tape, by_lane: bool
    ) -> None:
        signature = ir.FunctionType(ir.VoidType(), [INDEX] * len(counts) + [REAL.as_pointer()] * len(arrays))
        function = ir.Function(module, signature, name)
        for array, argument in zip(arrays, function.args[len(counts) :], strict=True):
            if array != OVERDUE:
                argument.add_attribute("noalias")
        self.module, self.tape, self.by_lane = module, tape, by_lane
        self.arguments = dict(zip([*counts, *arrays], function.args, strict=True))
        self.builder = ir.IRBuilder(function.append_basic_block())
        self._steady: dict[int, Value] = {}
        self._coefficients = tape.coefficients()
        scalars = LANES == 8 and not by_lane and len(self._coefficients) > _MOST_SPREAD_COEFFICIENTS
        self._table = self.builder.alloca(REAL if scalars else VECTOR, len(self._coefficients) + 1)
        self._entries: dict[int, Value] = {}

    @contextmanager
    def loop(self, end: Value, backwards: bool = False, first: Value = None) -> Iterator[Value]:
        """A loop from `first` to before `end`. With no `first` it starts at 0, and runs at least once."""
        builder = self.builder
        before, body, after = builder.block, builder.append_basic_block(), builder.append_basic_block()
        if first is None:
            first = INDEX(0)
            builder.branch(body)
        else:
            builder.cbranch(builder.icmp_signed("<", first, end), body, after)
        builder.position_at_end(body)
        done = builder.phi(INDEX)
        done.add_incoming(first, before)
        following = builder.add(done, INDEX(1))
        yield builder.sub(builder.add(first, end), following) if backwards else done
        done.add_incoming(following, builder.block)
        builder.cbranch(builder.icmp_signed("<", following, end), body, after)
        builder.position_at_end(after)

    def return_if_overdue(self) -> None:
        """The flag is one byte, which another thread writes."""
        builder = self.builder
        raised = builder.load_atomic(builder.bitcast(self.arguments[OVERDUE], _BYTE.as_pointer()), "monotonic", 1)
        with builder.if_then(builder.icmp_unsigned("!=", raised, _BYTE(0)), likely=False):
            builder.ret_void()

    def variable(self, value: Value) -> Value:
        with self.builder.goto_entry_block():
            self.builder.position_at_start(self.builder.block)
            slot = self.builder.alloca(value.type)
        self.builder.store(value, slot)
        return slot

    def get(self, variables: Sequence[Value]) -> list[Value]:
        return [self.builder.load(variable) for variable in variables]

    def set(self, variables: Sequence[Value], values: Sequence[Value]) -> None:
        for variable, value in zip(variables, values, strict=True):
            self.builder.store(self.spread(value), variable)

    def scalar(self, array: str, index: Value) -> Value:
        return self.builder.load(self.builder.gep(self.arguments[array], [index]))

    def given(self, array: str, index: int) -> Value:
        """A parameter or an initial value."""
        return self.read_row(array, INDEX(index), 1)[0] if self.by_lane else self.scalar(array, INDEX(index))

    def shared_parameter(self, index: int) -> Value:
        """One that all lanes have in common."""
        return self.scalar("parameters", INDEX(index * (LANES if self.by_lane else 1)))

    def _row_pointers(self, array: str, row: Value, width: int) -> list[Value]:
        vectors = self.builder.bitcast(self.arguments[array], VECTOR.as_pointer())
        start = self.builder.gep(vectors, [self.builder.mul(row, INDEX(width))])
        return [self.builder.gep(start, [INDEX(column)]) for column in range(width)]

    def read_row(self, array: str, row: Value, width: int) -> list[Value]:
        """From an array shaped (rows, width, lanes)."""
        return [self.builder.load(pointer, align=8) for pointer in self._row_pointers(array, row, width)]

    def write_row(self, array: str, row: Value, values: Sequence[Value]) -> None:
        for pointer, value in zip(self._row_pointers(array, row, len(values)), values, strict=True):
            self.builder.store(self.spread(value), pointer, align=8)

    def _day_pointers(self, array: str, day: Value, width: int) -> list[list[Value]]:
        builder, last = self.builder, self.builder.sub(self.arguments["horizon"], INDEX(1))
        day = builder.select(builder.icmp_signed("<", day, last), day, last)
        rows = [builder.add(builder.mul(self.arguments["horizon"], INDEX(lane)), day) for lane in range(LANES)]
        starts = [builder.gep(self.arguments[array], [builder.mul(row, INDEX(width))]) for row in rows]
        return [[builder.gep(start, [INDEX(column)]) for start in starts] for column in range(width)]

    def read_day(self, array: str, day: Value, width: int) -> list[Value]:
        """From an array shaped (lanes, horizon, width), in which each plan is contiguous. 0 from the horizon on."""
        vectors, planned = [], self.builder.icmp_signed("<", day, self.arguments["horizon"])
        for pointers in self._day_pointers(array, day, width):
            vector = VECTOR(ir.Undefined)
            for lane, pointer in enumerate(pointers):
                vector = self.builder.insert_element(vector, self.builder.load(pointer), _LANE(lane))
            vectors.append(self.builder.select(planned, vector, VECTOR(None)))
        return vectors

    def write_day(self, array: str, day: Value, values: Sequence[Value]) -> None:
        """Days from the horizon on land on the last row, which a backward loop then overwrites."""
        for pointers, value in zip(self._day_pointers(array, day, len(values)), values, strict=True):
            for lane, pointer in enumerate(pointers):
                self.builder.store(self.builder.extract_element(self.spread(value), _LANE(lane)), pointer)

    def spread(self, value: Value) -> Value:
        if value.type == VECTOR:
            return value
        first = self.builder.insert_element(VECTOR(ir.Undefined), value, _LANE(0))
        return self.builder.shuffle_vector(first, VECTOR(ir.Undefined), ir.VectorType(_LANE, LANES)(None))

    def _alike(self, *values: Value) -> list[Value]:
        if any(value.type == VECTOR for value in values):
            return [self.spread(value) for value in values]
        return list(values)

    def add(self, left: Value, right: Value) -> Value:
        """A product is fused into the sum here. Left to LLVM, which ones are would depend on the processor."""
        for term, other in ((right, left), (left, right)):
            negated = getattr(term, "opname", "") == "fneg"
            product = term.operands[0] if negated else term
            if getattr(product, "opname", "") == "fmul" and product.type == VECTOR:
                first, second = product.operands
                return self.call("fmuladd", self.builder.fneg(first) if negated else first, second, other)
        return self.builder.fadd(*self._alike(left, right), flags=_FLAGS)

    def mul(self, left: Value, right: Value) -> Value:
        return self.builder.fmul(*self._alike(left, right), flags=_FLAGS)

    def add_scaled(self, bases: Sequence[Value], factor: Value, values: Sequence[Value]) -> list[Value]:
        return [self.add(base, self.mul(factor, value)) for base, value in zip(bases, values, strict=True)]

    def choose(self, left: Value, comparison: str, right: Value, if_true: Value, if_false: Value) -> Value:
        left, right, if_true, if_false = self._alike(left, right, if_true, if_false)
        return self.builder.select(self.builder.fcmp_ordered(comparison, left, right), if_true, if_false)

    def call(self, function: str, *operands: Value) -> Value:
        return call_intrinsic(self.builder, function, *self._alike(*operands))

    def compute(self, outputs: Sequence[int], inputs: Mapping[str, Sequence[Value]]) -> list[Value]:
        return list(self.in_turn(outputs, inputs))

    def in_turn(self, outputs: Sequence[int], inputs: Mapping[str, Sequence[Value]]) -> Iterator[Value]:
        """Emit the steps of each output as it is asked for, depth first, which keeps few values alive at once."""
        check_time()
        values = dict(self._steady)
        for output in outputs:
            self._forget_table()
            pending = [output]
            while pending:
                step = self.tape.steps[pending[-1]]
                if missing := [operand for operand in step.operands if operand not in values]:
                    pending += missing
                elif (position := pending.pop()) not in values:
                    values[position] = self._value_at(position, values, inputs)
            yield values[output]

    def _value_at(self, position: int, values: Mapping[int, Value], inputs: Mapping[str, Sequence[Value]]) -> Value:
        step = self.tape.steps[position]
        operands = [values[each] for each in step.operands]
        if position in self.tape.steady:
            with self.builder.goto_entry_block():
                self._steady[position] = self._emit(step, operands, inputs)
            return self._steady[position]
        if any(operand.type == VECTOR for operand in operands):
            operands = [self._look_up(each) if each in self._coefficients else values[each] for each in step.operands]
        return self._emit(step, operands, inputs)

    def _look_up(self, coefficient: int) -> Value:
        if coefficient not in self._entries:
            with self.builder.goto_entry_block():
                entry = self._entries[coefficient] = self.builder.gep(self._table, [INDEX(len(self._entries))])
                value = self._steady[coefficient]
                self.builder.store(self.spread(value) if self._table.allocated_type == VECTOR else value, entry)
        return self.builder.load(self._entries[coefficient])

    def _forget_table(self) -> None:
        """Empty assembly, after which LLVM must assume that the table has changed."""
        signature = ir.FunctionType(ir.VoidType(), [self._table.type])
        self.builder.asm(signature, "", "r,~{memory}", [self._table], side_effect=True)

    def _emit(self, step: Step, operands: list[Value], inputs: Mapping[str, Sequence[Value]]) -> Value:
        match step.operation, operands:
            case "number", _:
                return REAL(step.key)
            case "input", _:
                kind, index = step.key
                if kind == "shared":
                    return self.shared_parameter(index)
                return self.given("parameters", index) if kind == "parameter" else inputs[kind][index]
            case "add", _:
                return self.add(*operands)
            case "mul", _:
                return self.mul(*operands)
            case "neg", [value]:
                return self.builder.fneg(value)
            case "inv", [value]:
                return self.builder.fdiv(*self._alike(REAL(1), value))
            case "min", _:
                return self.call("minimum", *operands)
            case "max", _:
                return self.call("maximum", *operands)
            case "at_least", [left, right]:
                return self.choose(left, ">=", right, REAL(1), REAL(0))
            case "nonzero", [value]:
                return self.choose(value, "==", REAL(0), REAL(_NEARLY_ZERO), value)
            case "exp", [value] if value.type == VECTOR:
                return vector_exp(self.builder, value)
            case "log", [value] if value.type == VECTOR:
                return vector_log(self.builder, value)
        return self.call(step.operation, *operands)
