"""Which requests for a change still stand.

Only two things end a request: its author withdraws it or agrees to the item, or someone overrules
it. Changing, renaming or removing the item does not, and nor does its author's leaving.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from elicitation.review.models import Verdict

Kind = Verdict.Kind


@dataclass(frozen=True)
class Objection:
    """One person's requests on one item, oldest first, and the overruling if there is one."""

    requests: Sequence[Verdict]
    overruling: Verdict | None = None

    @property
    def latest(self) -> Verdict:
        return self.requests[-1]

    @property
    def is_open(self) -> bool:
        return self.overruling is None

    def is_about(self, digest: str) -> bool:
        """Whether it was made about the item with exactly this content."""
        return any(request.digest == digest for request in self.requests)


def objections_in(history: Sequence[Verdict], digest: str = "") -> list[Objection]:
    """The open and the overruled objections to one item, whose content has this digest.

    `history` is oldest first. An author who agrees to an amended item accepts the amendment only:
    the request holds again if the item goes back to what they objected to.
    """
    requests: list[Verdict] = []
    met: set[int] = set()
    overrulings: dict[int, Verdict] = {}

    def held_by(user_id: int, seen: str) -> list[Verdict]:
        own = (request for request in requests if request.user_id == user_id)
        return [r for r in own if r.pk not in met or r.digest == seen]

    for verdict in history:
        if verdict.kind == Kind.REQUESTED:
            requests.append(verdict)
        elif verdict.kind in (Kind.AGREED, Kind.WITHDRAWN):
            for request in held_by(verdict.user_id, verdict.digest):
                if verdict.kind == Kind.AGREED and request.digest != verdict.digest:
                    met.add(request.pk)
                else:
                    requests.remove(request)
        elif last := next((v for v in history if v.pk == verdict.overrules_id), None):
            for request in held_by(last.user_id, verdict.digest):
                if request.pk <= last.pk:
                    overrulings.setdefault(request.pk, verdict)

    grouped = defaultdict(list)
    for user_id in dict.fromkeys(request.user_id for request in requests):
        for request in held_by(user_id, digest):
            grouped[user_id, overrulings.get(request.pk)].append(request)
    return [Objection(own, overruling) for (_, overruling), own in grouped.items()]


class Histories:
    """A study's verdicts, grouped by the item that they are about.

    An item's key changes with a rename, and its anchor when its row is made anew. Verdicts that
    share either belong together, so an item is followed through any number of both.
    """

    def __init__(self, verdicts: Sequence[Verdict]) -> None:
        self._parents: dict[str, str] = {}
        for verdict in verdicts:
            if verdict.kind != Kind.REPLIED:  # A reply must not be able to tie two items together.
                self._parents[self._root(verdict.anchor)] = self._root(verdict.key)
        self._groups: dict[str, list[Verdict]] = defaultdict(list)
        for verdict in verdicts:
            name = verdict.anchor if verdict.anchor in self._parents else verdict.key
            self._groups[self._root(name)].append(verdict)
        self._unclaimed = dict.fromkeys(self._groups)

    def claim(self, *names: str) -> list[Verdict]:
        """The history of the item that has this key and anchor, oldest first."""
        roots = {self._root(name) for name in names}
        for root in roots:
            self._unclaimed.pop(root, None)
        return sorted((v for root in roots for v in self._groups.get(root, ())), key=lambda v: v.pk)

    def unclaimed(self) -> list[list[Verdict]]:
        """The histories of the items that no longer exist."""
        return [self._groups[root] for root in self._unclaimed]

    def _root(self, name: str) -> str:
        while (parent := self._parents.get(name, name)) != name:
            name = parent
        return name
