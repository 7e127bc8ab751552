"""Work orders that were cancelled or are still to do, which are no records."""

from wearwise.inspections.answers import DONE, LEAVE_OUT
from wearwise.inspections.columns import phrases, vocabulary
from wearwise.inspections.words import Glossary, UnknownWords, key_of
from wearwise.tables import Table
from wearwise.tables.body import name_rows
from wearwise.tables.headings import words_of
from wearwise.tables.table import name_values

_DONE = frozenset(
    phrases(
        "comp, complete, completed, close, closed, done, finished, executed, teco, clsd, cnf, "
        "work done, technically completed, erledigt, abgeschlossen"
    )
)
_NOT_DONE = frozenset(
    phrases(
        "can, cancel, cancelled, canceled, void, rejected, deleted, dlfl, draft, open, planned, "
        "scheduled, pending, requested, released, wappr, appr, wsch, wmatl, wpcond, inprg, crtd, "
        "rel, overdue, not done, not started, in progress, on hold, storniert, offen, geplant"
    )
)
_NAMES_A_STATUS = vocabulary("status wostatus")
_MOST_STATUSES = 30


def keep_work_done(table: Table, glossary: Glossary) -> None:
    """Leave out, with a note, the rows that a column of statuses marks as not done."""
    for column in [
        *table.spare_columns(),
        *([table.mapping["finding"]] if table.has("finding") else []),
    ]:
        texts = table.texts(column)
        values = {text: key_of(text) for text in dict.fromkeys(texts) if text}
        undone = _NOT_DONE.intersection(values.values())
        named = _NAMES_A_STATUS.intersection(words_of(table.heading(column)))
        if len(values) > _MOST_STATUSES or not (undone or (named and _DONE & {*values.values()})):
            continue
        if column == table.mapping.get("finding"):
            if not {*values.values()} <= _DONE | _NOT_DONE or any(map(glossary.knows, values)):
                continue
            del table.mapping["finding"]
        meant = {
            text: glossary.given.get(key, DONE if key in _DONE else LEAVE_OUT * (key in undone))
            for text, key in values.items()
        }
        if unknown := [text for text, meaning in meant.items() if meaning not in (DONE, LEAVE_OUT)]:
            if not named and 2 * len(unknown) > len(values):
                doubt = f"may mark work that was not done: it holds {name_values(sorted(undone))}"
                raise table.ask_about(column, doubt)
            raise UnknownWords(
                f"Was the work done where {table.name_column(column)} says {name_values(unknown)}?",
                unknown,
                [DONE, LEAVE_OUT],
            )
        table.uses[column] = "Whether the work was done"
        if left := [text for text, meaning in meant.items() if meaning == LEAVE_OUT]:
            rows = [n for n, text in zip(table.row_numbers, texts, strict=True) if text in left]
            table.notes.append(f"Left out as not done ({name_values(left)}): {name_rows(rows)}.")
            table.keep_rows([row for row, text in enumerate(texts) if text not in left])
