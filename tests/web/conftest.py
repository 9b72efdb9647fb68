import pytest
from dash.development.base_component import Component


@pytest.fixture
def walk():
    """Every component and text in a tree of components."""

    def every(node):
        if isinstance(node, list | tuple):
            return [each for child in node for each in every(child)]
        return [node, *every(getattr(node, "children", None))] if isinstance(node, Component) else [node]

    return every
