from django.apps import AppConfig


class AssetsConfig(AppConfig):
    name = "plant.assets"

    def ready(self) -> None:
        from elicitation.studies.deleting import LOSS_SOURCES
        from elicitation.studies.offers import OFFER_SOURCES
        from jobs.kinds import register
        from plant.assets import offers, reporting, starting
        from plant.assets.models import AssetRun
        from simulation.reports.sharing import REPORTED, Reported
        from ui.navigation import HAS_CONTENT

        # There is no warm-up: most people never run an asset, and would wait for it at each start.
        register(starting.KIND, starting.run_plan, render_preview=starting.render_preview)
        REPORTED[starting.KIND] = Reported(
            AssetRun, reporting.report_page, reporting.report_download
        )
        OFFER_SOURCES.append(offers.asset_offers)
        LOSS_SOURCES.append(offers.asset_losses)
        HAS_CONTENT["assets:list"] = offers.has_assets
