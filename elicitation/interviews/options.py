"""The fields for the options of `wearwise.study.options`, at the end of their interview."""

from elicitation.interviews.kinds import FLAG, Kind, duration, number, percentage, whole
from elicitation.interviews.sheet import Field, Sheet
from elicitation.studies.models import Row
from elicitation.studies.rows import read
from wearwise.study.options import OPTIONS, Form


def option_fields(sheet: Sheet, interview: str) -> list[Field]:
    kinds: dict[Form, Kind] = {
        "flag": FLAG,
        "number": number(positive=True),
        "whole": whole(),
        "share": percentage(),
        "money": number(read(sheet.study, "currency") or "", minimum=0),
        "length": duration(sheet.clock),
    }
    fields = []
    for option in (each for each in OPTIONS if each.interview == interview):
        rows: list[Row] = [*sheet.rows.states] if option.per_state else [sheet.study]
        for row in rows:
            label = f"{option.label}: {row}" if option.per_state else option.label
            kind = kinds[option.form]
            fields.append(sheet.field(row, option.key, label, kind, hint=option.hint, subject=""))
    return fields
