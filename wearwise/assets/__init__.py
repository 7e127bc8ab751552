"""Assets: several ways of wearing out that stop together, and one plan for them all."""

from wearwise.assets.checks import InvalidAsset, check_asset, parse_asset
from wearwise.assets.files import load_asset
from wearwise.assets.planning import plan_asset
from wearwise.assets.results import AssetAdvice, PlanResult
from wearwise.assets.schema import Asset
from wearwise.assets.written import simulate_plan

__all__ = [
    "Asset",
    "AssetAdvice",
    "InvalidAsset",
    "PlanResult",
    "check_asset",
    "load_asset",
    "parse_asset",
    "plan_asset",
    "simulate_plan",
]
