"""Reads any document against the schema, and keeps the parts that are usable.

Pydantic gives a study or nothing. A draft needs more: every fault in plain words, and the sound
remainder, so that its meaning can be checked and read back too. The readers here are derived
from the schema's annotations, so that the structure is still stated only once.
"""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import islice
from numbers import Real
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, cast, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from wearwise.study import limits
from wearwise.study.digests import DraftPart, is_later_field
from wearwise.study.findings import FindingLog, Location, label_of, suggestion
from wearwise.study.forms import Draft
from wearwise.study.schema import FuzzySet, GaussianSet, LinearSet, Outage, Study
from wearwise.text import UNSTORABLE, quoted

Reader = Callable[[Any, Location, FindingLog], Any]

FORMAT = Study.model_fields["format"].default
UNANSWERED = object()
"""Stands for a repair rule's missing outcome, since None means "unchanged" there."""

_PLAIN_NUMBER = re.compile(r"\s*[-+]?(\d{1,30}(\.\d{0,30})?|\.\d{1,30})([eE][-+]?\d{1,3})?\s*")
_NAMES = {"name", "unit", "currency", "state", "then", "outcome"}
_MOST = {"states": limits.STATES, "factors": limits.FACTORS, "rules": limits.RULES}


def draft_of(document: object, log: FindingLog | None = None) -> Draft:
    """The document with every key present, defaults filled in, and None for what is unusable."""
    log = FindingLog() if log is None else log
    if isinstance(document, Study):
        document = document.model_dump()
    if not isinstance(document, Mapping):
        log.refuse((), f"A study is a group of named fields, not {_shown(document)}.")
        document = {}
    elif document.get("format") not in (None, FORMAT):
        found = _shown(document["format"])
        log.error(("format",), f"This release reads the format “{FORMAT}”, not {found}.")
        log.unreadable.add(())
    draft: Draft = record_reader(Study)(document, (), log)
    return draft


def _reader(annotation: Any, key: str, bounds: Sequence[Any] = ()) -> Reader:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if annotation == FuzzySet:
        return _fuzzy_set()
    if origin is Annotated:
        return _reader(arguments[0], key, [*bounds, *arguments[1:]])
    if origin in (Union, UnionType):
        members = [member for member in arguments if member is not NoneType]
        return _reader(members[0], key, bounds) if len(members) == 1 else _one_of(members)
    if origin is Literal:
        return _choice(arguments)
    if origin is tuple:
        return _list(_reader(arguments[0], key), key) if arguments[1] is ... else _range
    if origin is dict:
        return _named(_reader(arguments[1], key), only_text=arguments[1] is str)
    if annotation is str:
        return _text(limits.NAME_LENGTH if key in _NAMES else limits.TEXT_LENGTH)
    if annotation is bool:
        return _flag
    if annotation in (float, int):
        return _bounded(bounds, whole=annotation is int)
    return record_reader(annotation)


@cache
def record_reader(model: type[BaseModel]) -> Reader:
    """What reads plain values as a draft of this record, and logs every fault."""
    fields = [
        (key, _reader(field.annotation, key, field.metadata), _if_absent(key, field))
        for name, field in model.model_fields.items()
        for key in [field.alias or name]
    ]
    keys = dict.fromkeys(key for key, _, _ in fields).keys()

    later = {
        field.alias or name
        for name, field in model.model_fields.items()
        if is_later_field(model, name)
    }
    later_defaults = {
        key: if_absent(reader, (), FindingLog())
        for key, reader, if_absent in fields
        if key in later
    }

    # A blank number must not pass silently for its default.
    numbers = {
        key for key, field in model.model_fields.items() if type(field.default) in (int, float)
    }

    def read(value: Any, at: Location, log: FindingLog) -> Draft:
        if type(value) is not dict and not isinstance(value, Mapping):
            log.refuse(at, f"A group of named fields belongs here, not {_shown(value)}.")
            value = {}
        if not value.keys() <= keys:
            for key in islice((key for key in value if key not in keys), limits.FINDINGS):
                name = key if isinstance(key, str) else _shown(key)
                name = UNSTORABLE.sub("?", name)
                hint = "" if log.full else suggestion(name, keys)
                log.error((*at, name), f"There is no field {quoted(name)} here.{hint}")
        draft = {}
        for key, reader, if_absent in fields:
            given = value.get(key)
            if given is not None:
                draft[key] = reader(given, (*at, key), log)
            elif key == "outcome" and key in value:
                draft[key] = None
            elif key in value and key in numbers:
                draft[key] = reader(None, (*at, key), log)
            else:
                draft[key] = if_absent(reader, at, log)
        return Draft(DraftPart(draft, later_defaults) if later else draft)

    return read


