"""Experts under their names, or as A, B and C."""

import re
from collections.abc import Sequence

from simulation.panels.models import Round, Seat
from wearwise.study.pools import Member, members_of
from wearwise.study.schema import Study

# Names that are left alone in lower case, where they would make nonsense of a reason.
_ALSO_WORDS = {"will", "may", "mark", "long", "short", "new", "the", "van", "expert"}


def shown_name(seat: Seat, anonymous: bool) -> str:
    """The letter is always there, since the study and its files know an expert by that alone."""
    return seat.label if anonymous else f"{seat.name} ({seat.label[-1]})"


def shown_names(current: Round) -> list[str]:
    return [shown_name(seat, current.anonymous) for seat in current.pooled]


def shown_members(study: Study, current: Round | None) -> list[Member]:
    """The pool's experts, named as in the round that it came from, if there is one."""
    seats: Sequence[Seat] = current.pooled if current else ()
    names = {seat.label: shown_name(seat, seat.round.anonymous) for seat in seats}
    members = members_of(study, weightless=True)
    return [member._replace(name=names.get(member.name, member.name)) for member in members]


def shown_text(text: str, current: Round) -> str:
    """In an anonymous round, free text has letters in place of the experts' names."""
    if not current.anonymous:
        return text
    owners: dict[str, set[str]] = {}
    for seat in current.experts:
        parts = [part for part in re.findall(r"[^\W\d]+", seat.name) if len(part) > 2]
        for name in (seat.name, *parts, *([seat.user.username] if seat.user else [])):
            owners.setdefault(name.lower(), set()).add(seat.label)
    # A letter that is there already is matched first, and so stays whole.
    owners |= {seat.label.lower(): {seat.label} for seat in current.experts}
    pattern = "|".join(map(re.escape, sorted(owners, key=len, reverse=True)))

    def letter(found: re.Match[str]) -> str:
        if found[0] in _ALSO_WORDS:
            return found[0]
        labels = owners.get(found[0].lower(), set())
        return next(iter(labels)) if len(labels) == 1 else "an expert"

    return re.sub(rf"(?<!\w)(?:{pattern})(?!\w)", letter, text, flags=re.IGNORECASE)
