"""An asset's own answers and its modes, as its report lists them."""

from wearwise.assets.packages import (
    how_often,
)
from wearwise.assets.report.tables import when
from wearwise.assets.schema import Asset
from wearwise.documents import Facts, Table
from wearwise.formatting import (
    MISSING,
    calendar_time,
    exact,
    money,
    quantity,
)
from wearwise.report.terms import BURDENS
from wearwise.study.schema import Outage

WORK = {"in_turn": "One part after another", "at_once": "All parts at once"}


def asset_facts(asset: Asset) -> Facts:
    """The asset's own answers."""
    clock, currency = asset.clock, asset.currency
    windows = [
        how_often(asset, each.every)
        + (f", for up to {quantity(each.duration, 'h', 12)}" if each.duration else "")
        for each in asset.windows
    ]
    stop = f"{exact(asset.stop.duration)} h and {money(asset.stop.cost, currency, 12)}"
    return Facts(
        [
            ("A planned stop", f"{stop}, before any inspection"),
            ("Work at a stop", WORK[asset.work]),
            ("An hour of downtime", money(asset.downtime_cost, currency, 12)),
            ("Objective", f"The least {BURDENS[asset.objective]}"),
            ("Mission", calendar_time(asset.mission, clock).capitalize()),
            (
                "Shutdown windows",
                "; ".join(windows).capitalize() or "None: it can stop at any time",
            ),
        ]
    )


def modes_table(asset: Asset) -> Table:
    """What each study brings to the asset."""
    rows = []
    for label, mode in zip(asset.labels, asset.modes, strict=True):
        actions = mode.study.actions
        outages = (
            actions.inspection,
            actions.preventive_replacement,
            actions.corrective_replacement,
        )
        rows.append(
            [
                label,
                mode.part,
                " → ".join(state.name for state in mode.study.states),
                *(_outage(asset, each) for each in outages),
                "Not given" if mode.today is None else when(asset, mode.today),
            ]
        )
    columns = ["Mode", "Part", "States", "Inspection", "Replacement", "After a failure", "Today"]
    return Table("The modes", columns, rows, "Each study’s own report has all its answers.")


def _outage(asset: Asset, outage: Outage) -> str:
    if not (outage.duration or outage.cost):
        return MISSING
    return f"{exact(outage.duration)} h, {money(outage.cost, asset.currency, 6)}"
