"""A study's rule bases as `.fis` files, and back.

A study has one rule base for ageing, and one for the repair of each state. Wherever a function
takes `repair_of`, that is the state's name, or None for ageing.
"""

from wearwise.study.rulebases.exporting import RuleBaseFile, export_rule_base
from wearwise.study.rulebases.importing import ImportedRuleBase, import_rule_base

__all__ = ["ImportedRuleBase", "RuleBaseFile", "export_rule_base", "import_rule_base"]
