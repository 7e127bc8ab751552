"""How firm an interval is."""

from typing import Literal, NamedTuple

from wearwise.documents import Tone


class Status(NamedTuple):
    kind: Literal["approved", "advised", "lapsed", "no advice"]
    """A lapsed approval was of earlier answers. It holds only until there is newer advice."""
    out_of_date: bool = False
    """The answers have changed since the run that gave the advice."""
    approver: str = ""
    """Who approved it, and when."""

    @property
    def label(self) -> str:
        if self.out_of_date:
            return (
                "Approval lapsed; kept until a new run" if self.kind == "lapsed" else "Out of date"
            )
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
