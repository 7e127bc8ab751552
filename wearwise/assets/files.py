"""Asset files, in JSON or YAML."""

from pathlib import Path
from typing import Any

from wearwise.assets.checks import FORMAT, OpenStudy, parse_asset
from wearwise.assets.schema import Asset
from wearwise.study import fingerprint, load_document, to_document
from wearwise.study.digests import digest_of

_DESCRIPTIVE = {"name", "description"}


def load_asset(path: str | Path) -> Asset:
    """The asset in a JSON or YAML file. Raises `InputError` with all that is wrong with it."""
    return parse_asset(load_document(path), studies_beside(path))


def studies_beside(path: str | Path) -> OpenStudy:
    """Opens the studies that an asset file names by their paths, which start at its folder."""
    return lambda name: load_document(Path(path).parent / name.replace("\\", "/"))


def asset_document(asset: Asset) -> dict[str, Any]:
    """The asset as plain values, with its studies inside."""
    own = asset.model_dump(mode="json", exclude={"modes"}, exclude_defaults=True)
    stated = asset.model_dump(mode="json", include={"objective", "downtime_cost", "work"})
    modes = [
        mode.model_dump(exclude={"study"}, exclude_defaults=True)
        | {"study": to_document(mode.study)}
        for mode in asset.modes
    ]
    return {"format": FORMAT, **own, **stated, "modes": modes}


def asset_fingerprint(asset: Asset) -> str:
    """A digest of all that bears on an asset's results, its studies included, but not of words."""
    own = asset.model_dump(mode="json", exclude={"modes", *_DESCRIPTIVE}, exclude_defaults=True)
    parts = list(asset.parts)
    modes = [
        [parts.index(mode.part), mode.current_interval, fingerprint(mode.study)]
        for mode in asset.modes
    ]
    return digest_of([own, modes])
