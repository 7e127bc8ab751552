import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("jobs", "0001_initial"),
        ("reports", "0003_end_orphaned_links"),
        ("runs", "0002_approvals"),
    ]

    operations = [
        migrations.AddField(
            model_name="sharelink",
            name="job",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="jobs.job",
            ),
        ),
        migrations.AddField(
            model_name="sharelink",
            name="subject",
            field=models.TextField(blank=True, db_default=""),
        ),
        migrations.AlterField(
            model_name="sharelink",
            name="run",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="share_link",
                to="runs.run",
            ),
        ),
    ]
