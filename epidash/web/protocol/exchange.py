"""Everything that passes between the scripts in assets/ and the server. docs/design.md describes the exchange."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pydantic import BaseModel, Field, NonNegativeInt

from epidash.web.limits import MAX_EDITS
from epidash.web.protocol.view_state import ViewState

ComponentId = str | dict[str, str]


class Update(NamedTuple):
    """Properties that a component should have. The page leaves it alone if it has them already."""

    id: ComponentId
    props: dict[str, Any]


class PaneSettings(BaseModel):
    when: Mapping[str, str]
    uses: list[str]
    charts: list[str]
    leads: bool
    follows: str | None


class Settings(BaseModel):
    """All that the scripts know of the page. `choices` has the values of each row of tabs, the default first."""

    route: str
    parts: dict[str, str]
    elements: dict[str, str]
    loads: list[str]
    forms: dict[str, Mapping[str, str]]
    panes: dict[str, PaneSettings]
    choices: dict[str, list[str]]
    in_address: list[str]
    form_options: list[str]
    export_options: list[str]
    of_one_scenario: list[str]
    former_views: dict[str, dict[str, str]]
    leads_elsewhere: dict[str, dict[str, str]]
    reading_prefix: str
    most_pins: int
    most_bytes: dict[str, int]
    language: str
    language_parameter: str
    words: dict[str, str]


class Edit(BaseModel):
    kind: str
    path: str = ""
    value: str | float | bool | None = None


class Load(Edit):
    from_address: bool = False


class InputsRequest(BaseModel):
    """`link` is the scenario that the browser holds, `forms` those on view, and `shapes` those that it has drawn.

    `leading` has the options of the leading panes on view.
    """

    link: str | None = None
    load: Load | None = None
    edits: list[Edit] = Field([], max_length=MAX_EDITS)
    forms: list[str] = []
    shapes: dict[str, int] = {}
    options: ViewState = ViewState()
    leading: dict[str, ViewState] = {}


@dataclass
class InputsReply:
    """`refused` numbers the edits that the browser must keep. `updates` redraws forms, and `state` fills them in.

    After a load, `notice` says what it replaced, and `options` are to be set. `answers` has the replies of the leading
    panes, if their plan was already known.
    """

    link: str | None = None
    loaded: bool = False
    other_model: bool = False
    refused: list[int] = field(default_factory=list)
    problems: list[Any] = field(default_factory=list)
    notice: Any = None
    options: dict[str, Any] = field(default_factory=dict)
    shapes: dict[str, int] = field(default_factory=dict)
    updates: list[Update] = field(default_factory=list)
    state: list[Update] = field(default_factory=list)
    answers: dict[str, dict[str, Any]] = field(default_factory=dict)


class PaneRequest(BaseModel):
    link: str
    options: ViewState = ViewState()
    done: NonNegativeInt = 0


@dataclass
class PaneReply:
    """`blamed` has the paths of the inputs to mark, if they are why the pane `failed`."""

    updates: list[Update]
    done: int | None = None
    failed: bool = False
    blamed: tuple[str, ...] = ()


class ExportRequest(BaseModel):
    link: str
    kind: str
    address: str = ""
    options: ViewState = ViewState()


@dataclass
class ExportReply:
    """`content` is in base 64."""

    name: str = ""
    content: str = ""
    problem: str = ""
