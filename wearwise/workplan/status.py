"""How firm an interval is."""

from typing import Literal, NamedTuple

from wearwise.documents import Tone


class Status(NamedTuple):
    kind: Literal["approved", "advised", "lapsed", "no advice"]
    """After a lapse the advice holds: the approval was of the answers as they were before."""
    out_of_date: bool = False
    """The answers have changed since the run that gave the advice."""
    approver: str = ""

    @property
    def label(self) -> str:
        if self.out_of_date:
            return "Approval lapsed; advice out of date" if self.kind == "lapsed" else "Out of date"
        return {
            "approved": "Approved",
            "advised": "Advised, not approved",
            "lapsed": "Advised; approval lapsed",
            "no advice": "No advice yet",
        }[self.kind]

    @property
    def tone(self) -> Tone:
        if self.out_of_date or self.kind == "lapsed":
            return "warning"
        return "success" if self.kind == "approved" else "info"
