"""What any release has stored must open in this one. tests/write_stored_data.py wrote it."""

import gzip
import json
import zipfile

import pytest
from django.core.management import call_command

from accounts.models import User
from elicitation.studies.models import StoredStudy
from elicitation.studies.rows import document_of
from portal.backups import restore_backup
from tests.processes import environment, wearwise, wearwise_in_turn
from tests.world import visit
from tests.write_stored_data import STORED
from wearwise import __version__
from wearwise.study import fingerprint, load_study

each_release = pytest.mark.parametrize("release", sorted(STORED.glob("*")), ids=lambda p: p.name)


def test_this_release_has_stored_its_data():
    assert (STORED / __version__).is_dir(), "Run: python -m tests.write_stored_data"


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", check=True, dry_run=True)


@each_release
def test_its_study_files_mean_the_same(release):
    files = [path for path in (release / "studies").iterdir() if path.suffix != ".fingerprint"]
    assert files
    for path in files:
        assert fingerprint(load_study(path)) == path.with_suffix(".fingerprint").read_text().strip()


@each_release
@pytest.mark.filterwarnings("ignore:StreamingHttpResponse must consume")
def test_its_database_migrates_and_every_page_opens(release, tmp_path, client, db):
    content = gzip.decompress((release / "wearwise.sqlite3.gz").read_bytes())
    (tmp_path / "wearwise.sqlite3").write_bytes(content)
    # The migrated rows reach the test database through a backup.
    commands = ["migrate", "--skip-checks"], ["backup", tmp_path / "migrated.zip"]
    wearwise_in_turn(*commands, env=environment(tmp_path))
    with (tmp_path / "migrated.zip").open("rb") as file:
        restore_backup(file)

    expected = json.loads(gzip.decompress((release / "expected.json.gz").read_bytes()))
    documents = {str(study.pk): document_of(study) for study in StoredStudy.objects.all()}
    assert json.loads(json.dumps(documents)) == expected["documents"]
    client.force_login(User.objects.get(username="analyst"))
    statuses = {path: visit(client, "get", path).status_code for path in expected["paths"]}
    assert {path: s for path, s in statuses.items() if s in (403, 404, 405)} == {}


@each_release
def test_its_backup_restores(release, tmp_path):
    done = wearwise("restore", release / "backup.zip", env=environment(tmp_path))
    with zipfile.ZipFile(release / "backup.zip") as archive:
        rows = sum(archive.read(n).count(b"\n") for n in archive.namelist() if n.endswith(".jsonl"))
    assert f"Restored {rows:,} rows" in done.stdout, done.stderr
