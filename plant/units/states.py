"""What a recorded finding means, now that the study's states may have changed.

A finding keeps the list of states from which it was chosen. A rename changes no meaning. Once a
state is added, removed or moved, "Worn" may no longer be what it was, so the findings wait until
an analyst says which state each of the old ones is now.
"""

from collections.abc import Sequence

from elicitation.studies.models import StateRow, StoredStudy
from plant.units.models import StateList

Places = list[int | None]
"""For each state of an older list, its place among today's states, or None for no state."""


def present_list(stored: StoredStudy, states: Sequence[StateRow]) -> StateList:
    """The list under which a finding is recorded today."""
    ids, names = _ids_and_names(states)
    for known in StateList.objects.filter(study=stored):
        if (known.ids, known.names) == (ids, names):
            return known
    return StateList.objects.create(study=stored, ids=ids, names=names)


def places_of(old: StateList, states: Sequence[StateRow]) -> Places | None:
    """None while nobody has said what the old states mean today."""
    ids, names = _ids_and_names(states)
    own = {"ids": old.ids, "names": old.names, "places": list(range(len(old.ids)))}
    for match in (*reversed(old.matches), own):
        # Restoring a version gives a renamed state a new id, but its old name.
        if ids == match["ids"] or names == match["names"]:
            return list(match["places"])
    return None


def proposed_places(old: StateList, states: Sequence[StateRow]) -> Places:
    """For the analyst to confirm: the same state, or else one of the same name."""
    ids, names = _ids_and_names(states)
    return [
        ids.index(state_id) if state_id in ids else names.index(name) if name in names else None
        for state_id, name in zip(old.ids, old.names, strict=True)
    ]


def keep_match(old: StateList, states: Sequence[StateRow], places: Places) -> None:
    ids, names = _ids_and_names(states)
    old.matches = [*old.matches, {"ids": ids, "names": names, "places": places}]
    old.save()


def _ids_and_names(states: Sequence[StateRow]) -> tuple[list[int], list[str]]:
    return [state.pk for state in states], [state.name for state in states]
