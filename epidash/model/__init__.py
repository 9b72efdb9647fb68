"""Models and scenarios: reading, checking, formulas."""
