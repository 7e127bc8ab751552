from django.apps import AppConfig


class LifeDataConfig(AppConfig):
    name = "assessments.lifedata"

    def ready(self) -> None:
        from assessments.lifedata.checks import report_supplements
        from simulation.reports.assembly import SUPPLEMENT_SOURCES

        SUPPLEMENT_SOURCES.append(report_supplements)
