from django.apps import AppConfig


class LearningConfig(AppConfig):
    name = "plant.learning"

    def ready(self) -> None:
        from jobs.kinds import register
        from plant.learning import plan, reporting
        from plant.units.histories import has_records
        from simulation.reports.assembly import SUPPLEMENT_SOURCES
        from ui.navigation import HAS_CONTENT

        register(plan.KIND, plan.lesson_plan)
        SUPPLEMENT_SOURCES.append(reporting.supplements_of)
        HAS_CONTENT["learning:study"] = has_records
