"""The one way to change a study: all or nothing, with a new revision and a line of history."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from accounts.models import Project
from elicitation.studies.models import (
    Base,
    Change,
    FactorRow,
    IndicatorRow,
    NamedRow,
    Row,
    RuleRow,
    Scale,
    SetRow,
    StateRow,
    StoredStudy,
)
from elicitation.studies.names import carry_name
from elicitation.studies.rows import StudyRows, is_column, read_rows
from elicitation.studies.storable import storable
from elicitation.studies.storing import insert_rules, store
from wearwise.errors import InputError
from wearwise.examples import example_document
from wearwise.formatting import count, number
from wearwise.study import limits
from wearwise.study.forms import StudyDocument

Author = AbstractBaseUser | AnonymousUser | None
Named = TypeVar("Named", bound=NamedRow)


class NewRule(NamedTuple):
    """A rule to add: its state, its conditions as levels, and its conclusion."""

    state: StateRow
    levels: Sequence[SetRow]
    then: SetRow
    outcome: StateRow | None = None
    words: str = ""
    derived: bool = False


class Edit:
    """Changes to one locked study. Each keeps `draft` in step with the database.

    The history gets what `record` was told or, failing that, each change's own description.
    """

    def __init__(self, stored: StoredStudy) -> None:
        [self.rows] = read_rows([stored])
        self._recorded: list[str] = []
        self._done: list[str] = []
        self.has_changed_rules = False

    @property
    def summary(self) -> str:
        """Empty if nothing has changed."""
        return "; ".join(self._recorded or dict.fromkeys(self._done)) if self._done else ""

    @property
    def is_recorded(self) -> bool:
        return bool(self._recorded)

    def record(self, what: str) -> None:
        self._recorded.append(what)

    def set(self, row: Row, path: Sequence[str | int], value: Any) -> None:
        """Give the answer at `path` within the row; None takes it back."""
        if tuple(path) == ("name",) and not isinstance(row, RuleRow):
            self.rename(row, value or "")
            return
        if is_column(row, path[0]):
            setattr(row, str(path[0]), "" if value is None else value)
        else:
            _put(row.answers, path, value)  # type: ignore[union-attr]
        self._save(row, f"Changed {describe(self.rows, row)}")

    def add(self, row: Named) -> Named:
        """Put a new row, such as `StateRow(name="Worn")`, after its siblings."""
        siblings = self.rows.siblings(row)
        _check_name(row.name, siblings)
        _check_room(row, len(siblings))
        row.study = self.rows.study  # type: ignore[attr-defined]
        row.position = siblings[-1].position + 1 if siblings else 0
        siblings.append(row)
        self._save(row, f"Added {describe(self.rows, row)}")
        if isinstance(row, SetRow):
            self.rows.sets[row.pk] = row
        return row

    def rename(self, row: NamedRow | StoredStudy, name: str) -> None:
        siblings = [] if isinstance(row, StoredStudy) else self.rows.siblings(row)
        _check_name(name, [other for other in siblings if other != row])
        what = f"Renamed {describe(self.rows, row)} to “{name}”"
        carry_name(self.rows, row, name)
        row.name = name
        self._save(row, what)

    def move(self, row: NamedRow, index: int) -> None:
        """Make the row the `index`th of its siblings."""
        siblings = self.rows.siblings(row)
        index = min(max(index, 0), len(siblings) - 1)
        if siblings[index] == row:
            return
        siblings.remove(row)
        siblings.insert(index, row)
        what = f"Moved {describe(self.rows, row)} to place {index + 1}"
        for position, sibling in enumerate(siblings):
            sibling.position = position
            self._save(sibling, what)

    def delete(self, row: NamedRow) -> None:
        """Delete the row, and with it `draft.rules_using(row)`."""
        rules = self.rows.rules_using(row)
        what = f"Deleted {describe(self.rows, row)}"
        self._done.append(what + (f" and {count(len(rules), 'rule')}" if rules else ""))
        self._remove(rules)
        carry_name(self.rows, row, None)
        self.rows.siblings(row).remove(row)
        row.delete()

    def add_rules(self, base: Base, new_rules: Iterable[NewRule]) -> list[RuleRow]:
        siblings = self.rows.rules_of(base)
        rules, conditions = [], []
        for position, new in enumerate(new_rules, siblings[-1].position + 1 if siblings else 0):
            columns = new._asdict()
            conditions.append(list(columns.pop("levels")))
            rules.append(RuleRow(study=self.rows.study, base=base, position=position, **columns))
        insert_rules(rules, conditions)
        for rule, levels in zip(rules, conditions, strict=True):
            self.rows.level_ids[rule.pk] = [level.pk for level in levels]
        siblings.extend(rules)
        if rules:
            self.has_changed_rules = True
            self._done.append(f"Added {count(len(rules), f'{base} rule')}")
        return rules

    def conclude(
        self,
        rules: Sequence[RuleRow],
        then: SetRow,
        words: str | None = None,
        derived: bool = False,
    ) -> None:
        """Give the rules another conclusion and, unless None, other words of the expert."""
        columns: dict[str, Any] = {"then": then, "derived": derived}
        columns |= {} if words is None else {"words": words}
        RuleRow.objects.filter(pk__in=[rule.pk for rule in rules]).update(**columns)
        for rule in rules:
            for column, value in columns.items():
                setattr(rule, column, value)
        if rules:
            self.has_changed_rules = True
            self._done.append(f"Made “{then.name}” the conclusion of {count(len(rules), 'rule')}")

    def delete_rules(self, rules: Sequence[RuleRow]) -> None:
        if rules:
            self._done.append(f"Deleted {count(len(rules), 'rule')}")
            self._remove(rules)

    def arrange(self, siblings: list[Any], key: Callable[[Any], Any]) -> None:
        """Sort a list of `rows` whose order means nothing. It leaves no line in the history."""
        siblings.sort(key=key)
        moved = [(place, row) for place, row in enumerate(siblings) if row.position != place]
        for place, row in moved:
            row.position = place
        if moved:
            type(siblings[0]).objects.bulk_update([row for _, row in moved], ["position"])

    def replace(self, document: object) -> None:
        """Make the whole study that of the document. Rows read before this are stale."""
        before = self.rows.document()
        store(self.rows, document)
        [self.rows] = read_rows([self.rows.study])
        # As text, because the order of the sets is part of the study.
        if repr(self.rows.document()) != repr(before):
            self._done.append("Replaced the study’s content")

    def _remove(self, rules: Sequence[RuleRow]) -> None:
        doomed = {rule.pk for rule in rules}
        RuleRow.objects.filter(pk__in=doomed).delete()
        for siblings in (self.rows.ageing_rules, self.rows.repair_rules):
            siblings[:] = [rule for rule in siblings if rule.pk not in doomed]

    def _save(self, row: Row, what: str) -> None:
        if not isinstance(row, StoredStudy):  # which `editing` saves, with its new revision
            row.save()
        self._done.append(what)


@contextmanager
def editing(stored: StoredStudy, user: Author, request_id: str = "") -> Iterator[Edit]:
    """Lock the study for changes. An exception undoes them all."""
    with transaction.atomic():
        locked = get_object_or_404(StoredStudy.objects.select_for_update(), pk=stored.pk)
        edit = Edit(locked)
        yield edit
        if edit.summary:
            locked.revision += 1
            locked.changed_at = timezone.now()
            locked.save()
            Change.objects.create(
                study=locked,
                revision=locked.revision,
                user_id=user.pk if user else None,
                at=locked.changed_at,
                text=edit.summary,
                request_id=request_id,
            )
    stored.catch_up(locked)


@contextmanager
def editing_document(stored: StoredStudy, user: Author, what: str) -> Iterator[StudyDocument]:
    """Lock the study, and store the document as the block leaves it."""
    with editing(stored, user) as edit:
        document = edit.rows.document()
        yield document
        edit.replace(document)
        edit.record(what)


def replace_document(stored: StoredStudy, user: Author, document: object, what: str) -> None:
    """Make the study that of the document. `what` is for its history."""
    with editing(stored, user) as edit:
        edit.replace(document)
        edit.record(what)


@transaction.atomic
def create_study(
    project: Project, user: Author, document: object, what: str = "Created the study"
) -> StoredStudy:
    """A new study in the project with the document's answers. `what` is for its history."""
    stored = StoredStudy.objects.create(project=project)
    replace_document(stored, user, document, what)
    return stored


