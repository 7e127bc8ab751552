"""A sheet to print, on which findings are ticked by hand."""

from collections.abc import Mapping, Sequence

from wearwise.documents import Block, Document, Facts, Heading, PageBreak, Paragraph, Table

SheetMode = tuple[str, Sequence[tuple[str, str]], Mapping[str, str]]
"""A mode's name, its states with their symptoms, and the units of its indicators by name."""

_BOX, _BLANK = "☐", "_" * 12


def inspection_sheet(
    name: str, modes: Sequence[SheetMode], units: Sequence[tuple[str, Sequence[str]]]
) -> Document:
    """`units` are tags, each with when every mode is due. Each mode begins a page."""
    blocks: list[Block] = []
    for place, (mode, states, indicators) in enumerate(modes):
        readings = [f"{each} ({unit})" if unit else each for each, unit in indicators.items()]
        numbered = [f"{number} {state}" for number, (state, _) in enumerate(states, 1)]
        to_fill = ["Date", "Meter", *readings]
        marks = ["\n" + _BLANK] * len(to_fill) + [_BOX] * (len(states) + 2)
        blocks += [PageBreak()] if blocks else []
        blocks += [Heading(mode)] if len(modes) > 1 else []
        described = zip(numbered, states, strict=True)
        blocks += [
            Paragraph(f"Tick the state whose symptoms fit best. Inspected by: {_BLANK * 3}"),
            Facts(
                [
                    (label, symptoms or "No symptoms described.")
                    for label, (_, symptoms) in described
                ]
            ),
            Table(
                "",
                ["Unit", "Due", *to_fill, *numbered, "Repaired", "Replaced"],
                [[tag, due[place], *marks] for tag, due in units],
            ),
        ]
    return Document(f"Inspection sheet: {name}", blocks, footer=name, landscape=True)
