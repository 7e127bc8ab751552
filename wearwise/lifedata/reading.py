"""Life data from a table."""

from pathlib import Path

import numpy as np

from wearwise.errors import InputError
from wearwise.formatting import count, listing
from wearwise.lifedata.columns import COLUMNS
from wearwise.lifedata.sample import LONGEST, SHORTEST, LifeData
from wearwise.lifedata.statuses import Ones, tallies, whole_numbers
from wearwise.tables import Choices, Table, read_table
from wearwise.tables.headings import words_of
from wearwise.tables.units import is_unit

_STARTS, _ENDS = {"start", "left", "lower", "from", "entry"}, {"end", "right", "upper", "stop"}
_LATE_ENTRY = {"entry", "truncation", "truncated"}


def read_life_data(
    source: Path | bytes | str, ones: Ones | None = None, choices: Choices | None = None
) -> LifeData:
    """From a file or pasted text. `ones` says what 1 means, where the heading does not."""
    return life_data_of(read_table(source, COLUMNS, choices), ones)


def life_data_of(table: Table, ones: Ones | None = None) -> LifeData:
    _refuse_other_censoring(table)
    times = table.numbers("time")
    each = whole_numbers(table, "count") if table.has("count") else np.ones(len(table))
    failures, suspensions = (each * tally for tally in tallies(table, ones))
    unborn = (times == 0) & (failures == 0)
    wrong = ~unborn & ((times < SHORTEST) | (times > LONGEST))
    if wrong.any():
        cause = f"a time must be above 0 and at most {LONGEST:g}"
        raise table.error(int(wrong.argmax()), "time", cause)
    if left_out := int(suspensions[unborn].sum()):
        table.notes.append(f"Left out {count(left_out, 'unit')} suspended at time 0.")
    # One of them may be a count under an unknown heading, or a stress that parts the units.
    if unused := [table.name_column(n) for n in table.spare_numbers()]:
        more = [f"{len(unused) - 4:,} more"] * (len(unused) > 4)
        table.notes.append(f"The numbers in {listing(unused[:4] + more)} were not used.")
    counts = np.concatenate([failures, suspensions * ~unborn])
    kept = counts > 0
    if not kept.any():
        raise InputError("The table holds no unit that has run for any time.")
    failed = np.repeat([True, False], len(times))
    heading = table.heading("time")
    unit = table.unit("time") or (heading.lower() if is_unit(heading) and heading[1:] else "")
    return LifeData(np.tile(times, 2)[kept], failed[kept], counts[kept], unit)


def _refuse_other_censoring(table: Table) -> None:
    """Reading such data as right-censored would give a wrong fit without a sign."""
    own = set(words_of(table.heading("time")))
    for index in table.spare_numbers():
        words = set(words_of(table.heading(index)))
        if (own & _STARTS and words & _ENDS) or (own & _ENDS and words & _STARTS):
            raise InputError(
                "The table gives a start and an end for each unit. Only one time can be read: how "
                "long it ran until it failed or was last seen working. Add a column headed “Time”."
            )
        if words & _LATE_ENTRY and np.nansum(table.numbers(index, blanks=True)):
            raise InputError(
                f"By {table.name_column(index)}, units were already in service when the records "
                "began. The fits cannot allow for such left truncation, and would overstate the "
                "life. If the column means something else, rename or remove it."
            )
