"""A small asset, and a finished run of one without a worker, for tests."""

from accounts.models import Project, User
from plant.assets.importing import import_asset
from plant.assets.models import AssetRun, StoredAsset
from plant.assets.starting import start_run
from simulation.runs.testing import await_finish
from wearwise.examples import example_asset


def small_asset(project: Project, user: User | None = None) -> StoredAsset:
    """The example's first three modes: two of one part, and one of another."""
    document = example_asset()
    return import_asset(project, user, document | {"modes": document["modes"][:3]}, "Created")


def finished_asset_run(stored: StoredAsset, user: User | None = None, seed: int = 1) -> AssetRun:
    run = start_run(stored, user, seed=seed, quick=True)
    await_finish(run.job)
    return run
