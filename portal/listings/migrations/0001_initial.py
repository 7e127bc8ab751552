import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("studies", "0002_derived_rules"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Listing",
            fields=[
                (
                    "study",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="listing",
                        serialize=False,
                        to="studies.storedstudy",
                    ),
                ),
                ("release", models.CharField(max_length=40)),
                ("revision", models.PositiveIntegerField()),
                ("last_verdict", models.PositiveBigIntegerField()),
                ("sort_name", models.TextField()),
                ("search_text", models.TextField()),
                ("ready", models.BooleanField()),
                ("progress", models.TextField()),
                ("next_url", models.TextField()),
                ("fingerprint", models.CharField(blank=True, max_length=64)),
                (
                    "review",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("disputed", "Disputed"),
                            ("recorded", "Recorded"),
                            ("overruled", "Overruled"),
                            ("agreed", "Agreed"),
                        ],
                        max_length=10,
                    ),
                ),
                ("review_label", models.TextField()),
                ("review_tone", models.CharField(max_length=10)),
            ],
        ),
        migrations.CreateModel(
            name="Task",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("review", "Review"),
                            ("request", "Request"),
                            ("answer", "Answer"),
                        ],
                        max_length=10,
                    ),
                ),
                ("text", models.TextField()),
                ("occasion", models.CharField(max_length=64)),
                (
                    "objector",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.storedstudy",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("subject", models.CharField(max_length=200)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("user", "subject"), name="one_notice_each")
                ],
            },
        ),
    ]
