from django.apps import AppConfig
from django.db.models.signals import post_save


class ListingsConfig(AppConfig):
    name = "portal.listings"

    def ready(self) -> None:
        from portal.listings.refreshing import list_new_study

        post_save.connect(list_new_study, sender="studies.Change")
