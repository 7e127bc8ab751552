"""The manager's report: the decision that a result supports, its evidence and its assumptions."""

from wearwise.report.decision import Decision, decide
from wearwise.report.outline import Report
from wearwise.report.sheets import workbook

__all__ = ["Decision", "Report", "decide", "workbook"]
