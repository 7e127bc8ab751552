from django.apps import AppConfig


class PlanConfig(AppConfig):
    name = "plant.plan"

    def ready(self) -> None:
        from plant.plan.entrances import has_plan
        from ui.navigation import HAS_CONTENT

        HAS_CONTENT["plan:project"] = has_plan
