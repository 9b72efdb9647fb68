"""Optima that only one kind of first guess finds."""

import pytest

from epidash import solve
from tests.support import outbreak


def test_a_plan_that_holds_out_for_the_vaccine_is_found():
    solution = solve(outbreak({"country": "PNG", "disease": "influenza-1957"}))
    assert solution.levels("vaccinate").max() > 0.5
    assert solution.objective < 0.99 * solution.alternatives[0].objective


# In Nicaragua the plan that vaccinates to the end is not even the best of those found first.
@pytest.mark.parametrize("country", ["BOL", "NIC"])
def test_a_vaccine_campaign_ends_once_its_last_doses_are_not_worth_their_price(country):
    solution = solve(outbreak({"country": country, "disease": "influenza-1957"}))
    assert solution.levels("vaccinate").max() > 0.9 and solution.levels("vaccinate")[-28:].max() < 0.1
    assert solution.objective < 0.98 * solution.alternatives[0].objective