def create_example(project: Project, user: Author, name: str) -> StoredStudy:
    """A new study from the example `name`, one of `wearwise.examples.example_names()`."""
    return create_study(project, user, example_document(name), "Created the study from an example")


def adopt_failure_rate(
    stored: StoredStudy,
    user: Author,
    state_id: int,
    rate: float,
    *,
    low: float | None = None,
    high: float | None = None,
    source: str,
) -> None:
    """Give a state a rate (per clock unit) that was found elsewhere, and name its source."""
    with editing(stored, user) as edit:
        state = _by_id(edit.rows.states, state_id, "state")
        edit.set(state, ["failure_rate"], rate)
        edit.set(state, ["failure_rate_low"], low)
        edit.set(state, ["failure_rate_high"], high)
        edit.set(state, ["failure_source"], source)
        storable(edit.rows.document())
        edit.record(f"Adopted the failure rate {number(rate)} for “{state.name}” from {source}")


def set_process(
    stored: StoredStudy, user: Author, factor_id: int, process: StudyDocument, *, source: str
) -> None:
    """Give a factor a process that was found elsewhere, and name its source in the history."""
    with editing(stored, user) as edit:
        factor = _by_id(edit.rows.factors, factor_id, "factor")
        edit.set(factor, ["process"], process)
        storable(edit.rows.document())
        edit.record(f"Took how “{factor.name}” varies from {source}")


