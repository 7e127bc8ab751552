from django.apps import AppConfig


class FaultTreesConfig(AppConfig):
    name = "assessments.faulttrees"

    def ready(self) -> None:
        from assessments.faulttrees.analyses import JOB_KIND, analysis_plan
        from jobs.kinds import register

        register(JOB_KIND, plan=analysis_plan)
