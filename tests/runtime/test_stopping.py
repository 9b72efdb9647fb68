import ctypes
import threading
from concurrent.futures import Future
from contextlib import suppress

import numpy as np
import pytest
from cachetools import LRUCache

from epidash import InputError
from epidash.analysis.symbolic import latex, typesetter
from epidash.analysis.symbolic.r0 import r0_formula
from epidash.export import workbook
from epidash.model.errors import TimeLimitError
from epidash.runtime.children import run_script
from epidash.runtime.memo import cached_property, shared
from epidash.runtime.threads import in_parallel
from epidash.runtime.time_limit import StoppedError, check_time, time_limit
from epidash.solver.finish.dense import factorise
from epidash.solver.simulate.simulator import Simulator
from tests.support import SIR, own, simulate_without_end, wait_until

HANG = 300


def started(work, seconds=3600, unwanted=lambda: False):
    """On a thread that cannot keep the tests from ending."""
    future = Future()

    def run():
        try:
            with time_limit(seconds, unwanted):
                future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def test_the_time_limit_ends_a_compiled_simulation_on_every_thread():
    Simulator(own()).run(np.zeros((1, 120, 1)))
    work = started(lambda: in_parallel(lambda _: simulate_without_end(), range(3), 2), seconds=0.5)
    assert isinstance(work.exception(HANG), TimeLimitError)


@pytest.mark.parametrize("stop", [False, True])
def test_the_backward_loop_watches_the_flag(stop):
    system, flag = Simulator(own()).system, np.array([stop])
    arrays = [system.grid, *np.ones((10, 100_000)), flag]
    gradient = arrays[9]
    backward = ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * 5, *[ctypes.c_void_p] * len(arrays))(system.backward)
    backward(0, system.horizon, system.last_day, 1, 0, *(each.ctypes.data for each in arrays))
    assert (gradient == 1).all() == stop


def test_a_factorisation_watches_the_flag():
    given = np.ones(8), np.ones((8, 8)), np.ones(8)
    assert factorise(*given, np.zeros(1, bool))[1].all()
    assert not factorise(*given, np.ones(1, bool))[1].any()


def test_a_simulator_made_by_stopped_work_serves_the_next_caller():
    plans = np.zeros((1, 120, 1))
    expected = Simulator(own()).run(plans).states
    with pytest.raises(TimeLimitError), time_limit(0):
        simulator = Simulator(own())
        simulator.run(plans)
    assert (simulator.run(plans).states == expected).all()


def test_a_fallback_for_bad_input_cannot_swallow_a_stop():
    with pytest.raises(TimeLimitError), time_limit(0), suppress(InputError):
        check_time()


@pytest.mark.parametrize("leaves", [0, 1], ids=["the one computing", "the one waiting"])
def test_of_two_requests_for_one_result_either_can_leave_and_the_other_gets_it(leaves):
    calls, finish, gone = [], threading.Event(), [threading.Event(), threading.Event()]

    @shared(LRUCache(1))
    def result():
        calls.append(1)
        wait_until(lambda: check_time() or finish.is_set())
        return 42

    requests = [started(result, unwanted=gone[0].is_set)]
    wait_until(lambda: calls)
    requests.append(started(result, unwanted=gone[1].is_set))
    gone[leaves].set()
    assert isinstance(requests[leaves].exception(30), StoppedError)
    finish.set()
    assert requests[1 - leaves].result(30) == result() == 42
    assert len(calls) == 2 - leaves


def test_one_object_s_lazy_value_does_not_wait_for_another_s():
    meeting = threading.Barrier(2, timeout=30)

    class Result:
        @cached_property
        def value(self):
            return meeting.wait()

    assert sorted(in_parallel(lambda each: each.value, [Result(), Result()], 2)) == [0, 1]


def test_a_child_process_is_ended(tmp_path):
    script = tmp_path / "sleep.py"
    script.write_text("import time; time.sleep(600)")
    assert isinstance(started(lambda: run_script(str(script), [], b""), 0.2).exception(60), TimeLimitError)


def rate_of(formula):
    return own(SIR.replace('"gamma * I"', f'"{formula}"'))


WIDE = rate_of(f"gamma * max({', '.join(f'I / (S + {k})' for k in range(1, 53))})")
TYPESETTING = [latex.adjoint_equations, r0_formula, lambda scenario: latex.state_equations(scenario.model)]


def test_a_max_of_many_terms_is_written_out_but_not_compared_or_derived(monkeypatch):
    monkeypatch.setattr(typesetter.sympy.Max, "_find_localzeros", lambda *_, **__: pytest.fail("compared"))
    assert latex.state_equations(WIDE.model)[-2].count(r"\frac{I}") == 52
    assert latex.adjoint_equations(WIDE) == [] and r0_formula(WIDE) == ""


def endless(*_, **__):
    while True:
        typesetter.latex_name("beta")


@pytest.mark.parametrize("typeset", TYPESETTING)
def test_whatever_else_keeps_sympy_busy_can_be_stopped(typeset, monkeypatch):
    monkeypatch.setattr(typesetter.sympy, "latex", endless)
    assert isinstance(started(lambda: typeset(own()), 0.3).exception(60), TimeLimitError)


def test_writing_a_workbook_can_be_stopped(monkeypatch):
    monkeypatch.setattr(workbook, "sheets", lambda _: {"Days": [[1.0]]})
    monkeypatch.setattr(workbook.xlsxwriter.Workbook, "close", endless)
    assert isinstance(started(lambda: workbook.workbook(None), 0.3).exception(60), TimeLimitError)
