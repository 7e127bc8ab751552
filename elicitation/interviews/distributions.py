"""The fields and the plot of a distribution, for ageing factors and repair factors alike."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError

from elicitation.interviews.kinds import Kind, bounded, choice, number, numbers, plain, read_amount
from elicitation.interviews.lengths import Said, said
from elicitation.interviews.sheet import Field, Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.models import FactorRow
from elicitation.studies.rows import read
from wearwise.documents import Axis, Bars, Chart, Line
from wearwise.formatting import exact
from wearwise.montecarlo.distributions import density
from wearwise.study.processes import Distribution

FORMS = choice(
    {
        "uniform": "All equally often",
        "triangular": "Most often near one value (triangular)",
        "discrete": "Only certain values",
        "normal": "Round an average (normal)",
        "lognormal": "Mostly low, at times far higher (lognormal)",
    }
)
_ENDS = ("low", "high")
_DISTRIBUTION: TypeAdapter[Distribution] = TypeAdapter(Distribution)


def propose_distribution(form: str, extent: Sequence[float] | None) -> dict[str, Any]:
    """A distribution of this form over the range, as a start."""
    if not extent:
        return {"kind": form}
    low, high = extent
    middle, spread = (low + high) / 2, abs(high - low) / 6 or 1
    proposals: dict[str, dict[str, Any]] = {
        "uniform": {"low": low, "high": high},
        "triangular": {"low": low, "mode": middle, "high": high},
        "discrete": {"values": [low, high], "weights": [1, 1]},
        "normal": {"mean": middle, "sd": spread},
        "lognormal": {"mean": middle if middle > 0 else spread, "sd": spread},
    }
    return {"kind": form, **proposals[form]}


def distribution_fields(sheet: Sheet, factor: FactorRow, holder: str) -> dict[str, Any]:
    """The context of interviews/parts/distribution.html. `holder` is "process" or "source"."""
    path = (holder, "distribution")
    distribution = read(factor, *path) or {}
    parameters = _parameters(distribution.get("kind"), read(factor, "unit") or "")
    return {
        "form": sheet.field(
            factor,
            (*path, "kind"),
            "Which values occur?",
            FORMS,
            write=lambda edit, form: edit.set(
                factor, path, form and propose_distribution(form, read(factor, "range"))
            ),
            guard=distribution,
        ),
        "parameters": [
            _end(sheet, factor, path, key, label)
            if key in _ENDS
            else sheet.field(factor, (*path, key), label, kind)
            for key, label, kind in parameters
        ],
        "findings": lambda: sheet.findings_at((*sheet.rows.location_of(factor), *path)),
        "chart": _chart(sheet, factor, path),
    }


def _end(sheet: Sheet, factor: FactorRow, path: tuple[str, str], key: str, label: str) -> Field:
    """The lowest or the highest value. A range in either box gives both."""
    unit = read(factor, "unit") or ""

    def parse(text: str) -> Said:
        reading = read_amount(text, unit, sheet.clock)
        value = getattr(reading, key) if reading.is_range else reading.middle
        return said(bounded(value), reading)

    def write(edit: Edit, value: Said | None) -> None:
        edit.set(factor, (*path, key), None if value is None else float(value))
        if value is not None and value.bounds and None not in value.bounds:
            for end, bound in zip(_ENDS, value.bounds, strict=True):
                edit.set(factor, (*path, end), bound)

    return sheet.field(factor, (*path, key), label, Kind(parse, plain, unit=unit), write=write)


def axis_of(factor: FactorRow) -> str:
    unit = read(factor, "unit")
    return f"{factor.name} ({unit})" if unit else factor.name


def is_sound(sheet: Sheet, factor: FactorRow, *path: str) -> bool:
    """Whether validation has no error at or within this part of the factor."""
    place = (*sheet.rows.location_of(factor), *path)
    return not any(
        f.severity == "error" and f.location[: len(place)] == place for f in sheet.findings
    )


def _parameters(form: str | None, unit: str) -> list[tuple[str, str, Kind]]:
    value, positive = number(unit), number(unit, positive=True)
    low, high = ("low", "Lowest", value), ("high", "Highest", value)
    spread = ("sd", "Give or take (standard deviation)", positive)
    return {
        "uniform": [low, high],
        "triangular": [low, ("mode", "Most often", value), high],
        "discrete": [
            ("values", "The values, such as 1; 6; 15", numbers(unit)),
            ("weights", "How often each, such as 2; 5; 3", numbers(minimum=0)),
        ],
        "normal": [("mean", "Average", value), spread],
        "lognormal": [("mean", "Average", positive), spread],
    }.get(form or "", [])


def _chart(sheet: Sheet, factor: FactorRow, path: tuple[str, str]) -> Callable[[], Chart | None]:
    @cache
    def chart() -> Chart | None:
        try:
            distribution = _DISTRIBUTION.validate_python(read(factor, *path))
        except ValidationError:
            return None
        if not is_sound(sheet, factor, *path):
            return None
        values, heights = density(distribution)
        title, x = "How often each value occurs", Axis(axis_of(factor))
        if distribution.kind == "discrete" or len(values) == 1:
            bars = Bars("Share", [exact(value) for value in values], heights)
            sentence = "Each bar is the chance of that value."
            return Chart(title, sentence, x, Axis("Chance", percent=True), [bars], height=230)
        curve = Line("Density", values, heights, fill=True, legend=False)
        y = Axis("Density", range=(0, 1.1 * float(heights.max())))
        return Chart(title, "The higher the curve, the more often.", x, y, [curve], height=230)

    return chart
