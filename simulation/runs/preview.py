"""A run's charts, provisional while it is under way."""

from django.template.loader import render_to_string

from jobs.models import Job
from wearwise.documents import Area, Axis, Band, Chart, Line, Marker
from wearwise.montecarlo.results import Result
from wearwise.report.curves import causes_chart, cost_chart, unavailability_chart
from wearwise.report.decision import headline
from wearwise.study.schema import Study


def charts_of(study: Study, result: Result) -> dict[str, Chart]:
    """By their ids on the page. The one that decides comes first."""
    charts = {
        "unavailability": unavailability_chart(study, result),
        "cost": cost_chart(study, result),
        "causes": causes_chart(study, result),
    }
    return {result.objective: charts[result.objective]} | charts


def render_preview(job: Job) -> str:
    study, result = Study.model_validate(job.input["study"]), Result.model_validate(job.preview)
    context = {
        "charts": charts_of(study, result),
        "headline": headline(study, result),
        "trials": result.trials,
    }
    return render_to_string("runs/preview.html", context)


def warm_up() -> None:
    """Plotly and the templates load on first use, which takes longer than a run."""
    x = [0, 1]
    layers = (Line("", x, x), Band("", x, x, x), Area("", x, x), Marker("", 0, 0))
    chart = Chart("", "", Axis(""), Axis(""), layers)
    render_to_string("runs/preview.html", {"charts": {"": chart}, "trials": 0})
