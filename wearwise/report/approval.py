"""A manager's decision, as a report shows it."""

import math
from dataclasses import dataclass

from wearwise.documents import Callout


@dataclass(frozen=True)
class Approved:
    """Who decided what, and whether the decision still stands."""

    choice: str
    """Such as "Inspect every 2 years (3,200 working hours)"."""
    by: str
    on: str
    follows_advice: bool
    reason: str = ""
    grounds: str = ""
    lapsed: bool = False
    subject: str = "study"
    """What was decided on."""
    interval: float | None = math.nan
    """In the clock's unit. None is no inspections, and NaN a choice that is no single interval."""

    def callout(self) -> Callout:
        instead = "as advised" if self.follows_advice else "instead of the advice"
        sentences = [f"{self.by} approved this on {self.on}, {instead}."]
        if self.reason:
            sentences.append(f"Reason: “{self.reason}”" + ("" if self.reason[-1] in ".!?" else "."))
        if self.lapsed:
            sentences += filter(None, [self.grounds])
            sentences.append(f"The {self.subject} has changed since, so a new decision is needed.")
            return Callout(" ".join(sentences), "warning", f"Approval lapsed: {self.choice}")
        return Callout(
            " ".join([*sentences, self.grounds]).strip(), "success", f"Approved: {self.choice}"
        )