def _if_absent(key: str, field: FieldInfo) -> Callable[[Reader, Location, FindingLog], Any]:
    default, origin = field.get_default(call_default_factory=True), get_origin(field.annotation)
    if field.is_required():
        if isinstance(field.annotation, type) and issubclass(field.annotation, BaseModel):
            return lambda reader, at, log: reader({}, (*at, key), log)
        empty = dict if origin is dict else list if origin is tuple and key != "range" else None
        plural = "are" if empty else "is"
        message = f"The {label_of(key)} {plural} missing."
        if key == "outcome":
            message += " Name a state, or give null for “unchanged”."

        def refuse(reader: Reader, at: Location, log: FindingLog) -> Any:
            log.refuse((*at, key), message)
            return empty() if empty else UNANSWERED if key == "outcome" else None

        return refuse
    if isinstance(default, Outage) or key == "range":
        # Whether these may be left out depends on the rest of the study.
        return lambda reader, at, log: None
    if isinstance(default, BaseModel):
        return lambda reader, at, log: reader({}, (*at, key), log)
    if isinstance(default, tuple | dict):
        return lambda reader, at, log: reader(default, (*at, key), log)
    plain = float(default) if type(default) is int else default
    return lambda reader, at, log: plain


def _one_of(models: Sequence[type[BaseModel]]) -> Reader:
    by_kind = {model.model_fields["kind"].default: record_reader(model) for model in models}
    kinds = ", ".join(map(quoted, by_kind))

    def read(value: Any, at: Location, log: FindingLog) -> Draft | None:
        if not isinstance(value, Mapping) or value.get("kind") is None:
            log.refuse(at, f"This needs a field “kind”, which is one of {kinds}.")
            return None
        kind = _choice(tuple(by_kind))(value["kind"], (*at, "kind"), log)
        return by_kind[kind](value, at, log) if kind else None

    return read


def _fuzzy_set() -> Reader:
    by_kind = _one_of([GaussianSet, LinearSet])

    def read(value: Any, at: Location, log: FindingLog) -> Any:
        if isinstance(value, Mapping):
            shape = by_kind(value, at, log)
            return shape if shape and None not in shape.values() else None
        if not isinstance(value, list | tuple):
            return _number(value, at, log)
        if len(value) == 1:
            return _number(value[0], at, log)
        if len(value) not in (3, 4):
            message = "A set is three numbers (a triangle), four (a trapezoid) or one exact value"
            log.refuse(at, f"{message}, not a list of {len(value)}.")
            return None
        return _numbers(value, at, log)

    return read


def _range(value: Any, at: Location, log: FindingLog) -> list[float] | None:
    if isinstance(value, list | tuple) and len(value) == 2:
        return _numbers(value, at, log)
    log.refuse(at, "A range is two numbers: its lowest and its highest value.")
    return None


def _numbers(values: Sequence[Any], at: Location, log: FindingLog) -> list[Any] | None:
    numbers = [_number(value, (*at, index), log) for index, value in enumerate(values)]
    return None if None in numbers else numbers


def _list(member: Reader, key: str) -> Reader:
    most = _MOST.get(key, limits.LIST_LENGTH)

    def read(value: Any, at: Location, log: FindingLog) -> list[Any]:
        if not isinstance(value, list | tuple):
            log.refuse(at, f"A list belongs here, not {_shown(value)}.")
            return []
        if len(value) > most:
            log.refuse(at, f"There are {len(value):,} {key}; the limit is {most:,}.")
            return []
        return [member(entry, (*at, index), log) for index, entry in enumerate(value)]

    return read


