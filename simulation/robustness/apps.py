from django.apps import AppConfig


class RobustnessConfig(AppConfig):
    name = "simulation.robustness"

    def ready(self) -> None:
        from jobs.kinds import register
        from simulation.robustness import plan

        register(plan.KIND, plan.analysis_plan)
