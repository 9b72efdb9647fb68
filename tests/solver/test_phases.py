"""When the search for phases stops."""

from epidash import recommend
from epidash.solver.phases import announce
from tests.support import outbreak


def with_a_vaccine_on(day):
    return outbreak({"country": "GNQ", "disease": "influenza-1918"}, controls={"vaccinate": {"start_day": day}})


def test_no_search_is_spent_on_the_days_that_a_mid_week_vaccine_must_wait(monkeypatch):
    whole_weeks = recommend(with_a_vaccine_on(63))
    shifts, shifted_edge = [], announce.shifted_edge
    monkeypatch.setattr(announce, "shifted_edge", lambda *move: shifts.append(move) or shifted_edge(*move))
    mid_week = recommend(with_a_vaccine_on(60))
    assert mid_week.solution.objective > 1.02 * mid_week.free.objective
    assert not shifts
    assert mid_week.solution.objective < 1.002 * whole_weeks.solution.objective