def _named(member: Reader, *, only_text: bool) -> Reader:
    name_reader = _text(limits.NAME_LENGTH)

    def read(value: Any, at: Location, log: FindingLog) -> dict[str, Any]:
        if only_text and type(value) is dict and len(value) <= limits.FACTORS:
            try:  # The conditions of thousands of rules pass here on every edit.
                text = "".join(value) + "".join(value.values())
                if len(text) <= limits.NAME_LENGTH and text.isprintable():
                    return value.copy()
            except TypeError:
                pass
        if not isinstance(value, Mapping):
            log.refuse(at, f"Names with their values belong here, not {_shown(value)}.")
            return {}
        most = limits.TIME_SETS if at[-2:] in (("ageing", "sets"), ("words",)) else limits.SETS
        if len(value) > most:
            log.refuse(at, f"There are {len(value):,} entries; the limit is {most:,}.")
            return {}
        named = {}
        for key, entry in value.items():
            name = name_reader(key, at, log)
            if name in named:
                log.error((*at, name), "This name is given twice.")
            elif name is not None:
                named[name] = member(entry, (*at, name), log)
        return named

    return read


def _choice(options: tuple[str, ...]) -> Reader:
    def read(value: Any, at: Location, log: FindingLog) -> str | None:
        if isinstance(value, str) and value in options:
            return value
        hint = suggestion(value if isinstance(value, str) else "", options)
        log.refuse(at, f"There is no such choice as {_shown(value)}.{hint}")
        return None

    return read


def _text(longest: int) -> Reader:
    def read(value: Any, at: Location, log: FindingLog) -> str | None:
        if type(value) is int and abs(value) <= limits.LARGEST:
            return str(value)  # The thesis's states are called 1, 2 and 3.
        if not isinstance(value, str):
            log.refuse(at, f"Text belongs here, not {_shown(value)}.")
        elif len(value) > longest:
            log.refuse(at, f"This has {len(value):,} characters; the limit is {longest:,}.")
        elif not value.isprintable() and UNSTORABLE.search(value):
            log.refuse(at, "This text holds a character that cannot be stored. Type it again.")
        else:
            return value
        return None

    return read


def _flag(value: Any, at: Location, log: FindingLog) -> bool | None:
    if isinstance(value, bool):
        return value
    log.refuse(at, f"This is either true or false, not {_shown(value)}.")
    return None


def _number(value: Any, at: Location, log: FindingLog) -> float | None:
    if isinstance(value, str) and _PLAIN_NUMBER.fullmatch(value):
        value = float(value)
    if isinstance(value, bool) or not isinstance(value, Real):
        log.refuse(at, f"A number belongs here, not {_shown(value)}.")
    elif value != value or abs(value) == math.inf:
        log.refuse(at, f"A finite number belongs here, not {_shown(value)}.")
    elif not -limits.LARGEST <= cast(float, value) <= limits.LARGEST:
        log.refuse(at, f"This number is too large; the limit is {limits.LARGEST:g}.")
    else:
        return float(value) + 0.0  # no negative zero
    return None


def _bounded(metadata: Sequence[Any], *, whole: bool) -> Reader:
    bounds = [bound for entry in metadata for bound in getattr(entry, "metadata", [entry])]
    above, least, most = (
        next((getattr(bound, name) for bound in bounds if hasattr(bound, name)), None)
        for name in ("gt", "ge", "le")
    )

    def read(value: Any, at: Location, log: FindingLog) -> float | None:
        number = _number(value, at, log)
        if number is None:
            return None
        if above is not None and number <= above:
            demand = f"more than {above}"
        elif above == 0 and number < limits.SMALLEST:
            demand = f"at least {limits.SMALLEST:g}"
        elif least is not None and number < least:
            demand = f"{least} or more"
        elif most is not None and number > most:
            demand = f"at most {most}"
        elif whole and not number.is_integer():
            demand = "a whole number"
        else:
            return int(number) if whole else number
        log.refuse(at, f"This must be {demand}, not {number:g}.")
        return None

    return read


def _shown(value: object) -> str:
    match value:
        case None:
            return "an empty value"
        case bool():
            return "true" if value else "false"
        case str():
            return quoted(UNSTORABLE.sub("?", value[: limits.NAME_LENGTH]))
        case float() if not math.isfinite(value):
            return "NaN" if math.isnan(value) else "infinity"
        case int() | float():
            return f"{value:g}" if abs(value) <= limits.LARGEST else "a huge number"
        case list() | tuple():
            return "a list"
        case Mapping():
            return "a group of named fields"
    return "this kind of value"
