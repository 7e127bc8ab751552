"""A run's charts, which are provisional while it is under way."""

from typing import Any

from django.template.loader import render_to_string

from jobs.models import Job
from wearwise.advice.results import Advice
from wearwise.documents import Area, Axis, Band, Chart, Line, Marker
from wearwise.montecarlo.results import Result
from wearwise.report.advice.charts import curve_charts
from wearwise.report.advice.decision import advised_headline
from wearwise.report.advice.words import scale_of
from wearwise.report.scale import Scale
from wearwise.report.written import retitled, written_charts
from wearwise.study.schema import Study


def charts_of(study: Study, advice: Advice | None, result: Result | None) -> dict[str, Any]:
    """For `runs/charts.html`: the advice's charts, and those of the model as written."""
    scale = scale_of(study, advice) if advice else Scale.own(study.clock)
    written = written_charts(study, result, scale) if result else {}
    return {
        "advice_charts": curve_charts(study, advice) if advice else {},
        "charts": {key: retitled(chart) if advice else chart for key, chart in written.items()},
    }


def render_preview(job: Job) -> str:
    study = Study.model_validate(job.input["study"])
    parts = job.preview if "advice" in job.input else {"result": job.preview}
    advice = Advice.model_validate(parts["advice"]) if "advice" in parts else None
    result = Result.model_validate(parts["result"]) if "result" in parts else None
    context = {"headline": advice and advised_headline(advice), "trials": result and result.trials}
    return render_to_string("runs/preview.html", context | charts_of(study, advice, result))


def warm_up() -> None:
    """Plotly and the templates load on first use, which takes longer than a run."""
    x = [0, 1]
    layers = (Line("", x, x), Band("", x, x, x), Area("", x, x), Marker("", 0, 0))
    chart = Chart("", "", Axis(""), Axis(""), layers)
    render_to_string("runs/preview.html", {"charts": {"": chart}, "trials": 0})
