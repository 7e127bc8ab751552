"""Copies every row to a zip file and back, between any two of the supported databases.

The file holds `manifest.json` and, for each model, a line of JSON for each row. The manifest names
the migrations that the rows belong to. A later release restores them into that very schema, and
then migrates.
"""

import json
import zipfile
import zlib
from base64 import b64encode
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DatabaseError, IntegrityError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from jobs.fields import ExactJSONField
from portal import database
from wearwise import __version__
from wearwise.errors import InputError

FORMAT = "wearwise-backup/1"
MANIFEST = "manifest.json"
# These describe a running installation, not its work. Logins are left behind too.
TRANSIENT = {"accounts.loginattempt", "jobs.worker"}
ROWS_AT_ONCE = 100
# What reading a cut, altered or foreign file can raise.
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, LookupError, ValueError, TypeError,
    AttributeError, ValidationError, IntegrityError,
)  # fmt: skip

Table = type[models.Model]
Migrations = list[tuple[str, str]]


def write_backup(file: IO[bytes]) -> int:
    """Write the database as it stands at one moment, and return the number of rows."""
    with _snapshot(), zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        migrations = _applied_migrations()
        if not migrations:
            raise InputError("There is no data to back up. Check WEARWISE_DATA and DATABASE_URL.")
        tables = {}
        for label, table in _tables(migrations).items():
            columns = [field.attname for field in table._meta.local_fields]
            rows = table._base_manager.order_by("pk").values_list(*columns).iterator(ROWS_AT_ONCE)
            with archive.open(f"{label}.jsonl", "w", force_zip64=True) as member:
                for row in rows:
                    member.write(json.dumps(row, default=_as_text).encode() + b"\n")
            tables[label] = {"columns": columns, "rows": table._base_manager.count()}
        manifest = {
            "format": FORMAT,
            "release": __version__,
            "written": timezone.now().isoformat(),
            "migrations": migrations,
            "tables": tables,
        }
        archive.writestr(MANIFEST, json.dumps(manifest, indent=2))
    return _row_count(manifest)


def restore_backup(file: IO[bytes]) -> int:
    """Fill an empty database, with every row or with none, and return the number of rows."""
    with _reading(file) as archive:
        manifest = json.loads(archive.read(MANIFEST))
        migrations = _migrations_of(manifest)
    database.require_usable()
    _require_empty()
    _migrate_to(migrations)
    try:
        with _reading(file) as archive:
            _load(archive, manifest, _tables(migrations))
    finally:
        database.migrate()
    return _row_count(manifest)


@contextmanager
def _reading(file: IO[bytes]) -> Iterator[zipfile.ZipFile]:
    """The archive. Only what goes wrong while reading it is blamed on the file."""
    try:
        with zipfile.ZipFile(file) as archive:
            yield archive
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(
            f"{file.name} is not a Wearwise backup, or is damaged ({error}). Nothing was restored."
        ) from error


def _row_count(manifest: dict[str, Any]) -> int:
    return sum(table["rows"] for table in manifest["tables"].values())


@contextmanager
def _snapshot() -> Iterator[None]:
    """A consistent view of the database that does not hold up a running server."""
    if connection.in_atomic_block:
        yield
        return
    begin = "BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ"
    with connection.cursor() as cursor:
        cursor.execute(begin)
        try:
            yield
        finally:
            with suppress(DatabaseError):  # it would hide the error that ended the transaction
                cursor.execute("ROLLBACK")


def _our_apps() -> set[str]:
    return {app.rpartition(".")[2] for app in settings.WEARWISE_APPS}


def _applied_migrations() -> Migrations:
    applied = MigrationLoader(connection).applied_migrations
    return sorted(migration for migration in applied if migration[0] in _our_apps())


def _tables(migrations: Migrations) -> dict[str, Table]:
    """The models as they were after these migrations."""
    apps = MigrationLoader(None).project_state(migrations).apps
    return {
        table._meta.label_lower: table
        for table in apps.get_models(include_auto_created=True)
        if table._meta.app_label in _our_apps() and table._meta.label_lower not in TRANSIENT
    }


def _as_text(value: object) -> str:
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _migrations_of(manifest: dict[str, Any]) -> Migrations:
    if not manifest["format"].startswith("wearwise-backup/"):
        raise ValueError("its format is unknown")
    migrations = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] != FORMAT or set(migrations) - MigrationLoader(None).graph.nodes.keys():
        raise InputError(
            f"The backup is from Wearwise {manifest['release']}, which is newer than this "
            f"release ({__version__}). Upgrade first."
        )
    return migrations


def _require_empty() -> None:
    if any(table._base_manager.exists() for table in _tables(_applied_migrations()).values()):
        raise InputError(
            "This database already holds data, and a restore never overwrites any. Set "
            "WEARWISE_DATA to a new folder, or DATABASE_URL to an empty database."
        )


def _migrate_to(migrations: Migrations) -> None:
    """Go forwards, or backwards if the empty database is ahead of the backup."""
    for app in sorted(
        {app for app, name in _applied_migrations() if (app, name) not in migrations}
    ):
        MigrationExecutor(connection).migrate([(app, None)])
    if missing := set(migrations) - set(_applied_migrations()):
        # Only each app's last: Django takes an earlier one as a wish to go back to it.
        MigrationExecutor(connection).migrate([*dict(sorted(missing)).items()])


@transaction.atomic
def _load(archive: zipfile.ZipFile, manifest: dict[str, Any], tables: dict[str, Table]) -> None:
    for label, table in tables.items():
        entry = manifest["tables"][label]
        try:
            with archive.open(f"{label}.jsonl") as member:
                _insert(table, entry["columns"], map(json.loads, member))
        except DatabaseError as error:
            if outage := database.explain(error):
                raise InputError(f"{outage} Nothing was restored.") from error
            reason = str(error).partition("\n")[0]
            raise InputError(
                f"The database refused a row of {label}: {reason}. Nothing was restored."
            ) from error
        if table._base_manager.count() != entry["rows"]:
            raise ValueError(f"rows of {label} are missing")
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)


def _insert(table: Table, columns: list[str], rows: Iterable[list[Any]]) -> None:
    # Plain SQL, because saving a model would put the present time in its `auto_now` fields.
    by_name = {field.attname: field for field in table._meta.local_fields}
    fields = [by_name[column] for column in columns]
    quote = connection.ops.quote_name
    statement = (
        f"INSERT INTO {quote(table._meta.db_table)} "
        f"({', '.join(quote(str(field.column)) for field in fields)}) "
        f"VALUES ({', '.join(['%s'] * len(fields))})"
    )
    values = ([_for_database(*cell) for cell in zip(fields, row, strict=True)] for row in rows)
    with connection.cursor() as cursor:
        while batch := list(islice(values, ROWS_AT_ONCE)):
            cursor.executemany(statement, batch)


def _for_database(field: "models.Field[Any, Any]", value: Any) -> Any:
    # JSON is already itself; `to_python` would parse a JSON string once more.
    value = value if isinstance(field, ExactJSONField) else field.to_python(value)
    return field.get_db_prep_save(value, connection)
