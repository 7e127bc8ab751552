"""Two worksheets side by side, cause by cause."""

from collections.abc import Sequence
from dataclasses import dataclass

from wearwise.fmsa.rows import Row
from wearwise.fmsa.scale import Scale
from wearwise.fmsa.scoring import Score, score_rows


@dataclass(frozen=True)
class Pair:
    """One cause of one failure mode, with its best-monitored row's score in each worksheet."""

    row: Row
    first: Score | None
    second: Score | None

    @property
    def change(self) -> float | None:
        """The difference in score, positive where the second worksheet monitors it better."""
        return self.second.fmpn - self.first.fmpn if self.first and self.second else None


def compare_worksheets(
    first: Sequence[Row], second: Sequence[Row], scale: Scale | None = None
) -> list[Pair]:
    """Pair rows by failure mode and root cause, and by component if the two share any."""
    components = [{_plain(row.component) for row in rows} for rows in (first, second)]
    by_component = bool(components[0] & components[1])
    examples: dict[tuple[str, ...], Row] = {}
    best: list[dict[tuple[str, ...], Score]] = [{}, {}]
    for rows, scores in zip((first, second), best, strict=True):
        for row, score in zip(rows, score_rows(rows, scale), strict=True):
            names = (row.component if by_component else "", row.failure_mode, row.root_cause)
            key = tuple(map(_plain, names))
            examples.setdefault(key, row)
            if score and (key not in scores or score.fmpn > scores[key].fmpn):
                scores[key] = score
    return [Pair(row, best[0].get(key), best[1].get(key)) for key, row in examples.items()]


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())
