"""Ends the links whose makers may no longer share, so that they do not return with them."""

from typing import Any

from django.db import migrations
from django.db.models import Exists, OuterRef
from django.utils import timezone


def end_links(apps: Any, _: Any) -> None:
    maker = apps.get_model("accounts", "Membership").objects.filter(
        project=OuterRef("run__study__project"),
        user=OuterRef("created_by"),
        role__in=["analyst", "manager"],
    )
    links = apps.get_model("reports", "ShareLink").objects
    orphans = list(links.filter(~Exists(maker)).values_list("pk", flat=True))
    links.filter(pk__in=orphans).update(expires_at=timezone.now())


class Migration(migrations.Migration):
    dependencies = [("reports", "0002_expiry")]
    operations = [migrations.RunPython(end_links, migrations.RunPython.noop)]
