from simulation.reports.models import ShareLink
from simulation.runs.testing import finished_run
from tests.routes import ANALYST, ANYONE, MANAGER, MEMBERS, Route

ROUTES = [
    Route("reports:latest", get=MEMBERS),
    Route("reports:compare", get=MEMBERS),
    Route("reports:detail", get=MEMBERS),
    Route("reports:download", get=MEMBERS, query={"format": "csv"}),
    Route("reports:adopt", post=ANALYST),
    Route("reports:approve", post=MANAGER),
    Route("reports:share", post=ANALYST | MANAGER),
    Route("reports:revoke", post=ANALYST | MANAGER),
    Route("reports:shared", get=ANYONE),
    Route("reports:shared_download", get=ANYONE, query={"format": "csv"}),
]


def arguments(world):
    run = finished_run(world.study, world.analyst)
    link = ShareLink.objects.create(run=run, created_by=world.analyst)
    world.study.approvals.create(
        run=run,
        interval=run.advice.interval,
        fingerprint=run.fingerprint,
        choice=run.advice.headline,
        follows_advice=True,
        approved_by=world.manager,
        approver_name=world.manager.name,
    )
    return {"run_id": run.pk, "token": link.token}
