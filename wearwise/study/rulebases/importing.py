"""From a fuzzy system, such as a `.fis` file's, into a study, or a draft of one."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from wearwise.errors import InputError
from wearwise.formatting import count, listing
from wearwise.fuzzy import Singleton, System, Variable
from wearwise.fuzzy.fis.reading import unused_name
from wearwise.fuzzy.fis.writing import is_sugeno
from wearwise.fuzzy.shapes import as_exact
from wearwise.study import limits
from wearwise.study.rulebases.averages import from_values
from wearwise.study.rulebases.exporting import title_of
from wearwise.study.rulebases.fitting import (
    fitted_conditions,
    fitted_operators,
    fitted_set,
    same_within,
)
from wearwise.study.rulebases.portability import ANYTHING, known_names, study_names
from wearwise.study.rulebases.sets import finished_shape
from wearwise.study.structure import draft_of
from wearwise.study.systems import outcome_name
from wearwise.text import quoted

Json = dict[str, Any]


@dataclass(frozen=True)
class ImportedRuleBase:
    """A study with an imported rule base in it."""

    document: Json
    """The whole study afterwards. A new factor still lacks how it varies."""
    notes: tuple[str, ...]
    """How the import was understood, where that is not plain."""


def repair_named_by(system: System, document: Mapping[str, Any]) -> str | None:
    """The state whose repair the file's own name speaks of, if any."""
    titles = {title_of(state["name"]): state["name"] for state in document.get("states", [])}
    title = known_names([system.name], titles).get(system.name)
    if title is not None:
        return str(titles[title])
    if system.name.replace("_", " ").startswith(title_of("")):
        raise InputError(
            f"The file is called {quoted(system.name)}, but the study has no such state. "
            "Choose the rule base to replace."
        )
    return None


def import_rule_base(
    document: Mapping[str, Any], system: System, repair_of: str | None = None
) -> ImportedRuleBase:
    """Replace the rules of the states that the system speaks of. `document` is left as it is."""
    return import_system(document, system, repair_of, source="file")


def import_system(
    document: Mapping[str, Any], system: System, repair_of: str | None, source: str
) -> ImportedRuleBase:
    """The same, with `source` as the messages' word for where the system came from."""
    importer = _Importer(deepcopy(dict(document)), system, repair_of, source)
    importer.run()
    if repair_of is None and importer.document != document:
        importer.forget_effects()
    return ImportedRuleBase(importer.document, tuple(importer.notes))


