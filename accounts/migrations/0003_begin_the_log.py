"""Begins each project's log with who is in it. When and how they joined was never stored."""

from typing import Any

from django.db import migrations


def begin(apps: Any, _: Any) -> None:
    change = apps.get_model("accounts", "MembershipChange")
    members = apps.get_model("accounts", "Membership").objects.select_related("user").order_by("pk")
    change.objects.bulk_create(
        change(project_id=each.project_id, kind="present", role=each.role, person=_name(each.user))
        for each in members
    )


def _name(user: Any) -> str:
    return f"{user.name} ({user.username})" if user.name else str(user.username)


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_log_mail_and_deactivation")]
    operations = [migrations.RunPython(begin, migrations.RunPython.noop)]
