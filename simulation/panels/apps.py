from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_delete, post_save


class PanelsConfig(AppConfig):
    name = "simulation.panels"

    def ready(self) -> None:
        from elicitation.review.record import RECORD_SOURCES
        from elicitation.studies.offers import OFFER_SOURCES
        from jobs.kinds import register
        from simulation.panels import comparing, offers, sections
        from simulation.panels.models import Round
        from simulation.reports.assembly import SUPPLEMENT_SOURCES
        from simulation.runs.models import Run
        from ui.navigation import HAS_CONTENT

        register(comparing.KIND, comparing.job_plan)
        HAS_CONTENT["panels:page"] = offers.has_experts
        OFFER_SOURCES.append(offers.offers)
        SUPPLEMENT_SOURCES.append(sections.supplements)
        RECORD_SOURCES.append(sections.record_blocks)
        post_save.connect(comparing.compare_for_run, sender=Run)
        post_delete.connect(_delete_vault, sender=Round)


def _delete_vault(instance: Any, **_: Any) -> None:
    from accounts.models import Project

    Project.objects.filter(pk=instance.vault_id).delete()
