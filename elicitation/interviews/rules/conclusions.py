"""What a grid's cells hold: transition times in one interview, likelihoods in the other."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from elicitation.interviews.kinds import Kind
from elicitation.interviews.rules.grids import Grid, Levels
from elicitation.studies.edits import Edit
from elicitation.studies.models import SetRow


@dataclass(frozen=True)
class Conclusions:
    """How the answers in a grid are read, and which sets they stand for."""

    label: str
    kind: Kind
    sets: Sequence[SetRow]
    value_of: Callable[[SetRow], str]
    """The answer that stands for a set."""
    resolve: Callable[[Edit, str], tuple[SetRow, str]]
    """The set that an answer stands for, new if need be, and the expert's words in it."""
    placeholder: str
    tidy: Callable[[Edit, Sequence[SetRow]], None] = lambda edit, replaced: None
    """Told of the sets that answers have just replaced."""
    readings: Mapping[int, str] = field(default_factory=dict)
    """What each set means, by its id."""
    compare: Callable[[Edit, str, Grid, Levels], tuple[SetRow, str] | None] | None = None
    """Like `resolve`, for an answer that compares its cell with another. None if it does not."""

    def resolve_in(self, edit: Edit, answer: str, grid: Grid, cell: Levels) -> tuple[SetRow, str]:
        """Like `resolve`, but the answer may be relative, such as "half that"."""
        compared = self.compare(edit, answer, grid, cell) if self.compare else None
        return compared or self.resolve(edit, answer)
