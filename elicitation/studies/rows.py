"""A study's rows in memory, and the study file that they amount to."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import deepcopy
from typing import Any

from django.http import Http404

from elicitation.studies.models import (
    Base,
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
from wearwise.records import Record
from wearwise.study import schema
from wearwise.study.effects import normal_level
from wearwise.study.findings import Location
from wearwise.study.forms import Draft, StudyDocument
from wearwise.study.structure import FORMAT

# Answers that are columns; every other is a key of the row's `answers`.
COLUMNS = {IndicatorRow: ("name",), SetRow: ("name", "shape"), RuleRow: ("words",)}


def document_of(stored: StoredStudy) -> StudyDocument:
    """The study in the structure of its file, with unanswered keys left out."""
    return StudyRows.load(stored).document()


def documents_of(studies: Iterable[StoredStudy]) -> dict[int, StudyDocument]:
    """Each study's document by its id, in as many queries as one study takes."""
    return {rows.study.pk: rows.document() for rows in _settled_rows(list(studies))}


def is_column(row: Row, key: str | int) -> bool:
    return key in COLUMNS.get(type(row), ("name",))


def read(row: Row, *path: str | int) -> Any:
    """The answer at `path` within the row, or None while there is none."""
    first = path[0]
    value: Any = {first: getattr(row, str(first))} if is_column(row, first) else row.answers  # type: ignore[union-attr]
    for step in path:
        try:
            value = value[step]
        except (KeyError, IndexError, TypeError):
            return None
    return value


class StudyRows:
    """All the rows of one study, complete or not, read in a fixed number of queries."""

    def __init__(
        self, stored: StoredStudy, members: Sequence[Any], level_ids: dict[int, list[int]]
    ) -> None:
        self.study = stored
        self.indicators: list[IndicatorRow] = []
        self.states: list[StateRow] = []
        self.factors: list[FactorRow] = []
        self.repair_factors: list[FactorRow] = []
        self.times: list[SetRow] = []
        self.likelihoods: list[SetRow] = []
        self.ageing_rules: list[RuleRow] = []
        self.repair_rules: list[RuleRow] = []
        self._levels: dict[int | None, list[SetRow]] = defaultdict(list)
        for row in members:
            (self.rules_of(row.base) if type(row) is RuleRow else self.siblings(row)).append(row)
        self.sets = {row.pk: row for row in members if isinstance(row, SetRow)}
        # For each rule's id, the ids of the levels that are its conditions.
        self.level_ids = level_ids

    @staticmethod
    def load(stored: StoredStudy) -> "StudyRows":
        loaded = _settled_rows([stored])
        if not loaded:
            raise Http404("The study has been deleted.")
        return loaded[0]

    @property
    def clock(self) -> schema.Clock:
        return schema.Clock.model_validate(read(self.study, "clock") or {})

    def levels(self, factor: FactorRow) -> list[SetRow]:
        return self._levels[factor.pk]

    def factors_of(self, base: str) -> list[FactorRow]:
        return self.factors if base == Base.AGEING else self.repair_factors

    def fields_of(self, factor: FactorRow) -> Draft:
        """The factor's answers with its name and levels, for the library's helpers."""
        return Draft({**factor.answers, "name": factor.name, "sets": _shapes(self.levels(factor))})

    def normal_level(self, factor: FactorRow) -> SetRow | None:
        name = normal_level(self.fields_of(factor))
        return next((level for level in self.levels(factor) if level.name == name), None)

    def rules_of(self, base: str) -> list[RuleRow]:
        return self.ageing_rules if base == Base.AGEING else self.repair_rules

    def factor_of(self, level: SetRow) -> FactorRow:
        return next(f for f in self.factors + self.repair_factors if f.id == level.factor_id)

    def conditions(self, rule: RuleRow) -> list[SetRow]:
        """The levels at which the rule applies; a factor that has none does not matter to it."""
        return [self.sets[level_id] for level_id in self.level_ids[rule.id]]

    def siblings(self, row: NamedRow | RuleRow) -> list[Any]:
        """The list in which the row stands (or, if it is new, will stand)."""
        match row:
            case IndicatorRow():
                return self.indicators
            case StateRow():
                return self.states
            case FactorRow():
                return self.factors_of(row.base)
            case RuleRow():
                return self.rules_of(row.base)
            case SetRow(scale=Scale.LEVEL):
                return self._levels[row.factor_id]
            case SetRow(scale=Scale.TIME):
                return self.times
        return self.likelihoods

    def location_of(self, row: Row) -> Location:
        """Where the row stands in the study file."""
        match row:
            case StoredStudy():
                return ()
            case SetRow(scale=Scale.LEVEL):
                return (*self.location_of(self.factor_of(row)), "sets", row.name)
            case SetRow():
                return ("ageing" if row.scale == Scale.TIME else "repair", "sets", row.name)
            case RuleRow():
                parent: Location = (str(row.base), "rules")
            case FactorRow():
                parent = ("factors",) if row.base == Base.AGEING else ("repair", "factors")
            case _:
                parent = ("states",) if isinstance(row, StateRow) else ("indicators",)
        return (*parent, self.siblings(row).index(row))

    def rules_using(self, row: NamedRow) -> list[RuleRow]:
        """The rules that cannot outlive the row."""
        rules = self.ageing_rules + self.repair_rules
        if isinstance(row, StateRow):
            # The state before the last would become the last, which has no ageing rules.
            before = self.states[-2].pk if self.states[1:] and row == self.states[-1] else None
            return [
                rule
                for rule in rules
                if row.pk in (rule.state_id, rule.outcome_id)
                or (rule.base == Base.AGEING and rule.state_id == before)
            ]
        if isinstance(row, IndicatorRow):
            return []
        ids = {level.pk for level in self.levels(row)} if isinstance(row, FactorRow) else {row.pk}
        return [r for r in rules if r.then_id in ids or ids.intersection(self.level_ids[r.pk])]

    def document(self) -> StudyDocument:
        answers = deepcopy(self.study.answers)
        ageing = answers.get("ageing", {}) | {
            "sets": _shapes(self.times),
            "rules": self.describe_rules(self.ageing_rules),
        }
        repair = answers.get("repair", {}) | {
            "factors": [self._factor(row, schema.RepairFactor) for row in self.repair_factors],
            "sets": _shapes(self.likelihoods),
            "rules": self.describe_rules(self.repair_rules),
        }
        document = answers | {
            "format": FORMAT,
            "name": self.study.name,
            "states": [_entry(row, schema.State) for row in self.states],
            "factors": [self._factor(row, schema.Factor) for row in self.factors],
            "ageing": _in_order(ageing, schema.Ageing),
            "repair": _in_order(repair, schema.Repair),
        }
        if self.indicators:
            document["indicators"] = [_entry(row, schema.Indicator) for row in self.indicators]
        return StudyDocument(_in_order(document, schema.Study))

    def describe_rules(self, rules: list[RuleRow]) -> list[StudyDocument]:
        """The rules as the study file has them."""
        states: dict[int | None, str] = {row.pk: row.name for row in self.states}
        conditions = {
            level.pk: (factor.name, level.name)
            for factor in self.factors + self.repair_factors
            for level in self.levels(factor)
        }
        entries = []
        for rule in rules:
            entry: dict[str, Any] = {
                "state": states[rule.state_id],
                "if": dict(conditions[level_id] for level_id in self.level_ids[rule.id]),
            }
            if rule.base == Base.REPAIR:
                entry["outcome"] = states.get(rule.outcome_id)
            entry["then"] = self.sets[rule.then_id].name
            if rule.words:
                entry["words"] = rule.words
            if rule.derived:
                entry["derived"] = True
            entries.append(StudyDocument(entry))
        return entries

    def _factor(self, row: FactorRow, record: type[Record]) -> dict[str, Any]:
        return _in_order(_entry(row, record) | {"sets": _shapes(self.levels(row))}, record)


