"""Writes what this release stores, for tests/test_stored_data.py to open from then on.

Run `python -m tests.write_stored_data` once for each release, when its migrations are final.
A released folder is never changed again.
"""

import gzip
import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

from portal.bootstrap import set_up_django
from tests.processes import ROOT, environment
from wearwise import __version__
from wearwise.examples import example_names, load_example
from wearwise.study import fingerprint, save_study

STORED = ROOT / "tests/data/stored"


def write_database(folder):
    from django.apps import apps
    from django.db import connection
    from django.utils import timezone

    from accounts.models import LoginAttempt
    from elicitation.studies.models import StoredStudy
    from elicitation.studies.rows import document_of
    from jobs.models import Worker
    from portal import backups, database
    from tests.world import furnish_everything

    database.migrate()
    paths = furnish_everything()
    LoginAttempt.objects.create(username="analyst", address="192.0.2.1")
    Worker.objects.create(name="worker@example", slots=2, seen_at=timezone.now())
    ours = [model for model in apps.get_models() if not model.__module__.startswith("django.")]
    if empty := [model._meta.label for model in ours if not model.objects.exists()]:
        sys.exit(f"Give these models a row in tests/routes/: {', '.join(empty)}")

    with (folder / "backup.zip").open("wb") as file:
        backups.write_backup(file)
    connection.cursor().execute("VACUUM")
    connection.close()
    content = Path(connection.settings_dict["NAME"]).read_bytes()
    (folder / "wearwise.sqlite3.gz").write_bytes(gzip.compress(content, mtime=0))
    documents = {study.pk: document_of(study) for study in StoredStudy.objects.all()}
    with gzip.open(folder / "expected.json.gz", "wt", encoding="utf-8") as file:
        json.dump({"paths": paths, "documents": documents}, file)


def write_study_files(folder):
    folder.mkdir()
    for name in example_names():
        study = load_example(name)
        save_study(study, folder / f"{name}.json")
        save_study(study, folder / f"{name}.yaml")
        (folder / f"{name}.fingerprint").write_text(fingerprint(study) + "\n")


def main():
    target = STORED / __version__
    if target.exists():
        sys.exit(f"{target} exists. If {__version__} has not been released, delete it first.")
    with tempfile.TemporaryDirectory() as data, tempfile.TemporaryDirectory() as draft:
        env = environment(data)
        os.environ.clear()
        os.environ.update(env)
        set_up_django()
        write_database(Path(draft))
        write_study_files(Path(draft) / "studies")
        shutil.copytree(draft, target)
    print(f"Wrote {target}")


if __name__ == "__main__":
    main()
