"""A study's rule bases as `.fis` files or scikit-fuzzy control systems, and back.

A study has one rule base for ageing, and one for the repair of each state. Wherever a function
takes `repair_of`, that is the state's name, or None for ageing.
"""

from wearwise.study.rulebases.exporting import RuleBaseFile, export_rule_base
from wearwise.study.rulebases.from_control import import_control_system
from wearwise.study.rulebases.importing import ImportedRuleBase, import_rule_base
from wearwise.study.rulebases.to_control import ControlRuleBase, export_control_system

__all__ = [
    "ControlRuleBase",
    "ImportedRuleBase",
    "RuleBaseFile",
    "export_control_system",
    "export_rule_base",
    "import_control_system",
    "import_rule_base",
]
