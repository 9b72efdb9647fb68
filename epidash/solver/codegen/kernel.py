"""Compiling a model's time loops to machine code, once."""

import hashlib
from collections.abc import Callable
from functools import cache, lru_cache
from typing import TypeVar

import llvmlite.binding as llvm
import numpy as np
from cachetools import LRUCache
from llvmlite import ir

from epidash.model.model import Model
from epidash.runtime.children import run_script
from epidash.runtime.memo import shared
from epidash.runtime.time_limit import check_time
from epidash.solver.codegen import cache as kernel_cache
from epidash.solver.codegen import machine_code
from epidash.solver.codegen.derivatives import Equations, Readings, derive, derive_readings
from epidash.solver.codegen.gauges import build_gauges
from epidash.solver.codegen.lanes import processor_features
from epidash.solver.codegen.machine_code import compile_code, processor_name, target_machine
from epidash.solver.codegen.time_loops import DAILY, RK4, build_module

Derived = TypeVar("Derived", Equations, Readings)

# Characters of LLVM code. LLVM has one lock for a process and cannot be stopped, so more is compiled in another.
_MOST_IN_PROCESS = 300_000


class Loops:
    """The addresses of a forward and a backward loop, valid for as long as this object lives.

    Loops `by_lane` take a draw in each lane, and only run forward.
    """

    def __init__(self, derived: Derived, build: Callable[[Derived, bool], ir.Module], by_lane: bool) -> None:
        # Keyed by the equations, so that editing a label or a value compiles nothing.
        recipe = repr((_toolchain(), by_lane, derived.tape.steps, {**vars(derived), "tape": None}))
        key = hashlib.sha256(recipe.encode()).hexdigest()[:40]
        code = kernel_cache.load(key)
        if code is None:
            code = _compiled(key, lambda: build(derived, by_lane))
            kernel_cache.store(key, code)
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine(processor_features()))
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        self._engine.finalize_object()
        self.forward: int = self._engine.get_function_address("forward")
        self.backward: int = self._engine.get_function_address("backward")


class Kernel(Loops):
    """A model's time loops. One that is `daily` counts its days, for delays or events, and so cannot take strides."""

    def __init__(self, model: Model, by_lane: bool = False) -> None:
        equations = derive(model)
        super().__init__(equations, build_module, by_lane)
        self.stages = len(DAILY if model.discrete else RK4)
        self.delays = [transit.delay for transit in equations.transits]
        self.daily = model.discrete or bool(equations.transits or equations.jumps)
        self.effort_rows = equations.effort_rows
        self.late = np.isin(np.arange(len(model.controls)), equations.late)
        self.size = equations.size


@lru_cache(maxsize=32)
def kernel_for(model: Model, by_lane: bool = False) -> Kernel:
    return Kernel(model, by_lane)


@lru_cache(maxsize=32)
def gauges_for(model: Model, names: tuple[str, ...], by_lane: bool = False) -> Loops:
    return Loops(derive_readings(model, names), build_gauges, by_lane)


@cache
def _toolchain() -> tuple[str, ...]:
    return kernel_cache.source_fingerprint(), llvm.get_process_triple(), processor_name(), processor_features()


@shared(LRUCache(1), key=lambda key, module: key)
def _compiled(key: str, module: Callable[[], ir.Module]) -> bytes:
    return _compile(str(module()))


def _compile(code: str) -> bytes:
    check_time()
    if len(code) <= _MOST_IN_PROCESS:
        return compile_code(code, processor_features())
    child = run_script(machine_code.__file__, [processor_features()], code.encode())
    if child.returncode:
        check_time()
        raise RuntimeError(child.stderr.decode(errors="replace"))
    return child.stdout
