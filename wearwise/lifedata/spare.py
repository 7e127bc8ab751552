"""The columns of life data that found no use. One that could change the fit is asked about."""

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.formatting import listing
from wearwise.lifedata.columns import vocabulary
from wearwise.lifedata.statuses import SAYS_FAILED, SAYS_SUSPENDED, holds_flags, mentions_suspension
from wearwise.tables import Table
from wearwise.tables.headings import is_identifier, words_of
from wearwise.tables.table import name_values
from wearwise.tables.units import time_unit

_TIMES = vocabulary(
    "time age hours days weeks months cycles km miles life from to start end stop last lower "
    "upper entry inspection inspected since duration t"
)
_COUNTS = vocabulary("count number no n size quantity qty units population fleet total risk weight")
_CONDITIONS = vocabulary(
    "temperature temp stress load voltage volts current pressure speed rpm humidity vibration "
    "torque power kv kw cost price length diameter rank probability downtime repair"
)
_GROUPS = vocabulary(
    "plant site location area line type model make manufacturer supplier vendor batch lot group "
    "material design phase position side region customer fleet class grade unit item part asset "
    "equipment component name tag operator shift year built installed"
)
_REMARKS = vocabulary("comment remark note description date")
_MOST_GROUPS = 12


def account_for_spare_columns(table: Table, times: Floats, *, has_statuses: bool) -> None:
    """Ask about a second time, a count or a status, and note the groups that were pooled.

    `times` is the age in each of the table's rows, NaN where it has none.
    """
    unused = []
    for index in table.spare_columns():
        heading = table.heading(index)
        words = set(words_of(heading))
        harmless = _names_units(table, index) or words & (_CONDITIONS | _REMARKS)
        grouping = bool(words) and words <= _GROUPS and heading.casefold() != "units"
        values = set(table.texts(index))
        # Under a telling heading, even 0 and 1, or 1, 2, 3, may be ages or counts.
        told = words & (_TIMES | _COUNTS) and all(value.isdigit() for value in values)
        if told or (table.holds_numbers(index) and not holds_flags(table, index)):
            if not (harmless or grouping):
                _doubt_numbers(table, index, words, times)
            if not is_identifier(heading):
                unused.append(table.name_column(index))
        if (words & {"serial", "id", "tag"} or words == {"unit"}) and len(values) < len(table):
            table.notes.append(
                f"Some units recur in {table.name_column(index)}. Each row counts as a life of its "
                "own, so its time must run from the last renewal."
            )
        if not has_statuses and mentions_suspension(table, index):
            raise table.ask_about(index, "seems to say that some units had not failed", "failed")
        if not 1 < len(values) <= min(_MOST_GROUPS, len(table) - 1):
            continue
        about_failing = words & {"statu", *SAYS_FAILED, *SAYS_SUSPENDED}
        if not (has_statuses or harmless or grouping) and (len(values) <= 3 or about_failing):
            doubt = f"may say which units failed: it holds {name_values(sorted(values))}"
            raise table.ask_about(index, doubt, "failed")
        if not words & _REMARKS and 2 * len(values) <= len(table):
            groups = name_values(table.offer_groups(index))
            table.notes.append(f"The groups in {table.name_column(index)} were pooled: {groups}.")
    if unused:
        more = [f"{len(unused) - 4:,} more"] * (len(unused) > 4)
        table.notes.append(f"The numbers in {listing(unused[:4] + more)} were not used.")


def _names_units(table: Table, index: int) -> bool:
    """A bare "No." or "#" numbers the rows only if it comes first and never repeats."""
    heading, cells = table.heading(index), table.cells(index)
    if set(words_of(heading)) <= {"no", "nr", "number"} and (heading or index == 0):
        return index <= min(table.mapping.values()) and len(set(cells)) == len(cells)
    return is_identifier(heading)


def _doubt_numbers(table: Table, index: int, words: set[str], times: Floats) -> None:
    second_time = "may be a second time, such as an age at entry or at the last good inspection"
    count = "may count the units in each row"
    if words & _TIMES or time_unit(table.unit(index)) or any(map(time_unit, words - {"d", "s"})):
        raise table.ask_about(index, second_time, "entry", "last_good")
    if words & {*_COUNTS, *SAYS_FAILED, *SAYS_SUSPENDED}:
        raise table.ask_about(index, count, "count", "at_risk", "suspended")
    if table.unit(index):
        return
    try:
        values = table.numbers(index, blanks=True)
    except InputError:
        raise table.ask_about(index, second_time, "entry", "last_good") from None
    given = ~np.isnan(values)
    if (values[given] < 0).any():
        return
    whole = (values[given] == values[given].round()).all()
    if whole and not table.has("count") and np.median(values[given]) < 100:
        raise table.ask_about(index, f"{count}, or be a second time", "count", "entry", "last_good")
    if (
        not (values > times).any()
        or not (values < times).any()
        or (whole and not table.has("count"))
    ):
        raise table.ask_about(index, second_time, "entry", "last_good")
