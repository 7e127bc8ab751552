"""The job behind an asset's run, and how one is started."""

from typing import Any

from django.db import transaction
from django.template.loader import render_to_string

from accounts.models import User
from jobs import queue
from jobs.models import Job
from plant.assets.models import AssetRun, StoredAsset
from plant.assets.reading import Reading
from simulation.runs.starting import DEFAULT_SEED, just_started, next_number
from wearwise.assets import Asset
from wearwise.assets.aims import objective_of
from wearwise.assets.planning import search_plan
from wearwise.assets.report.charts import modes_chart, stops_chart
from wearwise.assets.report.decision import headline_of
from wearwise.assets.results import Curve
from wearwise.errors import InputError
from wearwise.montecarlo.results import ENGINE_VERSION
from wearwise.plans import Plan

KIND = "asset"
FORMAT = "wearwise-asset-run/1"


def start_run(
    stored: StoredAsset, user: User | None, *, seed: int = DEFAULT_SEED, quick: bool = False
) -> AssetRun:
    """Queue a search for the plan, or raise `InputError` if the asset is not ready.

    The same request for a run that is under way, or only just done, gives that run.
    """
    reading = Reading(stored)
    if reading.fingerprint is None:
        raise InputError("The asset is not ready to run.")
    with transaction.atomic():
        StoredAsset.objects.select_for_update().filter(pk=stored.pk).only("pk").first()
        alike = {"fingerprint": reading.fingerprint, "revision": stored.revision, "seed": seed}
        if twin := stored.runs.filter(just_started(), **alike).first():
            return twin
        request = {"format": FORMAT, "asset": reading.document, "seed": seed, "quick": quick}
        return AssetRun.objects.create(
            job=queue.start(KIND, stored.project, request),
            asset=stored,
            number=next_number(stored.runs.all()),
            started_by=user,
            engine_version=ENGINE_VERSION,
            study_ids=[mode.study_id for mode in reading.modes],
            **alike,
        )


def run_plan(request: dict[str, Any]) -> Plan[dict[str, Any]]:
    asset = Asset.model_validate(request["asset"])
    advice = yield from search_plan(asset, request["seed"], request["quick"])
    headline = headline_of(asset, advice.plan)
    return {"format": FORMAT, "headline": headline, "advice": advice.model_dump(mode="json")}


def render_preview(job: Job) -> str:
    asset, preview = Asset.model_validate(job.input["asset"]), job.preview
    objective = objective_of(asset)
    curves = {int(key): Curve.model_validate(each) for key, each in preview["by_mode"].items()}
    charts = {"modes": modes_chart(asset, objective, curves)}
    if "by_base" in preview:
        charts["stops"] = stops_chart(asset, objective, Curve.model_validate(preview["by_base"]))
    return render_to_string("runs/charts.html", {"advice_charts": charts})
