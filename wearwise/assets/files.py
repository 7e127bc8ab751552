"""Asset files, in JSON or YAML."""

from pathlib import Path

from wearwise.assets.checks import OpenStudy, parse_asset
from wearwise.assets.schema import Asset
from wearwise.study import fingerprint, load_document
from wearwise.study.digests import digest_of

_DESCRIPTIVE = {"name", "description"}


def load_asset(path: str | Path) -> Asset:
    """The asset in a JSON or YAML file. Raises `InputError` with all that is wrong with it."""
    return parse_asset(load_document(path), studies_beside(path))


def studies_beside(path: str | Path) -> OpenStudy:
    """Opens the studies that an asset file names by their paths, which start at its folder."""
    return lambda name: load_document(Path(path).parent / name.replace("\\", "/"))


def asset_fingerprint(asset: Asset) -> str:
    """A digest of all that bears on an asset's results, its studies included, but not of words."""
    own = asset.model_dump(mode="json", exclude={"modes", *_DESCRIPTIVE}, exclude_defaults=True)
    parts = list(asset.parts)
    modes = [
        [parts.index(mode.part), mode.current_interval, fingerprint(mode.study)]
        for mode in asset.modes
    ]
    return digest_of([own, modes])
