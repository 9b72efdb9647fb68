from epidash.model.errors import InputError
from epidash.model.scenario import Scenario
from epidash.solver.solve import solve