class _Importer:
    def __init__(self, document: Json, system: System, repair_of: str | None, source: str) -> None:
        self.document, self.repair_of, self.source = document, repair_of, source
        self.key = "ageing" if repair_of is None else "repair"
        self.before = draft_of(document)[self.key]
        _check_sizes(system)
        self.system = from_values(system, self.before)
        self.base: Json = document.setdefault(self.key, {})
        self.factors: list[Json] = (document if repair_of is None else self.base).setdefault(
            "factors", []
        )
        self.notes: list[str] = []
        self.factor_names: dict[str, str] = {}
        self.levels: dict[str, dict[str, str]] = {}
        self.answers: dict[str, dict[str, str]] = {}

    def run(self) -> None:
        subjects = self._match_outputs()
        states = {subject["state"] for subject in subjects.values()}
        old_rules = self.base.get("rules", [])
        kept = [rule for rule in old_rules if rule["state"] not in states]
        self._take_factors(kept)
        self._take_answers(kept, [rule for rule in old_rules if rule["state"] in states])
        self._take_operators(kept)
        # The new rules take the old ones' places, so that an unchanged file changes nothing.
        new = iter(self._rules(subjects, old_rules))
        rules = [next(new, None) if rule["state"] in states else rule for rule in old_rules]
        self.base["rules"] = [*filter(None, rules), *new]
        _check_size("rules", len(self.base["rules"]), limits.RULES)
        _check_size("factors", len(self.factors), limits.FACTORS)

    def forget_effects(self) -> None:
        """Or the interview would derive the ageing rules anew, over the imported ones."""
        if names := [quoted(factor["name"]) for factor in self.factors if factor.get("effects")]:
            self.notes.append(
                f"The ageing rules are no longer derived from the effects of {listing(names)}, "
                "so those answers are removed."
            )
        for factor in self.factors:
            factor.pop("effects", None)
            factor.pop("normal", None)
        for rule in self.base["rules"]:
            rule.pop("derived", None)

    def _match_outputs(self) -> dict[str, Json]:
        """For each output, the keys that its rules have in the study: state, and outcome."""
        states = [state["name"] for state in self.document.get("states", [])]
        if self.repair_of is None:
            if len(states) < 2:
                raise InputError("Name the degradation states first: each output is one of them.")
            subjects = {state: {"state": state} for state in states[:-1]}
        elif self.repair_of in states:
            subjects = {
                outcome_name(outcome): {"state": self.repair_of, "outcome": outcome}
                for outcome in [*states, None]
            }
        else:
            raise InputError(f"The study has no state {quoted(self.repair_of)}.")
        outputs = [output.name for output in self.system.outputs]
        names = known_names(outputs, subjects)
        if not names and self.repair_of is None and len(outputs) == len(subjects):
            names = dict(zip(outputs, subjects, strict=True))
            self.notes += [
                f"The output {quoted(output)} is taken as the transition time of {quoted(state)}."
                for output, state in names.items()
            ]
        for output in outputs:
            if output not in names:
                what = "state that ages" if self.repair_of is None else "outcome of a repair"
                raise InputError(
                    f"The output {quoted(output)} names no {what}. "
                    f"In the {self.source}, "
                    f"call it {listing([quoted(name) for name in subjects], 'or')}."
                )
        return {output: subjects[name] for output, name in names.items()}

    def _take_factors(self, kept_rules: list[Json]) -> None:
        inputs = [each for each in self.system.inputs if each.name != ANYTHING]
        existing = {factor["name"]: factor for factor in self.factors}
        self.factor_names = study_names([each.name for each in inputs], existing)
        for variable in inputs:
            name = self.factor_names[variable.name]
            if name not in existing:
                existing[name] = {"name": name}
                self.factors.append(existing[name])
                self.notes.append(
                    f"{quoted(name)} is a new factor: the {self.source} cannot say how it varies."
                )
            factor, words = existing[name], [word for word in variable.sets if word != ANYTHING]
            if factor.get("categorical") and not all(as_exact(variable.sets[w]) for w in words):
                raise InputError(
                    f"{quoted(name)} has categories in the study, but fuzzy sets in the "
                    f"{self.source}. Give each category one exact value there, or use another name."
                )
            old = factor.get("sets", {})
            levels = self.levels[variable.name] = study_names(words, old)
            factor["range"] = [variable.low, variable.high]
            factor["sets"] = {
                levels[word]: self._set(variable, word, [old.get(levels[word])]) for word in words
            }
            for rule in kept_rules:
                level = rule.get("if", {}).get(name)
                if level is not None and level not in factor["sets"]:
                    raise InputError(
                        f"The {self.source} has no level {quoted(level)} of {quoted(name)}, "
                        f"which the rules of {quoted(rule['state'])} need."
                    )

    def _take_answers(self, kept_rules: list[Json], replaced_rules: list[Json]) -> None:
        self._take_range()
        old: Json = self.before["sets"]
        new: Json = {}
        for output in self.system.outputs:
            names = self.answers[output.name] = study_names(output.sets, old)
            for word in output.sets:
                name = names[word]
                fitted = self._set(output, word, [new.get(name), old.get(name)])
                if new.get(name, fitted) != fitted:  # All outputs share one vocabulary in a study.
                    names[word] = unused_name(f"{name} ({output.name})", {*old, *new})
                new[names[word]] = fitted
        disused = _conclusions(replaced_rules) - _conclusions(kept_rules) - new.keys()
        sets = {name: shape for name, shape in old.items() if name not in disused} | new
        _check_size("sets of answers", len(sets), limits.TIME_SETS)
        if sets != old:
            self.base["sets"] = sets

    def _take_operators(self, kept_rules: list[Json]) -> None:
        present = self.before["operators"]
        for name, chosen in fitted_operators(self.system, present["defuzzifier"]).items():
            if chosen == present[name]:
                continue
            self.base.setdefault("operators", {})[name] = chosen
            note = f"The {name} changes from {present[name]} to {chosen}".replace("_", " ")
            if others := dict.fromkeys(quoted(rule["state"]) for rule in kept_rules):
                note += f", also for the rules of {listing(others)}"
            self.notes.append(f"{note}.")

    def _take_range(self) -> None:
        outputs = self.system.outputs
        ranges = {(output.low, output.high) for output in outputs}
        if is_sugeno(self.system):
            # The range has no effect. A study may do without one, or else it holds the answers.
            if self.repair_of is None and (self.before["range"] or not self.before["rules"]):
                shapes = [shape for output in outputs for shape in output.sets.values()]
                values = [shape.value for shape in shapes if isinstance(shape, Singleton)]
                ends = [*values, *(end for pair in ranges for end in pair)]
                self.base["range"] = [max(min(ends), 0), max(ends)]
        elif self.repair_of is not None:
            if ranges != {(0, 1)}:
                needed = "Range=[0 1]" if self.source == "file" else "a universe from 0 to 1"
                raise InputError(f"A repair's outputs are likelihoods, so each needs {needed}.")
        elif len(ranges) > 1:
            raise InputError(
                "The outputs' ranges differ, but a study's transition times share one."
            )
        else:
            self.base["range"] = list(ranges.pop())

    def _set(self, variable: Variable, word: str, present: Iterable[Any]) -> Any:
        """The file's set; but one that is already there, if it means the same."""
        fitted = fitted_set(variable, word, self.factor_names)
        for candidate in present:
            old, new = finished_shape(candidate), finished_shape(fitted)
            if old and new and same_within(old, new, variable.low, variable.high):
                return candidate
        return fitted

    def _rules(self, subjects: dict[str, Json], old_rules: list[Json]) -> list[Json]:
        """An unchanged rule keeps the expert's words."""
        known: dict[object, list[Json]] = {}
        for rule in old_rules:
            known.setdefault(_meaning(rule), []).append(rule)
        rules, split = [], 0
        for number, source in enumerate(self.system.rules, 1):
            alternatives = fitted_conditions(self.system, number, source)
            split += len(alternatives) > 1
            for conditions in alternatives:
                named = {self.factor_names[n]: self.levels[n][w] for n, w in conditions.items()}
                for output, word in source.conclusions.items():
                    rule = subjects[output] | {
                        "if": dict(named),
                        "then": self.answers[output][word],
                    }
                    same = known.get(_meaning(rule))
                    rules.append(same.pop(0) if same else rule)
            _check_size("rules", len(rules), limits.RULES)
        if split:
            self.notes.append(
                f"Splitting {count(split, 'rule')} with OR into a rule for each condition "
                "keeps the results."
            )
        return rules


def _meaning(rule: Json) -> object:
    return rule["state"], frozenset(rule.get("if", {}).items()), rule.get("outcome"), rule["then"]


def _conclusions(rules: list[Json]) -> set[str]:
    return {rule["then"] for rule in rules}


def _check_sizes(system: System) -> None:
    for variable in system.inputs:
        levels = len(variable.sets.keys() - {ANYTHING})
        _check_size(f"levels of {quoted(variable.name)}", levels, limits.SETS)
    for variable in system.outputs:
        _check_size(f"sets of {quoted(variable.name)}", len(variable.sets), limits.TIME_SETS)
    for variable in (*system.inputs, *system.outputs):
        for name in (variable.name, *variable.sets):
            _check_size(f"characters in {quoted(name)}", len(name), limits.NAME_LENGTH)


def _check_size(things: str, found: int, limit: int) -> None:
    if found > limit:
        raise InputError(f"There would be {found:,} {things}, but a study's limit is {limit:,}.")
