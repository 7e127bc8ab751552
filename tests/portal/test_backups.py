import json
import signal
import stat
import zipfile

import pytest
from django.apps import apps

from accounts.models import Project, User
from jobs.models import Job
from portal.backups import MANIFEST, TRANSIENT
from tests.processes import environment, scratch_postgresql, wearwise_in_turn
from tests.world import furnish_everything
from tests.write_stored_data import STORED


def every_row():
    ours = [model for model in apps.get_models() if not model.__module__.startswith("django.")]
    kept = [model for model in ours if model._meta.label_lower not in TRANSIENT]
    # As text, so that the order of keys and the type of each number count too.
    return {m._meta.label: repr(list(m.objects.order_by("pk").values_list())) for m in kept}


def empty_the_database():
    Project.objects.all().delete()
    User.objects.all().delete()


def members_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def backup(cli, project, tmp_path):
    assert cli("backup", tmp_path / "backup.zip").code == 0
    return tmp_path / "backup.zip"


def test_every_row_of_every_model_comes_back_exactly(cli, db, tmp_path):
    furnish_everything()
    awkward = {"z": [1.0, 1e-300, "Ω \u2028 \\"], "a": None}
    Job.objects.create(project=Project.objects.first(), input=awkward, result='"a JSON string"')
    before = every_row()
    assert cli("backup", tmp_path / "all.zip").code == 0
    empty_the_database()
    assert set(every_row().values()) == {"[]"}

    assert cli("restore", tmp_path / "all.zip").code == 0

    assert every_row() == before


@pytest.mark.parametrize("release", sorted(STORED.glob("*")), ids=lambda path: path.name)
def test_sqlite_moves_to_postgresql_which_can_then_be_added_to(release, tmp_path):
    from_sqlite = release / "backup.zip"
    with scratch_postgresql() as url:
        env = environment(tmp_path, DATABASE_URL=url)
        add = "from accounts.models import Project; Project.objects.create(name='Next')"
        commands = ["restore", from_sqlite], ["backup", tmp_path / "b"], ["shell", "-c", add]
        wearwise_in_turn(*commands, env=env)

    def cells(path):
        """By table, row and column, since a later release has more of each."""
        members = members_of(path)
        return {
            (model, row[0], column): value
            for model, table in json.loads(members[MANIFEST])["tables"].items()
            for row in map(json.loads, members[f"{model}.jsonl"].splitlines())
            for column, value in zip(table["columns"], row, strict=True)
        }

    before, after = cells(from_sqlite), cells(tmp_path / "b")
    assert {place: after.get(place, "lost") for place in before} == before


def test_todays_backup_fills_a_new_folder(backup, tmp_path):
    commands = ["restore", backup], ["backup", tmp_path / "again.zip"]
    wearwise_in_turn(*commands, env=environment(tmp_path / "new"))
    original, again = members_of(backup), members_of(tmp_path / "again.zip")
    assert again["accounts.membership.jsonl"] == original["accounts.membership.jsonl"] != b""


def test_an_old_backup_fills_an_empty_database_that_is_ahead_of_it(tmp_path):
    old, new = STORED / "1.0.0" / "backup.zip", tmp_path / "new.zip"
    commands = ["migrate", "--skip-checks"], ["restore", old], ["backup", new]
    wearwise_in_turn(*commands, env=environment(tmp_path))
    assert members_of(new)["accounts.project.jsonl"] == members_of(old)["accounts.project.jsonl"]


def test_a_backup_is_private_and_overwrites_nothing(cli, backup):
    content = backup.read_bytes()
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    assert "never overwrites" in cli("backup", backup).err
    assert backup.read_bytes() == content


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interrupted_backup_never_bears_the_final_name(cli, db, tmp_path, monkeypatch, stop):
    def interrupted(file):
        file.write(b"the first rows")
        assert not (tmp_path / "backup.zip").exists()  # as a kill would leave it
        assert callable(signal.getsignal(stop))  # or the signal would end the tests
        signal.raise_signal(stop)

    if signal.getsignal(stop) == signal.SIG_IGN:
        pytest.skip("this process was told to ignore the signal")
    monkeypatch.setattr("portal.backups.write_backup", interrupted)
    assert cli("backup", tmp_path / "backup.zip").code == 130
    assert not list(tmp_path.iterdir())


def test_a_restore_overwrites_nothing(cli, backup):
    Project.objects.update(name="Changed since")
    before = every_row()
    assert "already holds data" in cli("restore", backup).err
    assert every_row() == before


@pytest.mark.parametrize(
    "member, old, new, message",
    [
        (MANIFEST, b"0001_initial", b"9999_later", "Upgrade first"),
        (MANIFEST, b"wearwise-backup/1", b"wearwise-backup/2", "Upgrade first"),
        (MANIFEST, b"wearwise-backup/1", b"something else", "not a Wearwise backup"),
        (MANIFEST, b'"rows": 3', b'"rows": 4', "are missing"),
        ("accounts.user.jsonl", b"]\n", b"\n", "is damaged"),
        ("accounts.project.jsonl", b"[", b"[99", "is damaged"),
        ("accounts.user.jsonl", b'"expert"', b'"analyst"', "refused a row of accounts.user"),
    ],
)
def test_a_faulty_backup_restores_nothing(cli, backup, member, old, new, message):
    members = members_of(backup)
    members[member] = members[member].replace(old, new)
    with zipfile.ZipFile(backup, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    empty_the_database()

    assert message in cli("restore", backup).err

    assert not User.objects.exists()
    assert not Project.objects.exists()


def test_a_backup_cut_short_is_refused(cli, backup):
    backup.write_bytes(backup.read_bytes()[:-100])
    assert "is damaged" in cli("restore", backup).err
