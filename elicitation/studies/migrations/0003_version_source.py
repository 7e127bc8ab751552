from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("studies", "0002_derived_rules"),
    ]

    operations = [
        migrations.AddField(
            model_name="version",
            name="source",
            field=models.TextField(blank=True, db_default=""),
        ),
    ]
