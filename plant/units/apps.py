from django.apps import AppConfig


class UnitsConfig(AppConfig):
    name = "plant.units"

    def ready(self) -> None:
        from elicitation.studies.deleting import LOSS_SOURCES
        from elicitation.studies.offers import OFFER_SOURCES
        from plant.units import entrances
        from ui.navigation import HAS_CONTENT

        HAS_CONTENT["units:study"] = entrances.study_has_units
        HAS_CONTENT["units:asset"] = entrances.asset_has_units
        LOSS_SOURCES.append(entrances.study_losses)
        OFFER_SOURCES.append(entrances.study_offers)