def describe(rows: StudyRows, row: Row) -> str:
    """A row in words, such as: the level “Heavy” of “Interrupted current”."""
    match row:
        case StoredStudy():
            return "the study"
        case RuleRow():
            return f"a rule for {row.base}"
        case SetRow(scale=Scale.LEVEL):
            return f"the level “{row.name}” of “{rows.factor_of(row).name}”"
        case SetRow():
            noun = "transition time" if row.scale == Scale.TIME else "likelihood"
        case FactorRow():
            noun = "factor" if row.base == Base.AGEING else "repair factor"
        case _:
            noun = "indicator" if isinstance(row, IndicatorRow) else "state"
    return f"the {noun} “{row.name}”"


def _by_id(rows: list[Named], row_id: int, noun: str) -> Named:
    for row in rows:
        if row.pk == row_id:
            return row
    raise InputError(f"That {noun} is no longer part of the study.")


def _check_name(name: str, others: Iterable[NamedRow]) -> None:
    if not name.strip():
        raise InputError("Give it a name.")
    for other in others:
        if other.name.casefold() == name.casefold():
            raise InputError(f"“{other.name}” is there already. Choose another name.")


def _check_room(row: NamedRow, present: int) -> None:
    match row:
        case StateRow():
            limit = limits.STATES
        case FactorRow():
            limit = limits.FACTORS
        case SetRow(scale=Scale.LEVEL):
            limit = limits.SETS
        case _:
            limit = limits.TIME_SETS
    if present >= limit:
        raise InputError(f"There is no room for another: the limit is {limit}.")


def _put(answers: Any, path: Sequence[str | int], value: Any) -> None:
    """Set or, for None, remove the key. An object that this leaves empty goes too."""
    step, *rest = path
    if rest:
        inner = answers[step] if isinstance(step, int) else answers.setdefault(step, {})
        _put(inner, rest, value)
        if not inner and isinstance(step, str):
            del answers[step]
    elif value is not None:
        answers[step] = value
    elif isinstance(step, int) or step in answers:
        del answers[step]
