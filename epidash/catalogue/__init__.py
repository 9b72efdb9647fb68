"""The built-in model files."""

from importlib import resources

MODEL_IDS = (
    "brazil-delays",
    "discrete-severity",
    "vaccination-quarantine",
    "congo-three-forms",
    "burkina-reporting",
)
EXAMPLE_IDS = ("sir-lockdown", "seir-age-groups")


def read_text(name: str) -> str:
    """The text of a catalogue file, named without its suffix. Never pass a name that a user typed."""
    return resources.files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8")
