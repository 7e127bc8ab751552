"""A state's many rules as one card of the review, with the rules themselves one click away."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from elicitation.review.standing import Standing, State
from elicitation.review.status import ReviewStatus
from wearwise.readback.briefs import rules_in_brief
from wearwise.study.digests import digest_of
from wearwise.study.forms import Draft
from wearwise.study.terms import name_of

MOST_UNFOLDED = 3


@dataclass(frozen=True)
class Fold:
    id: str
    title: str
    lines: Sequence[str]
    status: ReviewStatus
    """Of its rules that are on this page."""
    waiting: Sequence[str]
    """The digests of those to which the reader can agree."""

    @property
    def stamp(self) -> str:
        shown = [self.title, self.lines, self.status.label, self.digests, self.waiting]
        return digest_of(shown)[:16]

    @property
    def digests(self) -> list[str]:
        return [standing.item.digest for standing in self.status.standings]


def in_reading_order(standings: Sequence[Standing]) -> list[Standing]:
    """The same, with each state's rules brought together where the first of them stands."""
    places: dict[object, int] = {}
    for place, standing in enumerate(standings):
        places.setdefault(_group_of(standing) or standing.item.key, place)
    return sorted(standings, key=lambda each: places[_group_of(each) or each.item.key])


def folds_of(
    standings: Sequence[Standing], waiting: Sequence[str], draft: Draft
) -> Mapping[str, Fold]:
    """By the key of each item that is folded."""
    groups: dict[tuple[str, str], list[Standing]] = defaultdict(list)
    for standing in standings:
        if group := _group_of(standing):
            groups[group].append(standing)
    folds: dict[str, Fold] = {}
    for (base, state), members in groups.items():
        if len(members) > MOST_UNFOLDED:
            digests = {each.item.digest for each in members}
            title = "How long {} lasts" if base == "ageing" else "How a repair of {} turns out"
            fold = Fold(
                f"rules-{digest_of([base, state])[:12]}",
                title.format(name_of(state)),
                rules_in_brief(draft, base, state),
                ReviewStatus(members),
                [digest for digest in waiting if digest in digests],
            )
            folds |= {each.item.key: fold for each in members}
    return folds


def stays_in_view(standing: Standing) -> bool:
    """Whether a folded rule is shown all the same: it is objected to, or was changed by hand."""
    has_lapsed = standing.state == State.LAPSED and not standing.item.is_derived
    return has_lapsed or bool(standing.objections)


def _group_of(standing: Standing) -> tuple[str, str] | None:
    item = standing.item
    return (str(item.location[0]), item.names[0]) if item.kind.endswith("-rule") else None
