"""How time and memory grow with limits, the horizon, the model's size and the number of solves. In CPU time."""

import tomllib
import tracemalloc
from functools import partial

import numpy as np
import psutil
import tomli_w

from epidash import catalogue, solve
from epidash.solver.codegen.lanes import LANES
from epidash.solver.descent.loop import evaluate_all
from epidash.solver.descent.records import plain_guesses
from epidash.solver.problem import Problem, gradient_at
from epidash.solver.simulate.simulator import Simulator
from epidash.web.shell.inputs_reply import reply_to_inputs
from epidash.web.shell.routes import reply_to_pane
from epidash.web.tabs.headline import ANSWER
from tests.benchmarks.report import cpu_seconds, milliseconds, show
from tests.support import built_in, grouped_model, own


def limits():
    rows = []
    for model in catalogue.MODEL_IDS:
        free = solve(built_in(model))
        ward = free.scenario.model.infected[-1]
        binding = {"budget": 0.7 * free.totals["spending"]}, {"capacity": {ward: 0.8 * free.people(ward)[1:].max()}}
        limited = [built_in(model, limits=each) for each in binding]
        base, *times = cpu_seconds(*(partial(solve, each) for each in (free.scenario, *limited)), repeats=9)
        statuses = [solve(each).status for each in limited]
        cells = [
            f"{time / base:.1f}" + f" ({status})" * (status != "converged")
            for time, status in zip(times, statuses, strict=True)
        ]
        rows.append([model, milliseconds(base), *cells])
    show(["Planning preset", "No limit, ms", "Budget at 70%, ratio", "Capacity at 80%, ratio"], rows)


def sweep_seconds(*scenarios):
    problems = [Problem(Simulator(each), each) for each in scenarios]
    return cpu_seconds(*(partial(gradient_at, each, each.compiled.upper / 2, 2) for each in problems), repeats=301)


def peak_bytes(work):
    work()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def horizon():
    rows = []
    for model in catalogue.MODEL_IDS:
        short, long = built_in(model, horizon=180), built_in(model, horizon=1800)
        memory = [peak_bytes(lambda scenario=scenario: solve(scenario)) for scenario in (short, long)]
        times = sweep_seconds(short, long)
        rows.append([model, f"{times[1] / times[0]:.1f}", f"{memory[1] / memory[0]:.1f}"])
    show(["1,800 days against 180", "Time a sweep, ratio", "Peak memory of a solve, ratio"], rows)


def size():
    counts = 3, 6, 15, 30
    times = dict(zip(counts, sweep_seconds(*(own(grouped_model(groups)) for groups in counts)), strict=True))
    rows = [
        [4 * groups, 3 * groups, f"{1e6 * each:.0f}", f"{each / groups / (times[3] / 3):.2f}"]
        for groups, each in times.items()
    ]
    show(["Compartments", "Flows", "Time a sweep, µs", "Time a flow, against the smallest"], rows)


def with_finer_ages(parts):
    """Your outbreak's model, with each age group cut into so many alike."""
    data = tomllib.loads(catalogue.read_text(catalogue.OUTBREAK_ID))
    data["groups"] = [f"{name}-{part}" for name in data["groups"] for part in range(parts)]
    for name, entry in (data["compartments"] | data["parameters"]).items():
        key = "initial" if "initial" in entry else "value"
        if rank := np.ndim(entry[key]):
            shared_out = key == "initial" or name in ("N", "home", "school", "elsewhere")
            entry[key] = (np.kron(entry[key], np.ones([parts] * rank)) / parts**shared_out).tolist()
    return own(tomli_w.dumps(data))


def sweep_within_a_descent(scenario, passes):
    """The first pass also maps its memory, which a descent does once."""
    problem = Problem(Simulator(scenario), scenario)
    points = np.tile(problem.compiled.upper / 2, (passes * LANES, 1))
    return partial(
        evaluate_all, *problem.pass_inputs(), tuple(plain_guesses(points, points[:, :0].copy(), 1.0)), 1, True
    )


def ages():
    scenarios = [with_finer_ages(parts) for parts in (1, 4)]
    seconds = cpu_seconds(
        *(sweep_within_a_descent(each, passes) for passes in (1, 5) for each in scenarios), repeats=41
    )
    sizes, times = [Simulator(each).kernel.size for each in scenarios], np.subtract(seconds[2:], seconds[:2]) / 4
    rows = [
        [len(each.model.groups), f"{size:,}", milliseconds(time)]
        for each, size, time in zip(scenarios, sizes, times, strict=True)
    ]
    ratios = ["Ratio", f"{sizes[1] / sizes[0]:.1f}", f"{times[1] / times[0]:.1f}"]
    show(["Ages in Your outbreak", "Arithmetic steps", "Time a sweep, ms"], [*rows, ratios])


def many_solves():
    sizes, link = {}, built_in().to_link()
    for count in range(1, 5001):
        edit = {"kind": "box", "path": "parameters.beta1", "value": str(0.2 + count / 50_000)}
        assert not reply_to_pane(ANSWER, {"link": reply_to_inputs({"link": link, "edits": [edit]}).link}).failed
        if count in (500, 2500, 5000):
            sizes[count] = psutil.Process().memory_info().rss
    show(
        ["Different solves through the page's caches", "Memory, MB"],
        [[f"{count:,}", f"{each / 1e6:.0f}"] for count, each in sizes.items()],
    )


def run():
    for part in (limits, horizon, size, ages, many_solves):
        part()