def read_rows(studies: Sequence[StoredStudy]) -> list[StudyRows]:
    """For studies that are locked: otherwise an edit may fall between two of the queries."""
    members = defaultdict(list)
    for model in (IndicatorRow, StateRow, FactorRow, SetRow, RuleRow):
        for row in model.objects.filter(study__in=studies):
            members[row.study_id].append(row)
    level_ids = defaultdict(list)
    links = RuleRow.levels.through.objects.filter(rulerow__study__in=studies).order_by("pk")
    for rule_id, level_id in links.values_list("rulerow_id", "setrow_id"):
        level_ids[rule_id].append(level_id)
    return [StudyRows(stored, members[stored.pk], level_ids) for stored in studies]


def _settled_rows(studies: list[StoredStudy]) -> list[StudyRows]:
    """One consistent state of each study that still exists, to which the study is brought too.

    No lock is taken, so that reading never holds up an edit: if a revision moved while the rows
    were read, they are read again.
    """
    while True:
        loaded = read_rows(studies)
        latest = StoredStudy.objects.in_bulk([stored.pk for stored in studies])
        loaded = [rows for rows in loaded if rows.study.pk in latest]
        settled = all(d.study.revision == latest[d.study.pk].revision for d in loaded)
        for rows in loaded:
            rows.study.catch_up(latest[rows.study.pk])
        if settled:
            return loaded


def _entry(row: IndicatorRow | StateRow | FactorRow, record: type[Record]) -> dict[str, Any]:
    return _in_order({"name": row.name, **deepcopy(row.answers)}, record)


def _shapes(sets: list[SetRow]) -> dict[str, Any]:
    return {row.name: deepcopy(row.shape) for row in sets}


def _in_order(entry: dict[str, Any], record: type[Record]) -> dict[str, Any]:
    """In the schema's order, whatever the order in which the answers were given."""
    return {key: entry[key] for key in record.model_fields if key in entry}
