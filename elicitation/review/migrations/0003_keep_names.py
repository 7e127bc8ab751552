"""Gives each verdict the name that its author now has, which is what the pages showed so far."""

from typing import Any

from django.db import migrations


def keep_names(apps: Any, _: Any) -> None:
    verdicts = apps.get_model("review", "Verdict").objects
    for user in apps.get_model("accounts", "User").objects.all():
        verdicts.filter(user=user).update(user_name=user.name or user.username)


class Migration(migrations.Migration):
    dependencies = [("review", "0002_overruling")]
    operations = [migrations.RunPython(keep_names, migrations.RunPython.noop)]
