import numpy as np
import pytest

from epidash import Scenario, solve
from tests.support import reference


@pytest.mark.parametrize("case", reference("optima"), ids=lambda case: f"{case['group']}-{case['scenario']['model']}")
def test_the_optimum_agrees_with_the_reference(case):
    scenario = Scenario.from_dict(case["scenario"])
    solution = solve(scenario)
    assert solution.status == "converged"
    # Two-sided: an objective clearly below the reference would need explaining too.
    assert solution.objective == pytest.approx(case["objective"], rel=1e-3 if case["group"] == "policy" else 1e-4)
    assert all(use.excess <= 1e-3 for use in solution.limit_use)
    assert solution.states.min() >= 0
    final = dict(zip(scenario.initial, solution.states[-1], strict=True))
    for ours, theirs in ((solution.totals, case["totals"]), (final, case["final_state"])):
        allowed = (1e-2 if scenario.strategy else 1e-4) * max(theirs.values())
        np.testing.assert_allclose([ours[name] for name in theirs], list(theirs.values()), rtol=0, atol=allowed)
