"""Stored records without a file or a page, for tests and benchmarks."""

from collections.abc import Iterable, Mapping

from accounts.models import User
from elicitation.studies.models import StoredStudy
from plant.assets.models import StoredAsset
from plant.units.access import register_of
from plant.units.models import Register
from plant.units.modes import modes_of
from plant.units.storing import Batch, arrival_of, store_batch
from wearwise.inspections import UnitRecord


def store_records(
    owner: StoredStudy | StoredAsset,
    user: User | None,
    records: Iterable[UnitRecord],
    groups: Mapping[str, str] | None = None,
    mode: int = 0,
) -> Register:
    """As an import would. `groups` may also name units that have no records."""
    register = register_of(owner)
    chosen = modes_of(register)[mode]
    arrivals = [arrival_of(register, record, chosen, chosen.clock) for record in records]
    batch = Batch(arrivals, {each.tag: "" for each in arrivals} | dict(groups or {}))
    store_batch(register, user, batch, "Imported invented records")
    return register
