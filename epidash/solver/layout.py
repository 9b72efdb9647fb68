"""How arrays are laid out for the compiled loops."""

# Every pass carries this many plans at once, one in each lane of the processor's vector registers.
LANES = 8

# Rows of the running totals. IDLE is the model's running objective with every control at 0, and FINAL its final term.
INFECTIONS, DEATHS, INFECTED_DAYS, SPENDING, RUNNING, IDLE, FINAL = range(7)
TOTAL_ROWS = 7
TOTALS = {"infections": INFECTIONS, "deaths": DEATHS, "infected_days": INFECTED_DAYS, "spending": SPENDING}
