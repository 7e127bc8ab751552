from django.db import migrations

import jobs.fields


class Migration(migrations.Migration):
    dependencies = [
        ("assets", "0001_initial"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="moderow",
            name="current_interval",
        ),
        migrations.AddField(
            model_name="moderow",
            name="today",
            field=jobs.fields.ExactJSONField(null=True),
        ),
    ]
