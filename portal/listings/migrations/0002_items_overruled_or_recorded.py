from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("listings", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="listing",
            name="has_overruled",
            field=models.BooleanField(db_default=False),
        ),
        migrations.AddField(
            model_name="listing",
            name="has_recorded",
            field=models.BooleanField(db_default=False),
        ),
    ]
