import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("review", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="verdict",
            name="overrules",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="review.verdict",
            ),
        ),
        migrations.AddField(
            model_name="verdict",
            name="user_name",
            field=models.TextField(blank=True, db_default=""),
        ),
        migrations.AlterField(
            model_name="verdict",
            name="kind",
            field=models.CharField(
                choices=[
                    ("agreed", "Agreed"),
                    ("recorded", "Recorded"),
                    ("requested", "Requested"),
                    ("withdrawn", "Withdrawn"),
                    ("replied", "Replied"),
                    ("overruled", "Overruled"),
                ],
                max_length=10,
            ),
        ),
    ]
