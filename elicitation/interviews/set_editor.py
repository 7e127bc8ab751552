"""Fuzzy sets to edit by dragging their corners or by typing numbers."""

from collections.abc import Sequence
from dataclasses import dataclass

from elicitation.interviews.kinds import NAME, Kind
from elicitation.interviews.shapes import shape
from elicitation.interviews.sheet import Action, Field, Sheet
from elicitation.studies.models import Scale, SetRow


@dataclass(frozen=True)
class SetLine:
    id: str
    name: Field
    shape: Field
    buttons: Sequence[Action]


@dataclass(frozen=True)
class SetEditor:
    id: str
    axis: str
    range: Sequence[float]
    unit: str
    lines: Sequence[SetLine]
    show_gaps: bool


def set_editor(
    sheet: Sheet,
    key: str,
    rows: Sequence[SetRow],
    *,
    axis: str,
    extent: Sequence[float],
    corner: Kind,
    linear_in: Sequence[str] = (),
) -> SetEditor:
    """An editor for these sets. `axis` names what they describe; `corner` reads each number."""
    kind = shape(corner, linear_in)
    lines = []
    for row in rows:
        subject = f"{axis}: {row.name}"
        lines.append(
            SetLine(
                f"set-{row.pk}",
                sheet.field(row, "name", "Word", NAME, subject=subject, location=()),
                sheet.field(row, "shape", "Shape", kind, subject=subject),
                [*sheet.moves(row), sheet.deletion(row)],
            )
        )
    # A factor's levels must cover its range; conclusions need not.
    show_gaps = all(row.scale == Scale.LEVEL for row in rows)
    return SetEditor(key, axis, extent, corner.unit, lines, show_gaps)
