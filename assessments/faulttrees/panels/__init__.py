"""The forms beside the diagram. Each makes one change to a tree."""

from assessments.faulttrees.panels.base import Panel
from assessments.faulttrees.panels.links import DependencyPanel, ReusePanel
from assessments.faulttrees.panels.nodes import BreakDownPanel, EventPanel, GatePanel, HousePanel
from assessments.faulttrees.panels.runs import RunPanel
from assessments.faulttrees.panels.settings import SettingsPanel

PANELS: dict[str, type[Panel]] = {
    "gate": GatePanel,
    "event": EventPanel,
    "break-down": BreakDownPanel,
    "house": HousePanel,
    "reuse": ReusePanel,
    "dependency": DependencyPanel,
    "run": RunPanel,
    "settings": SettingsPanel,
}
